// Long stretches of small clusters, whose cases are better kept as data than as code.
import type { Block } from '../../ir/insn';
import { totalWeight, type Cluster, type Interval, type Segment, type Setting } from './types';

/** A cluster of more cases than this ends a stretch. */
const MAX_CASES = 64;

export interface Stretch extends Interval {
  readonly weight: number;
  readonly clusters: readonly Cluster[];
  /** Those that reach into it. One that two clusters share is there twice. */
  readonly segments: readonly Segment[];
}

/** A way to find the slot of the index in a stretch. */
export interface Method {
  readonly minClusters: number;
  admits(segment: Segment): boolean;
  /** Absent if a tree is better. */
  plan(stretch: Stretch, surroundings: Surroundings): Cluster | undefined;
}

export interface Surroundings {
  readonly background: Block | undefined;
  readonly setting: Setting;
  /** The table or lookup that goes from slots to these targets, if there can be one. */
  bySlot(targets: readonly Block[]): Cluster | undefined;
}

/** No tree has fewer levels on average: this is the entropy of its leaves. */
export const levelsOf = ({ clusters, weight }: Stretch): number =>
  clusters.reduce((sum, cluster) => sum + (cluster.weight / weight) * Math.log2(weight / cluster.weight), 0);

/** The clusters, with one in the place of each stretch that the method takes. */
export function replaceStretches(
  all: Cluster[],
  allSegments: readonly Segment[],
  method: Method,
  surroundings: Surroundings,
): Cluster[] {
  if (all.length < method.minClusters) return all;
  const parts: Cluster[][] = [];
  let [clusters, segments] = [[] as Cluster[], [] as Segment[]];
  const close = (): void => {
    const whole =
      clusters.length >= method.minClusters &&
      method.plan(
        { low: clusters[0].low, high: clusters.at(-1)!.high, weight: totalWeight(clusters), clusters, segments },
        surroundings,
      );
    parts.push(whole ? [whole] : clusters);
    [clusters, segments] = [[], []];
  };
  let next = 0;
  for (const cluster of all) {
    while (allSegments[next].high < cluster.low) next++;
    const { length } = segments;
    let [cases, isAdmitted] = [0, true];
    for (let place = next; place < allSegments.length && allSegments[place].low <= cluster.high; place++) {
      const segment = allSegments[place];
      segments.push(segment);
      if (segment.target !== surroundings.background) isAdmitted &&= ++cases <= MAX_CASES && method.admits(segment);
    }
    if (isAdmitted) clusters.push(cluster);
    else {
      segments.length = length;
      close();
      parts.push([cluster]);
    }
  }
  close();
  return parts.flat();
}
