// How the explorer writes a state: either as the units that are reserved, or as what they forbid.
import { lowestBit, StateSet } from '../../common/state-set';
import { maskOf, type Condition, type Layout, type PackedAlternative } from './layout';
import type { AutomatonPlan } from './plan';

/** The idle state is all zero, an issue sets bits, and a new cycle shifts them down by one. */
export interface StateCode {
  readonly words: number;
  /** Those of all the groups, in order. */
  readonly alternatives: readonly PackedAlternative[];
  readonly keptOnAdvance: Int32Array;
  /** Pairs of bits: besides the shift, a new cycle copies the first to the second. */
  readonly copiedOnAdvance: Int32Array;
  /** For each query unit, the bit that says it is reserved now, or -1. */
  readonly queryBits: readonly number[];
}

/** A state is the pattern of reserved units. */
export function patternCode({ units, groups }: AutomatonPlan, layout: Layout): StateCode {
  return {
    words: layout.words,
    alternatives: groups.flatMap(({ alternatives }) => alternatives.map((uses) => layout.pack(uses))),
    keptOnAdvance: layout.keptOnAdvance,
    copiedOnAdvance: new Int32Array(0),
    queryBits: units.flatMap(({ isQuery }, unit) => (isQuery ? layout.bitOf(unit, 0) : [])),
  };
}

/** Where vectors would be much longer than patterns, they cost more than they save. */
const longestVector = (patternWords: number): number => 32 * Math.min(Math.max(8 * patternWords, 16), 256);

/**
 * A state is a collision vector (Davidson), so that patterns which forbid the same are one state from the start.
 *
 * A probe asks whether a pattern has any bit of a mask. There is one for the collisions of each alternative, and one
 * for each bit that a condition or a query reads, both now and after any number of cycles. The vector has their
 * answers. They settle which alternatives fit and what a query says. They also settle the next vector: an issue adds
 * the answers for its own units, and after a cycle each probe answers as its successor did. So patterns with equal
 * vectors are bisimilar, and minimization would merge them, with or without `ndfa`.
 */
export function collisionCode(patterns: StateCode): StateCode | undefined {
  const probes = new Probes(patterns);
  const collisionProbes = patterns.alternatives.map(({ collidesWith }) => probes.ofMask(collidesWith));
  const conditionProbes = patterns.alternatives.map(({ conditions }) =>
    conditions.map(({ masks }) => masks.map((mask) => bitsOf(mask).map((bit) => probes.ofBit(bit)))),
  );
  const queryBits = patterns.queryBits.map((bit) => (bit < 0 ? bit : probes.ofBit(bit)));
  if (probes.areTooMany()) return undefined;

  const words = Math.ceil(probes.masks.size / 32);
  const answers = transposed(probes.masks, patterns.words, words);
  const alternatives = patterns.alternatives.map(({ reserves, conditions }, index) => ({
    reserves: unionOfRows(answers, reserves, words),
    collidesWith: maskOf([collisionProbes[index]], words),
    conditions: conditions.map(({ wantsPresence }, at): Condition => ({
      wantsPresence,
      masks: conditionProbes[index][at].map((bits) => maskOf(bits, words)),
    })),
  }));
  return {
    words,
    alternatives,
    keptOnAdvance: maskOf(probes.endsOfRuns, words).map((word) => ~word),
    copiedOnAdvance: Int32Array.from(probes.joins),
    queryBits,
  };
}

/** Numbers probes in runs, each followed by its successor: the same question, a cycle later. */
class Probes {
  /** Probe 0 has the empty mask, in which every run ends if it meets no other. */
  readonly masks = new StateSet();
  readonly endsOfRuns = [0];
  /** Pairs of a successor that is in an earlier run, and the probe that it succeeds. */
  readonly joins: number[] = [];
  private readonly mask: Int32Array;
  private readonly ofBits = new Map<number, number>();

  constructor(private readonly patterns: StateCode) {
    this.mask = new Int32Array(patterns.words);
    this.masks.add(this.mask, patterns.words);
  }

  areTooMany(): boolean {
    return this.masks.size > longestVector(this.patterns.words);
  }

  ofBit(bit: number): number {
    if (!this.ofBits.has(bit)) this.ofBits.set(bit, this.ofMask(maskOf([bit], this.patterns.words)));
    return this.ofBits.get(bit)!;
  }

  ofMask(first: Int32Array): number {
    const { masks, mask } = this;
    const { words, keptOnAdvance } = this.patterns;
    const start = masks.size;
    const probe = masks.add(first, words);
    if (probe < start) return probe;
    mask.set(first);
    for (let last = probe; !this.areTooMany(); last++) {
      postpone(mask, keptOnAdvance);
      const successor = masks.add(mask, words);
      if (successor > last) continue;
      this.endsOfRuns.push(last);
      if (successor > 0) this.joins.push(successor, last);
      break;
    }
    return probe;
  }
}

/** Makes a mask that of the bits which will be its own after a cycle. */
function postpone(mask: Int32Array, keptOnAdvance: Int32Array): void {
  for (let word = 0, carry = 0; word < mask.length; word++) {
    const kept = mask[word] & keptOnAdvance[word];
    mask[word] = (kept << 1) | carry;
    carry = kept >>> 31;
  }
}

/** For each bit of a pattern, a row with the probes that have it. */
function transposed({ size, words: masks }: StateSet, patternWords: number, words: number): Int32Array {
  const rows = new Int32Array(32 * patternWords * words);
  for (let probe = 0, at = 0; probe < size; probe++) {
    for (let word = 0; word < patternWords; word++) {
      for (let rest = masks[at++]; rest !== 0; rest &= rest - 1)
        rows[(32 * word + lowestBit(rest)) * words + (probe >> 5)] |= 1 << probe;
    }
  }
  return rows;
}

function unionOfRows(rows: Int32Array, chosen: Int32Array, words: number): Int32Array {
  const union = new Int32Array(words);
  for (let index = 0; index < chosen.length; index++) {
    for (let rest = chosen[index]; rest !== 0; rest &= rest - 1) {
      const start = (32 * index + lowestBit(rest)) * words;
      for (let word = 0; word < words; word++) union[word] |= rows[start + word];
    }
  }
  return union;
}

function bitsOf(mask: Int32Array): number[] {
  const bits: number[] = [];
  for (let word = 0; word < mask.length; word++)
    for (let rest = mask[word]; rest !== 0; rest &= rest - 1) bits.push(32 * word + lowestBit(rest));
  return bits;
}
