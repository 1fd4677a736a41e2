import { note } from '../../source/reporter';
import { quote } from '../../source/wording';
import type { Subject } from '../subject';
import { listNames, reachedAnywhere } from './cores';
import { shadowsOf } from './shadows';

/** A unit that no reservation names is an error, as in GCC. These are named only by reservations that no insn gets. */
export function checkUnitsUsed({ description, reporter }: Subject): void {
  const { units, reservations } = description.pipeline;
  const reached = reachedAnywhere(description);
  const shadows = shadowsOf(description);
  const users = units.map(() => new Set<number>());
  reservations.forEach(({ alternatives }, reservation) => {
    for (const uses of alternatives) for (const use of uses) users[use % units.length].add(reservation);
  });
  const isLive = (reservation: number): boolean => reached.has(reservation) && shadows[reservation].kind === 'values';

  units.forEach(({ name, span, isQuery }, unit) => {
    // The port's C may ask for a query unit by name.
    if (isQuery || users[unit].size === 0 || [...users[unit]].some(isLive)) return;
    const dead = Array.from(users[unit], (reservation) => reservations[reservation]);
    const names = listNames(
      dead.map((user) => user.name),
      3,
    );
    reporter.warning(
      'unused-unit',
      span,
      `unit ${quote(name)} is unused: it is reserved only by ${names}, which no insn reaches`,
      note(dead[0].span, `${quote(dead[0].name)} is here`),
    );
  });
}
