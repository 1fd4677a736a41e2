// Comparisons. A register in a CC mode holds the outcome of a `compare`: one bit for each relation that held.
import type { Value } from './register-file';

const EQUAL = 1;
const LESS = 2;
const GREATER = 4;
const BELOW = 8;
const ABOVE = 16;
const UNORDERED = 32;

/** For each code, the outcomes under which it holds. */
export const OUTCOMES: Readonly<Record<string, number | undefined>> = {
  eq: EQUAL,
  ne: LESS | GREATER | UNORDERED,
  lt: LESS,
  le: LESS | EQUAL,
  gt: GREATER,
  ge: GREATER | EQUAL,
  ltu: BELOW,
  leu: BELOW | EQUAL,
  gtu: ABOVE,
  geu: ABOVE | EQUAL,
  unordered: UNORDERED,
  ordered: LESS | EQUAL | GREATER,
  uneq: UNORDERED | EQUAL,
  ltgt: LESS | GREATER,
  unlt: UNORDERED | LESS,
  unle: UNORDERED | LESS | EQUAL,
  ungt: UNORDERED | GREATER,
  unge: UNORDERED | GREATER | EQUAL,
};

export function compareIntegers(a: bigint, b: bigint): number {
  if (a === b) return EQUAL;
  const signsDiffer = a < 0n !== b < 0n;
  return a < b ? LESS | (signsDiffer ? ABOVE : BELOW) : GREATER | (signsDiffer ? BELOW : ABOVE);
}

export const compareReals = (a: number, b: number): number =>
  a === b ? EQUAL : a < b ? LESS : a > b ? GREATER : UNORDERED;

export function integerTest(code: string, a: Value, b: Value): () => boolean {
  if (code === 'eq') return () => a() === b();
  if (code === 'ne') return () => a() !== b();
  const outcomes = OUTCOMES[code]!;
  return () => (compareIntegers(a(), b()) & outcomes) !== 0;
}
