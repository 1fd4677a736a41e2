import { quote } from '../../source/wording';
import type { Subject } from '../subject';
import { reachedAnywhere } from './cores';
import { shadowsOf } from './shadows';

export function checkReservationsReached({ description, reporter }: Subject): void {
  const reached = reachedAnywhere(description);
  shadowsOf(description).forEach(({ kind }, reservation) => {
    const { name, span, condition } = description.pipeline.reservations[reservation];
    // A plain 0 is written on purpose, and a reservation that is shadowed has a warning of its own.
    if (condition.code === 'const_int' || kind === 'whole' || (kind !== 'never holds' && reached.has(reservation)))
      return;
    const reason =
      kind === 'never holds' ? 'its test can never hold' : 'each fails its test or gets an earlier reservation';
    reporter.warning('unreached-reservation', span, `no insn reaches reservation ${quote(name)}: ${reason}`);
  });
}
