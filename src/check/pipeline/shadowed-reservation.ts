import { spanOfField, textAt } from '../../rtl/rtx';
import { spanOfWord } from '../../source/file';
import { note, type Note } from '../../source/reporter';
import { quote } from '../../source/wording';
import { sortedSet } from '../../tables/coverage/decisions';
import type { Subject } from '../subject';
import { listNames } from './cores';
import { shadowsOf } from './shadows';

const MAX_NAMED = 3;

/**
 * The first reservation whose test holds wins. A general test after a specific one is the usual idiom, so a partial
 * overlap counts only where a value that the later one lists can never lead to it.
 */
export function checkShadowedReservations({ description, reporter }: Subject): void {
  const { reservations } = description.pipeline;
  const earlier = (takers: readonly number[]): string =>
    `the earlier ${listNames(
      takers.map((taker) => reservations[taker].name),
      MAX_NAMED,
    )} ${takers.length > 1 ? 'match' : 'matches'}`;
  const notesOn = (takers: readonly number[]): Note[] =>
    takers
      .slice(0, MAX_NAMED)
      .map((taker) => note(reservations[taker].span, `${quote(reservations[taker].name)} is here`));

  shadowsOf(description).forEach((shadow, reservation) => {
    const { name, span } = reservations[reservation];
    if (shadow.kind === 'whole') {
      const message = `reservation ${quote(name)} is shadowed: ${earlier(shadow.takers)} every insn that it is for`;
      reporter.warning('shadowed-reservation', span, message, ...notesOn(shadow.takers));
    } else if (shadow.kind === 'values' && shadow.values.length > 0) {
      const [{ test, value }] = shadow.values;
      const attribute = textAt(test, 0);
      const lost = shadow.values.filter((other) => textAt(other.test, 0) === attribute);
      const takers = sortedSet(lost.flatMap((other) => other.takers));
      const values = listNames(
        lost.map((other) => other.value),
        2 * MAX_NAMED,
      );
      reporter.warning(
        'partly-shadowed-reservation',
        spanOfWord(spanOfField(test, 1), value),
        `reservation ${quote(name)} is partly shadowed: it lists ${attribute} ${values}, but ${earlier(takers)} all such insns`,
        ...notesOn(takers),
      );
    }
  });
}
