import fc from 'fast-check';
import { Block } from '../../../src/backend/ir/insn';
import { partition } from '../../../src/backend/switch/plan/partition';
import { treeOf } from '../../../src/backend/switch/plan/tree';
import type { Cluster, Costs, Decision, Segment, Test } from '../../../src/backend/switch/plan/types';

const costs: Costs = {
  compare: (_, value) => (value === 0n ? 1 : value < 20n ? 2 : 3),
  branchAgain: 1,
  subtract: (value) => (value === 0n ? 0 : 1),
  constant: () => 1,
  table: 7,
  load: () => 4,
  bitTest: () => 3,
  hash: () => 18,
};

const background = new Block('background');

/** Cases and gaps that cover the values from 0. */
const segmentsUpTo = (maxLength: number) =>
  fc
    .array(
      fc.record({
        gap: fc.constantFrom(0, 0, 1, 4, 30),
        size: fc.constantFrom(1, 1, 3),
        weight: fc.integer({ min: 1, max: 50 }),
      }),
      { minLength: 1, maxLength, size: 'max' },
    )
    .map((shapes) => {
      let next = 0n;
      const take = (size: number, target: Block, weight: number): Segment[] =>
        size === 0 ? [] : [{ low: next, high: (next += BigInt(size)) - 1n, target, weight }];
      return shapes.flatMap(({ gap, size, weight }, place) => [
        ...take(gap, background, 2),
        ...take(size, new Block(`${place}`), weight),
      ]);
    });

const asRanges = (segments: readonly Segment[]) => segments.map((one) => ({ ...one, kind: 'range', cost: 0 }) as const);
const weightOf = (some: readonly { weight: number }[]) => some.reduce((sum, { weight }) => sum + weight, 0);

const holds = (test: Test, value: bigint) =>
  test.code === 'within'
    ? value >= test.low && value <= test.high
    : { eq: value === test.value, lt: value < test.value, le: value <= test.value }[test.code];

/** Follows the tree with the segments that reach each node, checks it, and gives its cost. */
function walk(decision: Decision, reaching: readonly Segment[], before?: Test): number {
  expect(reaching.length).toBeGreaterThan(0);
  if (decision.kind !== 'test') {
    expect(reaching.every(({ target }) => target === (decision as Cluster & Segment).target)).toBe(true);
    return 0;
  }
  const { test, probability, yes, no } = decision;
  expect(reaching.every(({ low, high }) => holds(test, low) === holds(test, high))).toBe(true);
  const [passing, failing] = [true, false].map((result) => reaching.filter(({ low }) => holds(test, low) === result));
  expect(probability).toBeCloseTo(weightOf(passing) / weightOf(reaching));
  const price =
    test.code === 'within'
      ? costs.subtract(test.low) + costs.compare('le', test.high - test.low)
      : before?.code === 'eq' && test.code === 'lt' && before.value === test.value
        ? costs.branchAgain
        : costs.compare(test.code, test.value);
  return price * weightOf(reaching) + walk(yes, passing) + walk(no, failing, test);
}

/** By trying every tree of two-way and three-way comparisons. */
function cheapest(some: readonly Segment[]): number {
  if (some.length < 2) return 0;
  const weight = weightOf(some);
  return Math.min(
    ...some.flatMap(({ low, high, weight: own }, place) => {
      const [left, right] = [some.slice(0, place), some.slice(place + 1)];
      const again = left.length > 0 && right.length > 0 ? weight - own : 0;
      return [
        place === 0 ? Infinity : weight * costs.compare('lt', low) + cheapest(left) + cheapest(some.slice(place)),
        low < high ? Infinity : weight * costs.compare('eq', low) + again + cheapest(left) + cheapest(right),
      ];
    }),
  );
}

test('a small tree is right, has no needless test, costs what it says, and no search tree is cheaper', () => {
  fc.assert(
    fc.property(segmentsUpTo(4), (segments) => {
      const { decision, cost } = treeOf(asRanges(segments), costs);
      expect(walk(decision, segments)).toBeCloseTo(cost);
      expect(cost).toBeLessThanOrEqual(cheapest(segments) + 1e-9);
    }),
    { seed: 1, numRuns: 100 },
  );
});

test('a large tree is right, and within a few comparisons of the entropy', () => {
  fc.assert(
    fc.property(segmentsUpTo(300), (segments) => {
      const { decision, cost } = treeOf(asRanges(segments), costs);
      const total = weightOf(segments);
      const entropy = segments.reduce((sum, { weight }) => sum + weight * Math.log2(total / weight), 0);
      expect(walk(decision, segments)).toBeCloseTo(cost);
      expect(cost).toBeLessThanOrEqual(3 * (entropy + 2 * total));
    }),
    { seed: 1, numRuns: 5 },
  );
});

test.each([
  [false, 10],
  [true, 3],
])(
  'the partition is the cheapest that keeps to the threshold and the density (for size: %s)',
  (prefersSize, sparseness) => {
    const table = { cost: 7, threshold: 4, entryCost: 1 / 4 };
    const setting = { costs, tableThreshold: 4, wordBits: 64, indexBits: 32, prefersSize };
    const alone = ({ low, high }: Segment) => 1 + (low === high ? costs.compare('eq', low) : costs.subtract(low) + 2);
    const together = (cases: readonly Segment[]) => {
      const size = Number(cases.at(-1).high - cases[0].low) + 1;
      const comparisons = cases.reduce((sum, { low, high }) => sum + (low === high ? 1 : 2), 0);
      const isAllowed = cases.length >= table.threshold && size <= sparseness * comparisons;
      return isAllowed ? costs.subtract(cases[0].low) + 4 + table.cost + size * table.entryCost : Infinity;
    };
    fc.assert(
      fc.property(segmentsUpTo(30), (segments) => {
        const casesIn = (some: readonly Segment[]) => some.filter(({ target }) => target !== background);
        const cases = casesIn(segments);
        const least = [0];
        for (const [last, one] of cases.entries())
          least.push(
            Math.min(
              least[last] + alone(one),
              ...least.map((before, first) => before + together(cases.slice(first, last + 1))),
            ),
          );
        const runs = partition(segments, background, { table, allowsBits: false }, setting).map(({ first, last }) =>
          casesIn(segments.slice(first, last + 1)),
        );
        const others = cases.filter((one) => !runs.flat().includes(one));
        expect([...runs.map(together), ...others.map(alone)].reduce((sum, cost) => sum + cost)).toBeCloseTo(
          least.at(-1),
        );
      }),
      { seed: 1, numRuns: 100 },
    );
  },
);
