// A vector has a bit for each unit and cycle. It lies in an array of words, from `at` on.
import type { AlternativeData, Mask, SimulatedData } from './automata-data';

function hasAny(vector: Int32Array, at: number, mask: Mask): boolean {
  for (let pair = 0; pair < mask.length; pair += 2) if (vector[at + mask[pair]!]! & mask[pair + 1]!) return true;
  return false;
}

export function hasAll(vector: Int32Array, at: number, mask: Mask): boolean {
  for (let pair = 0; pair < mask.length; pair += 2) if (~vector[at + mask[pair]!]! & mask[pair + 1]!) return false;
  return true;
}

export function setAll(vector: Int32Array, at: number, mask: Mask): void {
  for (let pair = 0; pair < mask.length; pair += 2) vector[at + mask[pair]!]! |= mask[pair + 1]!;
}

export function bitsOf(mask: Mask): number[] {
  const bits: number[] = [];
  for (let pair = 0; pair < mask.length; pair += 2)
    for (let bit = 0; bit < 32; bit++) if (mask[pair + 1]! & (1 << bit)) bits.push(32 * mask[pair]! + bit);
  return bits;
}

/** Whether the alternative meets its presence sets, or else its absence sets. */
export function meetsSets(vector: Int32Array, at: number, alternative: AlternativeData, presence: boolean): boolean {
  const conditions = alternative[2];
  for (let index = 0; index < conditions.length; index++) {
    const condition = conditions[index]!;
    if (condition[0] !== presence) continue;
    const masks = condition[1];
    let isPresent = false;
    for (let mask = 0; mask < masks.length && !isPresent; mask++) isPresent = hasAll(vector, at, masks[mask]!);
    if (isPresent !== presence) return false;
  }
  return true;
}

/** Whether nothing stands in the alternative's way. More bits never make this true. */
export const isClear = (vector: Int32Array, at: number, alternative: AlternativeData): boolean =>
  !hasAny(vector, at, alternative[1]) && meetsSets(vector, at, alternative, false);

export const fits = (vector: Int32Array, at: number, alternative: AlternativeData): boolean =>
  isClear(vector, at, alternative) && meetsSets(vector, at, alternative, true);

export function firstFit(
  vector: Int32Array,
  at: number,
  alternatives: readonly AlternativeData[],
): AlternativeData | undefined {
  for (let index = 0; index < alternatives.length; index++)
    if (fits(vector, at, alternatives[index]!)) return alternatives[index];
  return undefined;
}

export function advanceVector(vector: Int32Array, at: number, { words, keptOnAdvance }: SimulatedData): void {
  for (let word = words - 1, carry = 0; word >= 0; word--) {
    const bits = vector[at + word]!;
    vector[at + word] = ((bits >>> 1) | carry) & keptOnAdvance[word]!;
    carry = bits << 31;
  }
}
