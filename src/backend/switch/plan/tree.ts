// The decision tree over clusters. A few get the cheapest tree, by dynamic programming over intervals as for Knuth's
// optimal search trees; more are first halved by weight, which is Mehlhorn's rule.
import type { Block } from '../../ir/insn';
import type { Cluster, Costs, Decision, Interval, Test } from './types';

/** Each gap between cases counts as a cluster. */
export const MAX_OPTIMAL_CLUSTERS = 128;
/** In a tree over more clusters than `MANY_CLUSTERS`, only subtrees this small are optimal. */
const SMALL_SUBTREE = 12;
const MANY_CLUSTERS = 2048;
const MAX_CHAIN = 4;

/** The cost is the sum over the clusters of weight times instructions. */
interface Tree {
  readonly decision: Decision;
  readonly cost: number;
}

interface PricedTest {
  readonly test: Test;
  readonly cost: number;
}

/** A test for values that lie among others on both sides. */
export const testOf = ({ low, high }: Interval, costs: Costs): PricedTest =>
  low === high
    ? { test: { code: 'eq', value: low }, cost: costs.compare('eq', low) }
    : { test: { code: 'within', low, high }, cost: costs.subtract(low) + costs.compare('le', high - low) };

/** Holds of the left cluster and not of the right. */
function pivotOf({ high }: Cluster, { low }: Cluster, costs: Costs): PricedTest {
  const value = high < 0n && low > 0n ? 0n : low;
  const [below, upTo] = [costs.compare('lt', value), costs.compare('le', high)];
  return below <= upTo
    ? { test: { code: 'lt', value }, cost: below }
    : { test: { code: 'le', value: high }, cost: upTo };
}

const decide = (test: Test, probability: number, yes: Decision, no: Decision): Decision => ({
  kind: 'test',
  test,
  probability: Math.min(probability, 1),
  yes,
  no,
});

/** How the root of a subtree tells its clusters apart. */
const enum Root {
  /** Those up to one go left. */
  Pivot,
  /** One is a single value: it is tested for, and the same comparison then tells the left from the right. */
  ThreeWay,
  /** Each is tested in turn, but for those with the target of one, which need no test. */
  Chain,
}

class TreeBuilder {
  /** Of the clusters before each. */
  private readonly weights = [0];
  private readonly pivots: PricedTest[];
  private readonly tests: PricedTest[];
  /** With the subtraction that gives the offset. */
  private readonly leafCosts: number[];
  private readonly targets: (Block | undefined)[];
  private readonly limit: number;
  /** For the subtree in hand, by `slotOf`. */
  private readonly least: Float64Array;
  private readonly roots: Uint8Array;
  private readonly places: Int32Array;
  private origin = 0;

  constructor(
    private readonly clusters: readonly Cluster[],
    private readonly costs: Costs,
  ) {
    for (const { weight } of clusters) this.weights.push(this.weights.at(-1)! + weight);
    this.pivots = clusters.slice(1).map((right, left) => pivotOf(clusters[left], right, costs));
    this.tests = clusters.map((cluster) => testOf(cluster, costs));
    this.leafCosts = clusters.map(({ kind, low, cost }) =>
      kind === 'range' || kind === 'hash' || kind === 'search' ? cost : cost + costs.subtract(low),
    );
    this.targets = clusters.map((cluster) => (cluster.kind === 'range' ? cluster.target : undefined));
    this.limit = clusters.length > MANY_CLUSTERS ? SMALL_SUBTREE : Math.min(clusters.length, MAX_OPTIMAL_CLUSTERS);
    this.least = new Float64Array(this.limit ** 2);
    this.roots = new Uint8Array(this.limit ** 2);
    this.places = new Int32Array(this.limit ** 2);
  }

  tree(first: number, last: number): Tree {
    if (last - first < this.limit) {
      this.origin = first;
      for (let from = last; from >= first; from--) for (let to = from; to <= last; to++) this.solve(from, to);
      return { decision: this.build(first, last), cost: this.least[this.slotOf(first, last)] };
    }
    const place = this.middleOf(first, last);
    const [left, right] = [this.tree(first, place), this.tree(place + 1, last)];
    const [{ test, cost }, weight] = [this.pivots[place], this.weightOf(first, last)];
    return {
      decision: decide(test, this.weightOf(first, place) / weight, left.decision, right.decision),
      cost: cost * weight + left.cost + right.cost,
    };
  }

  private weightOf(first: number, last: number): number {
    return Math.max(this.weights[last + 1] - this.weights[first], Number.EPSILON);
  }

  private slotOf(first: number, last: number): number {
    return (first - this.origin) * this.limit + last - this.origin;
  }

  /** The last cluster of the left half. */
  private middleOf(first: number, last: number): number {
    const { weights } = this;
    const half = (weights[first] + weights[last + 1]) / 2;
    let [low, high] = [first, last - 1];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (weights[middle + 1] + weights[middle + 2] < 2 * half) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  private solve(first: number, last: number): void {
    const { least, clusters } = this;
    const slot = this.slotOf(first, last);
    least[slot] = first === last ? clusters[first].weight * this.leafCosts[first] : Infinity;
    const weight = this.weightOf(first, last);
    for (let place = first; first < last && place <= last; place++) {
      const right = place < last ? least[this.slotOf(place + 1, last)] : 0;
      if (place < last)
        this.offer(
          slot,
          Root.Pivot,
          place,
          weight * this.pivots[place].cost + least[this.slotOf(first, place)] + right,
        );
      if (this.tests[place].test.code !== 'eq') continue;
      const left = place > first ? least[this.slotOf(first, place - 1)] : 0;
      const again = place > first && place < last ? (weight - clusters[place].weight) * this.costs.branchAgain : 0;
      this.offer(slot, Root.ThreeWay, place, weight * this.tests[place].cost + again + left + right);
    }
    if (last - first < 2 || last - first > 2 * MAX_CHAIN) return;
    for (let place = first; place <= first + 1; place++) {
      const order = this.chainOf(first, last, place);
      if (!order) continue;
      let [left, cost] = [weight, 0];
      for (const member of order) {
        cost += left * this.tests[member].cost + clusters[member].weight * clusters[member].cost;
        left -= clusters[member].weight;
      }
      this.offer(slot, Root.Chain, place, cost);
    }
  }

  private offer(slot: number, root: Root, place: number, cost: number): void {
    if (cost >= this.least[slot]) return;
    this.least[slot] = cost;
    this.roots[slot] = root;
    this.places[slot] = place;
  }

  /** The clusters to test, by weight for cost. The ends are left to other roots, which compare them only once. */
  private chainOf(first: number, last: number, rest: number): number[] | undefined {
    const { targets, tests, clusters } = this;
    const target = targets[rest];
    const isOpen = (end: number): boolean => targets[end] === target || tests[end].test.code === 'eq';
    if (!target || !isOpen(first) || !isOpen(last)) return undefined;
    const worth = (place: number): number => clusters[place].weight / tests[place].cost;
    const order: number[] = [];
    for (let place = first; place <= last; place++) {
      if (targets[place] === target) continue;
      if (order.length === MAX_CHAIN) return undefined;
      let at = order.length;
      for (; at > 0 && worth(order[at - 1]) < worth(place); at--) order[at] = order[at - 1];
      order[at] = place;
    }
    return order;
  }

  private build(first: number, last: number): Decision {
    const { clusters, tests } = this;
    if (first === last) return clusters[first];
    const slot = this.slotOf(first, last);
    const [place, weight] = [this.places[slot], this.weightOf(first, last)];
    const root = this.roots[slot] as Root;
    if (root === Root.Chain) {
      const order = this.chainOf(first, last, place)!;
      let left = order.reduce((rest, member) => rest - clusters[member].weight, weight);
      return order.reduceRight<Decision>((no, member) => {
        left = Math.max(left, 0) + clusters[member].weight;
        return decide(tests[member].test, clusters[member].weight / left, clusters[member], no);
      }, clusters[place]);
    }
    const halves = (test: Test, leftEnd: number): Decision => {
      const [left, right] = [this.weightOf(first, leftEnd), this.weightOf(place + 1, last)];
      return decide(test, left / (left + right), this.build(first, leftEnd), this.build(place + 1, last));
    };
    if (root === Root.Pivot) return halves(this.pivots[place].test, place);
    const others =
      place === first
        ? this.build(first + 1, last)
        : place === last
          ? this.build(first, last - 1)
          : halves({ code: 'lt', value: clusters[place].low }, place - 1);
    return decide(tests[place].test, clusters[place].weight / weight, clusters[place], others);
  }
}

/** The clusters are ascending, and hold every value that can occur. */
export const treeOf = (clusters: readonly Cluster[], costs: Costs): Tree =>
  new TreeBuilder(clusters, costs).tree(0, clusters.length - 1);
