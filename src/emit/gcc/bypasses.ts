import { ascending } from '../../common/collections';
import type { Pipeline } from '../../description/pipeline/model';
import type { Reporter } from '../../source/reporter';
import { quote } from '../../source/wording';
import { stringLiteral } from './literals';
import { Slices, type Slice } from './slices';

/** A function's name, which may be qualified, and which ports negate. */
const GUARD = /^[ \t]*(![ \t]*)*(::)?[A-Za-z_]\w*(::[A-Za-z_]\w*)*[ \t]*$/;

/** A guard is the only text of a description that enters the C++ as code. */
export function checkGuards({ bypasses }: Pipeline, reporter: Reporter): void {
  for (const { guard, guardSpan } of bypasses) {
    if (guard !== '' && !GUARD.test(guard))
      reporter.error(guardSpan, `a bypass's guard must be the name of a function, or '!' and one, not ${quote(guard)}`);
  }
}

/** Bits for only the range that they span, or the file would grow by bypasses times reservations. */
function consumersView(consumers: readonly number[]): { first: number; count: number; consumers: string } {
  const sorted = ascending(consumers);
  const [first = 0] = sorted;
  const count = (sorted.at(-1) ?? -1) + 1 - first;
  const bits = new Uint8Array(Math.ceil(count / 8));
  for (const consumer of sorted) bits[(consumer - first) >> 3] |= 1 << ((consumer - first) & 7);
  return { first, count, consumers: stringLiteral(bits) };
}

/** Gives the template's view, and for each reservation its slice of the lists of bypasses. */
export function bypassesView({ reservations, bypasses }: Pipeline): { view: object; lists: Slice[] } {
  const guards = [...new Set(bypasses.map(({ guard }) => guard))].filter((guard) => guard !== '');
  if (!guards.every((guard) => GUARD.test(guard))) throw new Error('a guard has not been checked');
  const byProducer = reservations.map((): number[] => []);
  const views = bypasses.map(({ latency, guard, producers, consumers }, index) => {
    for (const producer of producers) byProducer[producer].push(index);
    return { latency, guard: guards.indexOf(guard), ...consumersView(consumers) };
  });
  const all = new Slices<number>();
  const lists = byProducer.map((list) => all.add(list));
  return { view: { guards: guards.map((guard) => guard.trim()), bypasses: views, bypassLists: all.lists }, lists };
}
