// Perfect hashing for long stretches of scattered cases, by Pagh's hash and displace. The top bits of a product pick a
// bucket, and the next bits, changed by the bucket's displacement, a slot that no other case has.
import type { Block } from '../../ir/insn';
import { levelsOf, type Method } from './stretches';
import { sizeOf, type Hash } from './types';

const MIN_CLUSTERS = 1024;
/** A range of more values than this is not hashed. */
const MAX_VALUES = 8;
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

export const HASH: Method = {
  minClusters: MIN_CLUSTERS,
  admits: (segment) => sizeOf(segment) <= MAX_VALUES,
  plan(stretch, surroundings) {
    const { low, high, weight, clusters, segments } = stretch;
    const { background, setting } = surroundings;
    const { costs, wordBits, indexBits } = setting;
    const levels = levelsOf(stretch);
    const treeCost = clusters.reduce(
      (sum, one) => sum + (one.weight / weight) * (one.cost + levels * costs.compare('lt', one.low)),
      0,
    );
    if (costs.hash() >= treeCost) return undefined;
    const [keys, targets] = [[] as bigint[], [] as Block[]];
    for (const segment of segments) {
      for (let value = segment.low; segment.target !== background && value <= segment.high; value++) {
        keys.push(BigInt.asIntN(indexBits, value));
        targets.push(segment.target);
      }
    }
    const made = hashOf(keys, wordBits);
    const found = made && surroundings.bySlot(made.owners.map((place) => targets[place]));
    if (!found || costs.hash() + found.cost >= treeCost) return undefined;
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
  },
};
