import type { Alternative, Pipeline } from '../description/pipeline/model';
import { note } from '../source/reporter';
import { quote } from '../source/wording';
import type { Subject } from './subject';

/**
 * Each automaton picks an alternative on its own. That keeps a reservation's meaning only if every combination of
 * their picks is one of its alternatives.
 */
export function checkChoicesAcrossAutomata({ description: { pipeline }, reporter }: Subject): void {
  const { units, automata } = pipeline;
  for (const { name, alternatives, expressionSpan } of pipeline.reservations) {
    const choosers = findChoosers(alternatives, pipeline);
    if (choosers.length < 2 || choosers.reduce((product, { picks }) => product * picks, 1) <= alternatives.length)
      continue;
    const [first, second] = choosers.map(({ unit }) => units[unit]);
    const where = [first, second]
      .map((unit) => `${quote(unit.name)} in ${quote(automata[unit.automaton].name)}`)
      .join(' and ');
    const message = `${quote(name)} chooses across automata, such as ${where}, but each automaton chooses alone, so hazards can be missed`;
    reporter.warning(
      'choice-across-automata',
      expressionSpan,
      message,
      ...[first, second].map((unit) => note(unit.span, `${quote(unit.name)} is defined here`)),
    );
  }
}

/** For each automaton in which the alternatives differ: in how many ways, and one unit that they differ in. */
function findChoosers(alternatives: readonly Alternative[], { units }: Pipeline): { picks: number; unit: number }[] {
  const automatonOf = (use: number): number => units[use % units.length].automaton;
  const counts = new Map<number, number>();
  for (const uses of alternatives) for (const use of uses) counts.set(use, (counts.get(use) ?? 0) + 1);
  const optional = [...counts.keys()].filter((use) => counts.get(use)! < alternatives.length);
  return [...new Set(optional.map(automatonOf))].map((automaton) => ({
    picks: new Set(alternatives.map((uses) => uses.filter((use) => automatonOf(use) === automaton).join())).size,
    unit: optional.find((use) => automatonOf(use) === automaton)! % units.length,
  }));
}
