import { note } from '../../source/reporter';
import { quote } from '../../source/wording';
import { describeAutomaton } from '../../tables/automata/tables';
import type { Subject } from '../subject';
import { readingsOf } from './models';
import { describeWitness, findWitnesses, twinsNote } from './witnesses';

/** As in GCC, reservations with the same set of alternatives in an automaton all get the order of the first. */
export function checkOrdersKept({ description, reporter }: Subject): void {
  const { options, automata, reservations } = description.pipeline;
  if (options.has('ndfa')) return;
  const readings = readingsOf(description.pipeline);
  const reordered = reservations.map((_, reservation) =>
    [...readings.projectionsOf(reservation)]
      .filter(
        ([automaton, { key }]) =>
          key !== readings.projectionsOf(readings.leaderOf(reservation, automaton)).get(automaton)!.key,
      )
      .map(([automaton]) => automaton),
  );

  const witnesses = findWitnesses(description, {
    automataAtStake: (reservation) => reordered[reservation],
    faulty: (some) => readings.asBuilt(some),
    sound: (some) => readings.inOwnOrder(some),
  });
  for (const witness of witnesses) {
    const { name, expressionSpan } = reservations[witness.culprit];
    const [automaton] = reordered[witness.culprit];
    const leader = reservations[readings.leaderOf(witness.culprit, automaton)];
    const cause = `${quote(leader.name)} came first with the same set in ${describeAutomaton(automata[automaton].name)}`;
    reporter.warning(
      'ignored-order',
      expressionSpan,
      `the order of the alternatives of ${quote(name)} is ignored, since ${cause}; ${describeWitness(witness)}`,
      note(leader.expressionSpan, 'this order is used instead'),
      ...twinsNote(witness, reservations),
    );
  }
}
