// From cases to weighted segments, which cover every value that can occur.
import type { PendingSwitch } from '../../ir/function';
import type { Block } from '../../ir/insn';
import { totalWeight, type Interval, type Segment } from './types';

/** The probabilities of some values, in ascending order. What they leave of 1 is shared out evenly. */
export type Likelihoods = readonly { readonly value: bigint; readonly probability: number }[];

/** Even a profile leaves this much to the values it never saw, which keeps the tree shallow. */
const LEAST_DOUBT = 1e-4;

/** Each case counts once, and so does the default, which its gaps share. */
function evenSegments(
  { cases, otherwise, range: [least, greatest] }: PendingSwitch,
  destinationOf: (block: Block) => Block | undefined,
): Segment[] {
  const pieces: (Interval & { target: Block; isGap: boolean })[] = [];
  const add = (low: bigint, high: bigint, block: Block | undefined, isGap: boolean): void => {
    const target = low <= high && block && destinationOf(block);
    if (target) pieces.push({ low, high, target, isGap });
  };
  let next = least;
  for (const { low, high, target } of cases) {
    if (high < least || low > greatest) continue;
    add(next, low - 1n, otherwise, true);
    add(low < least ? least : low, high > greatest ? greatest : high, target, false);
    next = high + 1n;
  }
  add(next, greatest, otherwise, true);
  const gaps = pieces.filter(({ isGap }) => isGap).length;
  const share = 1 / (pieces.length - gaps + Math.min(gaps, 1));
  return pieces.map(({ low, high, target, isGap }) => ({ low, high, target, weight: isGap ? share / gaps : share }));
}

/** Joins neighbours with one target, across any values that cannot occur. */
export function merged(segments: readonly Segment[]): Segment[] {
  const result: Segment[] = [];
  for (const segment of segments) {
    const last = result.at(-1);
    if (last?.target !== segment.target) result.push(segment);
    else result[result.length - 1] = { ...last, high: segment.high, weight: last.weight + segment.weight };
  }
  return result;
}

/** `destinationOf` gives nothing for a block that is never reached. */
export function segmentsOf(
  pending: PendingSwitch,
  destinationOf: (block: Block) => Block | undefined,
  likelihoods: Likelihoods,
): Segment[] {
  const even = merged(evenSegments(pending, destinationOf));
  if (likelihoods.length === 0) return even;
  const doubt = Math.max(LEAST_DOUBT, 1 - likelihoods.reduce((sum, { probability }) => sum + probability, 0));
  let next = 0;
  const weighted = even.map((segment) => {
    let known: number | undefined;
    for (; next < likelihoods.length && likelihoods[next].value <= segment.high; next++)
      if (likelihoods[next].value >= segment.low) known = (known ?? 0) + likelihoods[next].probability;
    const isAllKnown = known !== undefined && segment.low === segment.high;
    return { ...segment, weight: (known ?? 0) + segment.weight * (isAllKnown ? LEAST_DOUBT : doubt) };
  });
  const total = totalWeight(weighted);
  return weighted.map((segment) => ({ ...segment, weight: segment.weight / total }));
}
