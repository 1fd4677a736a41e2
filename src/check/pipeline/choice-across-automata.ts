import type { Alternative } from '../../description/pipeline/model';
import { note } from '../../source/reporter';
import { quote } from '../../source/wording';
import type { Subject } from '../subject';
import { readingsOf, type Readings } from './models';
import { describeWitness, findWitnesses, twinsNote } from './witnesses';

/** Each automaton picks an alternative on its own. This warns where a sequence of insns shows that it matters. */
export function checkChoicesAcrossAutomata({ description, reporter }: Subject): void {
  const { units, automata, reservations } = description.pipeline;
  if (automata.length < 2) return;
  const readings = readingsOf(description.pipeline);
  const known = new Map<readonly Alternative[], number[]>();
  const entangled = reservations.map(({ alternatives }, reservation) => {
    if (!known.has(alternatives)) known.set(alternatives, entangledAutomata(readings, reservation));
    return known.get(alternatives)!;
  });

  const witnesses = findWitnesses(description, {
    automataAtStake: (reservation) => entangled[reservation],
    faulty: (some) => readings.inOwnOrder(some),
    sound: (some) => readings.asWritten(some),
  });
  for (const witness of witnesses) {
    const { name, expressionSpan } = reservations[witness.culprit];
    const examples = tiedPair(readings, witness.culprit, entangled[witness.culprit]).map((automaton) => {
      const { alternatives } = readings.projectionsOf(witness.culprit).get(automaton)!;
      const [first, second] = alternatives;
      const optional = first.find((use) => !second.includes(use)) ?? second.find((use) => !first.includes(use))!;
      return units[optional % units.length];
    });
    const where = examples
      .map((unit) => `${quote(unit.name)} in ${quote(automata[unit.automaton].name)}`)
      .join(' and ');
    reporter.warning(
      'choice-across-automata',
      expressionSpan,
      `${quote(name)} chooses across automata, such as ${where}, but each automaton chooses alone; ${describeWitness(witness)}`,
      ...examples.map((unit) => note(unit.span, `${quote(unit.name)} is defined here`)),
      ...twinsNote(witness, reservations),
    );
  }
}

/**
 * The automata in which a reservation has a choice, unless choosing alone is sure to do no harm. That is so if every
 * combination of their picks is an alternative, and none comes before one that is better for a single automaton.
 */
function entangledAutomata(readings: Readings, reservation: number): number[] {
  const { alternatives } = readings.pipeline.reservations[reservation];
  const choosers = [...readings.projectionsOf(reservation)].filter(([, own]) => own.alternatives.length > 1);
  if (choosers.length < 2) return [];
  const automata = choosers.map(([automaton]) => automaton);
  if (choosers.reduce((product, [, own]) => product * own.alternatives.length, 1) > alternatives.length)
    return automata;
  if (readings.pipeline.options.has('ndfa')) return [];

  const ranks = choosers.map(([, own]) => new Map(own.alternatives.map((uses, rank) => [String(uses), rank])));
  const seen = new Set<string>();
  const isInOrder = alternatives.every((uses) => {
    const picks = automata.map((automaton, at) => ranks[at].get(String(readings.within(uses, automaton)))!);
    seen.add(String(picks));
    return picks.every((pick, at) => pick === 0 || seen.has(String(picks.with(at, pick - 1))));
  });
  return isInOrder ? [] : automata;
}

/** Two of the automata whose picks do not combine freely, or else any two. */
function tiedPair(readings: Readings, reservation: number, automata: readonly number[]): number[] {
  const { alternatives } = readings.pipeline.reservations[reservation];
  const picks = automata.map((automaton) => alternatives.map((uses) => String(readings.within(uses, automaton))));
  for (let second = 1; second < automata.length; second++) {
    for (let first = 0; first < second; first++) {
      const combinations = new Set(picks[first].map((pick, at) => `${pick};${picks[second][at]}`)).size;
      if (combinations < new Set(picks[first]).size * new Set(picks[second]).size)
        return [automata[first], automata[second]];
    }
  }
  return automata.slice(0, 2);
}
