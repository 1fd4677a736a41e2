// Cuts the segments into runs for tables, bit tests and comparisons, so that the fewest instructions are written.
// This is Kannan and Proebsting's dynamic programme; a Fenwick tree finds each table's best start in O(log n).
import type { Block } from '../../ir/insn';
import { sizeOf, type Segment, type Setting } from './types';

/** Segments `first` to `last`. */
export interface Run {
  readonly kind: 'table' | 'bits';
  readonly first: number;
  readonly last: number;
}

export interface RunRules {
  /** Absent if there are to be no tables. */
  readonly table: { readonly cost: number; readonly threshold: number; readonly entryCost: number } | undefined;
  readonly allowsBits: boolean;
}

export const MAX_BIT_TARGETS = 3;

/** The entries that a table may have for each comparison that it saves. */
export const maxSparseness = ({ prefersSize }: Setting): number => (prefersSize ? 3 : 10);

export const comparisonsOf = ({ low, high }: Segment): number => (low === high ? 1 : 2);

/** The least cost among the entries whose key is at least some bound. */
class BestByKey {
  private readonly keys: Float64Array;
  private readonly costs: Float64Array;
  private readonly entries: Int32Array;

  constructor(keys: Float64Array) {
    this.keys = keys.toSorted();
    this.costs = new Float64Array(keys.length + 1).fill(Infinity);
    this.entries = new Int32Array(keys.length + 1);
  }

  add(key: number, cost: number, entry: number): void {
    for (let node = this.countFrom(key); node < this.costs.length; node += node & -node) {
      if (cost >= this.costs[node]) continue;
      this.costs[node] = cost;
      this.entries[node] = entry;
    }
  }

  best(bound: number): number | undefined {
    let best = 0;
    for (let node = this.countFrom(bound); node > 0; node -= node & -node)
      if (this.costs[node] < this.costs[best]) best = node;
    return best === 0 ? undefined : this.entries[best];
  }

  private countFrom(bound: number): number {
    let [low, high] = [0, this.keys.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.keys[middle] < bound) low = middle + 1;
      else high = middle;
    }
    return this.keys.length - low;
  }
}

/** Where each case starts and ends, with distances that no run could span cut short so that they are exact doubles. */
function positionsOf(cases: readonly Segment[], longest: number): { starts: number[]; ends: number[] } {
  const [starts, ends]: number[][] = [[], []];
  cases.forEach((segment, index) => {
    const gap = index === 0 ? 0 : Number(segment.low - cases[index - 1].high) - 1;
    starts.push((ends.at(-1) ?? 0) + Math.min(gap, longest));
    ends.push(starts[index] + Math.min(sizeOf(segment), longest));
  });
  return { starts, ends };
}

/** Segments that go to `background` need no test of their own. Those in no run are compared one by one. */
export function partition(
  segments: readonly Segment[],
  background: Block | undefined,
  { table, allowsBits }: RunRules,
  setting: Setting,
): Run[] {
  const { costs, wordBits } = setting;
  const places = [...segments.keys()].filter((place) => segments[place].target !== background);
  const cases = places.map((place) => segments[place]);
  const sparseness = maxSparseness(setting);
  const { starts, ends } = positionsOf(cases, 2 * sparseness * cases.length + wordBits + 1);
  const allowed = [0];
  for (const segment of cases) allowed.push(allowed.at(-1)! + sparseness * comparisonsOf(segment));
  // A table from `first` to `last` is dense enough if keys[first] >= ends[last] - allowed[last + 1].
  const keys = Float64Array.from(starts, (start, first) => start - allowed[first]);
  const tableStarts = new BestByKey(keys);
  const rangeCheck = costs.compare('le', BigInt(wordBits - 1)) + costs.branchAgain;

  const least = new Float64Array(cases.length + 1);
  const choices: (Run | undefined)[] = [];
  cases.forEach(({ low, high }, last) => {
    const alone = low === high ? costs.compare('eq', low) : costs.subtract(low) + costs.compare('le', high - low);
    least[last + 1] = least[last] + alone + costs.branchAgain;
    const consider = (kind: Run['kind'], first: number, cost: number): void => {
      const total = least[first] + costs.subtract(cases[first].low) + rangeCheck + cost;
      if (total >= least[last + 1]) return;
      least[last + 1] = total;
      choices[last] = { kind, first, last };
    };
    if (table) {
      const newest = last + 1 - table.threshold;
      if (newest >= 0) {
        const before = least[newest] + costs.subtract(cases[newest].low);
        tableStarts.add(keys[newest], before - table.entryCost * starts[newest], newest);
      }
      const first = tableStarts.best(ends[last] - allowed[last + 1]);
      if (first !== undefined) consider('table', first, table.cost + table.entryCost * (ends[last] - starts[first]));
    }
    const targets: Block[] = [];
    for (let first = last; allowsBits && first >= 0 && ends[last] - starts[first] <= wordBits; first--) {
      if (!targets.includes(cases[first].target) && targets.push(cases[first].target) > MAX_BIT_TARGETS) break;
      if (last - first >= targets.length)
        consider('bits', first, targets.length * costs.bitTest(ends[last] - starts[first]));
    }
  });

  const runs: Run[] = [];
  for (let last = cases.length - 1; last >= 0; last = (choices[last]?.first ?? last) - 1) {
    const run = choices[last];
    if (run) runs.push({ kind: run.kind, first: places[run.first], last: places[last] });
  }
  return runs.reverse();
}
