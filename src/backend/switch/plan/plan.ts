// Chooses among the plans for a switch by their expected cost.
import type { Block } from '../../ir/insn';
import { clustersOf, rangeOf } from './clusters';
import { merged, type Likelihoods } from './segments';
import { MAX_OPTIMAL_CLUSTERS, testOf, treeOf } from './tree';
import { totalWeight, type Plan, type Segment, type Setting } from './types';

const MAX_PEELED = 4;
const ALMOST_ALL = 0.9999;
/** What is rarer than this among the values left is not tried ahead of the tree. */
const LEAST_HOT_SHARE = 0.15;
/** Bit tests take less room and fewer branches than comparisons, which must save this many instructions to win. */
const BIT_TEST_CREDIT = 1;

function planWithoutPeeling(segments: readonly Segment[], otherwise: Block | undefined, setting: Setting): Plan {
  const planWith = (allowsBits: boolean): Plan => {
    const clusters = clustersOf(segments, otherwise, setting, allowsBits);
    const { decision, cost } = treeOf(clusters, setting.costs);
    return { peeled: [], clusters, tree: decision, cost, isOptimal: clusters.length <= MAX_OPTIMAL_CLUSTERS };
  };
  const plan = planWith(true);
  if (setting.prefersSize || !plan.isOptimal || !plan.clusters.some(({ kind }) => kind === 'bits')) return plan;
  const other = planWith(false);
  return other.cost < plan.cost - BIT_TEST_CREDIT ? other : plan;
}

/** The likeliest segment, or the one value that makes it so. */
function hottestOf(segments: readonly Segment[], likelihoods: Likelihoods): Segment | undefined {
  const segment = segments.reduce((one, other) => (other.weight > one.weight ? other : one));
  const within = likelihoods.filter(({ value }) => value >= segment.low && value <= segment.high);
  if (within.length === 0) return undefined;
  const { value, probability } = within.reduce((one, other) => (other.probability > one.probability ? other : one));
  if (segment.low === segment.high || probability < segment.weight / 2) return segment;
  return { ...segment, low: value, high: value, weight: Math.min(probability, segment.weight * ALMOST_ALL) };
}

function without(segments: readonly Segment[], hot: Segment): Segment[] {
  return merged(
    segments.flatMap((segment) => {
      if (segment === hot) return [];
      if (hot.low < segment.low || hot.low > segment.high) return [segment];
      const [low, high] = [
        segment.low + BigInt(hot.low === segment.low),
        segment.high - BigInt(hot.low === segment.high),
      ];
      return [{ ...segment, low, high, weight: segment.weight - hot.weight }];
    }),
  );
}

/** There is at least one segment. Those that go to `otherwise` are the background, which fills the holes of tables. */
export function planSwitch(
  segments: readonly Segment[],
  otherwise: Block | undefined,
  likelihoods: Likelihoods,
  setting: Setting,
  mayPeel = MAX_PEELED,
): Plan {
  const plan = planWithoutPeeling(segments, otherwise, setting);
  if (mayPeel === 0 || setting.prefersSize || segments.length < 3) return plan;
  const hot = hottestOf(segments, likelihoods);
  const weight = totalWeight(segments);
  if (!hot || hot.weight < weight * LEAST_HOT_SHARE) return plan;
  const unseen = likelihoods.filter(({ value }) => value < hot.low || value > hot.high);
  const rest = planSwitch(without(segments, hot), otherwise, unseen, setting, mayPeel - 1);
  const { test, cost: testCost } = testOf(hot, setting.costs);
  const cost = weight * testCost + rest.cost;
  if (cost >= plan.cost) return plan;
  const tree = { kind: 'test', test, probability: hot.weight / weight, yes: rangeOf(hot), no: rest.tree } as const;
  return { ...rest, peeled: [hot, ...rest.peeled], tree, cost };
}
