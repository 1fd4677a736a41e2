// Makes a cluster of each run of segments, and of each segment between the runs.
import type { Block } from '../../ir/insn';
import { HASH } from './hash';
import { lookupOf, picksConstants } from './lookup';
import { entriesOf, memberTest } from './members';
import { MAX_BIT_TARGETS, comparisonsOf, maxSparseness, partition, type Run, type RunRules } from './partition';
import { SEARCH } from './search';
import { replaceStretches } from './stretches';
import { sizeOf, totalWeight, type Cluster, type Interval, type Segment, type Setting } from './types';

/** The fewest cases that get a lookup. */
const LOOKUP_THRESHOLD = 3;
/** What an entry weighs against an instruction, where speed matters more than size. */
const ENTRY_COST = 1 / 64;
/** A run may take in this many values of the background however few cases it has. */
const FREE_ENTRIES = 16;

export const rangeOf = ({ low, high, weight, target }: Segment): Cluster => ({
  kind: 'range',
  low,
  high,
  weight,
  target,
  cost: 0,
});

const hullOf = (segments: readonly Segment[]): Interval => ({ low: segments[0].low, high: segments.at(-1)!.high });

function tableOf(segments: readonly Segment[], cost: number): Cluster {
  const entries = entriesOf(segments).map((target) => target ?? segments[0].target);
  return { kind: 'table', ...hullOf(segments), weight: totalWeight(segments), cost, entries };
}

/** The likeliest target is tested first, and the least likely not at all. */
function bitsOf(segments: readonly Segment[], { costs }: Setting): Cluster {
  const weights = new Map<Block, number>();
  for (const { target, weight } of segments) weights.set(target, (weights.get(target) ?? 0) + weight);
  const targets = [...weights].sort(([, first], [, second]) => second - first);
  const [entries, weight] = [entriesOf(segments), totalWeight(segments)];
  let [left, cost] = [weight, 0];
  const tests = targets.slice(0, -1).map(([target, share]) => {
    const test = memberTest(entries, target, share / left);
    cost += (costs.bitTest(entries.length) * left) / weight;
    left -= share;
    return test;
  });
  return { kind: 'bits', ...hullOf(segments), weight, cost, tests, rest: targets.at(-1)![0] };
}

/** A run that was meant for a lookup may suit bit tests better than a table, or have too few cases for either. */
function jumpsOf({ kind }: Run, segments: Segment[], cases: readonly Segment[], setting: Setting): Cluster | undefined {
  const { costs, tableThreshold, wordBits } = setting;
  const size = sizeOf(hullOf(segments));
  const targets = size > wordBits ? Infinity : new Set(cases.map(({ target }) => target)).size;
  const suitsBits = targets <= MAX_BIT_TARGETS && targets < cases.length;
  if (kind === 'bits' || (suitsBits && targets * costs.bitTest(size) < (costs.table ?? Infinity)))
    return bitsOf(segments, setting);
  return costs.table !== undefined && cases.length >= tableThreshold ? tableOf(segments, costs.table) : undefined;
}

function rulesFor(cases: readonly Segment[], setting: Setting, allowsBits: boolean): RunRules {
  const { costs, tableThreshold, prefersSize } = setting;
  if (picksConstants(cases, setting)) {
    const entryCost = prefersSize ? 1 / 4 : ENTRY_COST;
    // The arms go too, which pays for the load.
    return { table: { cost: 0, threshold: Math.min(LOOKUP_THRESHOLD, tableThreshold), entryCost }, allowsBits };
  }
  if (costs.table === undefined) return { table: undefined, allowsBits };
  const threshold = Math.max(tableThreshold, 2);
  return { table: { cost: costs.table, threshold, entryCost: prefersSize ? 1 : ENTRY_COST }, allowsBits };
}

/**
 * The run with the background beside it, where that saves a comparison by reaching the neighbour or the end of the
 * range, or a subtraction by starting at zero. `before` is what has not yet gone to a cluster.
 */
function widened(run: Segment[], before: Segment | undefined, after: Segment | undefined, room: number): Widened {
  const hull = hullOf(run);
  const fits = (low: bigint, high: bigint): boolean => sizeOf({ low, high }) <= room;
  let [segments, leftOver] = [run, before];
  if (before && before.low <= 0n && before.high >= 0n && fits(0n, hull.high)) {
    const weight = before.low === 0n ? before.weight : before.weight / 2;
    segments = [{ ...before, low: 0n, weight }, ...run];
    leftOver = before.low === 0n ? undefined : { ...before, high: -1n, weight };
  } else if (before && fits(before.low, hull.high)) [segments, leftOver] = [[before, ...run], undefined];
  const takesAfter = after !== undefined && fits(segments[0].low, after.high);
  return { segments: takesAfter ? [...segments, after] : segments, leftOver, takesAfter };
}

interface Widened {
  readonly segments: Segment[];
  readonly leftOver: Segment | undefined;
  readonly takesAfter: boolean;
}

function roomOf({ kind }: Run, cases: readonly Segment[], setting: Setting): number {
  const size = sizeOf(hullOf(cases));
  if (setting.prefersSize) return kind === 'bits' ? size : size + 1;
  // A mask of half a word is the cheaper.
  if (kind === 'bits') return size <= setting.wordBits / 2 ? setting.wordBits / 2 : setting.wordBits;
  const comparisons = cases.reduce((sum, segment) => sum + comparisonsOf(segment), 0);
  return Math.max(size + FREE_ENTRIES, Math.min(2 * size, maxSparseness(setting) * comparisons));
}

export function clustersOf(
  segments: readonly Segment[],
  background: Block | undefined,
  setting: Setting,
  allowsBits: boolean,
): Cluster[] {
  const isCase = ({ target }: Segment): boolean => target !== background;
  const clusters: Cluster[] = [];
  let next = 0;
  for (const run of partition(segments, background, rulesFor(segments.filter(isCase), setting, allowsBits), setting)) {
    const own = segments.slice(run.first, run.last + 1);
    const cases = own.filter(isCase);
    const [before, after] = [run.first - 1, run.last + 1].map((place) =>
      place >= next && segments[place] && !isCase(segments[place]) ? segments[place] : undefined,
    );
    const wide = widened(own, before, after, roomOf(run, cases, setting));
    // New holes can spoil a progression, or call for a guard.
    const tight = lookupOf(own, setting, run.kind === 'table');
    const mayGain = wide.segments.length > own.length && tight !== undefined;
    const loose = mayGain ? lookupOf(wide.segments, setting, run.kind === 'table') : undefined;
    const isTight = tight && (!loose || tight.cost + setting.costs.subtract(tight.low) <= loose.cost);
    const cluster = (isTight ? tight : loose) ?? jumpsOf(run, wide.segments, cases, setting);
    if (!cluster) continue;
    for (; next < run.first - (before ? 1 : 0); next++) clusters.push(rangeOf(segments[next]));
    const leftOver = isTight ? before : wide.leftOver;
    if (leftOver) clusters.push(rangeOf(leftOver));
    clusters.push(cluster);
    next = run.last + (!isTight && wide.takesAfter ? 2 : 1);
  }
  for (; next < segments.length; next++) clusters.push(rangeOf(segments[next]));
  const bySlot = (targets: readonly Block[]): Cluster | undefined => {
    const { table } = setting.costs;
    const slots = targets.map((target, slot) => ({ low: BigInt(slot), high: BigInt(slot), target, weight: 1 }));
    return lookupOf(slots, setting, false) ?? (table === undefined ? undefined : tableOf(slots, table));
  };
  const surroundings = { background, setting, bySlot };
  return [HASH, SEARCH].reduce((some, method) => replaceStretches(some, segments, method, surroundings), clusters);
}
