// A run of segments, value by value.
import type { Block } from '../../ir/insn';
import { sizeOf, type MemberTest, type Segment } from './types';

/** By offset from the first value. Absent for a value that cannot occur. */
export function entriesOf(segments: readonly Segment[]): (Block | undefined)[] {
  const { low: base } = segments[0];
  const entries = new Array<Block | undefined>(sizeOf({ low: base, high: segments.at(-1)!.high })).fill(undefined);
  for (const { low, high, target } of segments) entries.fill(target, Number(low - base), Number(high - base) + 1);
  return entries;
}

export const memberTest = (
  entries: readonly (Block | undefined)[],
  target: Block,
  probability: number,
): MemberTest => ({
  members: [...entries.keys()].filter((offset) => entries[offset] === target),
  target,
  probability,
});
