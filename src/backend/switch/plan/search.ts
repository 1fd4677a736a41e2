// A balanced tree that is kept as a sorted array, for more ranges than can be compiled quickly as comparisons.
import { levelsOf, type Method } from './stretches';

const MIN_CLUSTERS = 16_384;
/** Where the weights would save a tree more levels than this, the tree stays. */
const MAX_WASTED_LEVELS = 4;

export const SEARCH: Method = {
  minClusters: MIN_CLUSTERS,
  admits: () => true,
  plan(stretch, surroundings) {
    const { low, high, weight, segments } = stretch;
    const levels = Math.ceil(Math.log2(segments.length));
    if (levels - levelsOf(stretch) > MAX_WASTED_LEVELS) return undefined;
    const slots = Array.from({ length: 2 ** levels }, (_, slot) => segments[Math.min(slot, segments.length - 1)]);
    const found = surroundings.bySlot(slots.map(({ target }) => target));
    const cost = levels * surroundings.setting.costs.load(1);
    return (
      found && {
        kind: 'search',
        low,
        high,
        weight,
        cost: cost + found.cost,
        starts: slots.map((slot) => slot.low),
        found,
      }
    );
  },
};
