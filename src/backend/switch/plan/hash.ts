// Perfect hashing for long stretches of scattered cases, by Pagh's hash and displace. The top bits of a product pick a
// bucket, and the next bits, changed by the bucket's displacement, a slot that no other case has.
import type { Block } from '../../ir/insn';
import { sizeOf, totalWeight, type Cluster, type Hash, type Segment, type Setting } from './types';

/** The fewest clusters, besides gaps, that a hash takes the place of. */
const MIN_HASHED_CLUSTERS = 512;
/** A cluster of more cases than this, or a case of more values, ends a stretch. */
const MAX_HASHED_SEGMENTS = 64;
const MAX_HASHED_VALUES = 8;
const MAX_LOAD = 0.8;
const ATTEMPTS = 16;
/** The golden ratio's fraction. Its odd multiples are the multipliers. */
const GOLDEN = 0x9e37_79b9_7f4a_7c15n;
/** Odd, so that its multiples reach every displacement. */
const DISPLACEMENT_STEP = 0x9e37_79b1;

/** Absent if two keys clash. The largest buckets choose first. */
function displace(
  hashes: readonly number[],
  bucketBits: number,
  slotBits: number,
): { displacements: number[]; slots: number[] } | undefined {
  const size = 2 ** slotBits;
  const buckets = Array.from({ length: 2 ** bucketBits }, (): number[] => []);
  for (const hash of hashes) {
    const bucket = buckets[Math.floor(hash / size)];
    if (bucket.includes(hash % size)) return undefined;
    bucket.push(hash % size);
  }
  const isTaken = new Uint8Array(size);
  const displacements = buckets.map(() => 0);
  let tries = 0;
  for (const place of [...buckets.keys()].sort((one, other) => buckets[other].length - buckets[one].length)) {
    const giveUp = tries + size;
    const clashes = (slot: number): boolean => isTaken[slot ^ displacements[place]] === 1;
    while (buckets[place].some(clashes)) {
      if (++tries > giveUp) return undefined;
      displacements[place] = Math.imul(tries, DISPLACEMENT_STEP) & (size - 1);
    }
    for (const slot of buckets[place]) isTaken[slot ^ displacements[place]] = 1;
  }
  return { displacements, slots: hashes.map((hash) => (hash % size) ^ displacements[Math.floor(hash / size)]) };
}

/** Gives the key in each slot by its place. A key that is also in a slot not its own is never found there. */
function hashOf(keys: readonly bigint[], wordBits: number): { hash: Hash; owners: number[] } | undefined {
  const slotBits = Math.ceil(Math.log2(keys.length / MAX_LOAD));
  const bucketBits = Math.min(slotBits - 1, wordBits - slotBits);
  const dropped = BigInt(wordBits - bucketBits - slotBits);
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    const multiplier = BigInt.asUintN(wordBits, GOLDEN * BigInt(2 * attempt + 1));
    const hashes = keys.map((key) => Number(BigInt.asUintN(wordBits, key * multiplier) >> dropped));
    const found = displace(hashes, bucketBits, slotBits);
    if (!found) continue;
    const owners = new Array<number>(2 ** slotBits).fill(0);
    found.slots.forEach((slot, place) => (owners[slot] = place));
    return {
      hash: { multiplier, displacements: found.displacements, keys: owners.map((place) => keys[place]) },
      owners,
    };
  }
  return undefined;
}

/** Gives the table or lookup for segments over slots, if there can be one. */
type Finder = (slots: readonly Segment[]) => Cluster | undefined;

interface Stretch {
  readonly clusters: Cluster[];
  readonly cases: Segment[];
}

function hashed(
  { clusters, cases }: Stretch,
  background: Block | undefined,
  setting: Setting,
  find: Finder,
): Cluster | undefined {
  const { costs, wordBits, indexBits } = setting;
  const busy = clusters.filter((cluster) => cluster.kind !== 'range' || cluster.target !== background);
  if (busy.length < MIN_HASHED_CLUSTERS) return undefined;
  const [keys, targets] = [[] as bigint[], [] as Block[]];
  for (const { low, high, target } of cases) {
    for (let value = low; value <= high; value++) {
      keys.push(BigInt.asIntN(indexBits, value));
      targets.push(target);
    }
  }
  const weight = totalWeight(clusters);
  // No tree has fewer levels than the entropy of its leaves.
  const treeCost = busy.reduce(
    (sum, { low, cost, weight: own }) =>
      sum + (own / weight) * (cost + Math.log2(weight / own) * costs.compare('lt', low)),
    0,
  );
  const made = costs.hash() < treeCost ? hashOf(keys, wordBits) : undefined;
  const found =
    made &&
    find(
      made.owners.map((place, slot) => ({ low: BigInt(slot), high: BigInt(slot), target: targets[place], weight: 1 })),
    );
  if (!found || costs.hash() + found.cost >= treeCost) return undefined;
  const [{ low }, { high }] = [clusters[0], clusters.at(-1)!];
  return {
    kind: 'hash',
    low,
    high,
    weight,
    cost: costs.hash() + found.cost,
    hash: made.hash,
    found,
    miss: background ?? targets[0],
  };
}

/** The clusters, with a hash in the place of each stretch where that is cheaper than a tree. */
export function withHashes(
  clusters: Cluster[],
  segments: readonly Segment[],
  background: Block | undefined,
  setting: Setting,
  find: Finder,
): Cluster[] {
  if (clusters.length < MIN_HASHED_CLUSTERS) return clusters;
  const parts: Cluster[][] = [];
  let stretch: Stretch = { clusters: [], cases: [] };
  const close = (): void => {
    const hash = hashed(stretch, background, setting, find);
    parts.push(hash ? [hash] : stretch.clusters);
    stretch = { clusters: [], cases: [] };
  };
  let next = 0;
  for (const cluster of clusters) {
    const cases: Segment[] = [];
    for (; next < segments.length && segments[next].high <= cluster.high; next++)
      if (segments[next].target !== background) cases.push(segments[next]);
    if (cases.length <= MAX_HASHED_SEGMENTS && cases.every((one) => sizeOf(one) <= MAX_HASHED_VALUES)) {
      stretch.clusters.push(cluster);
      stretch.cases.push(...cases);
    } else {
      close();
      parts.push([cluster]);
    }
  }
  close();
  return parts.flat();
}
