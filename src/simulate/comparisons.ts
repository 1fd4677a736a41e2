// Comparisons. A register in a CC mode holds the four classic flags of a subtraction.
import type { Value } from './register-file';

const NEGATIVE = 8;
const ZERO = 4;
const NO_BORROW = 2;
const OVERFLOW = 1;
/** Marks the flags of reals where their mode does not. */
export const OF_REALS = 16;

const LESS = NEGATIVE;
const EQUAL = ZERO | NO_BORROW;
const GREATER = NO_BORROW;
const UNORDERED = NO_BORROW | OVERFLOW;

type Condition = (flags: number) => boolean;

const any =
  (mask: number): Condition =>
  (flags) =>
    (flags & mask) !== 0;
const not =
  (holds: Condition): Condition =>
  (flags) =>
    !holds(flags);
const either =
  (first: Condition, second: Condition): Condition =>
  (flags) =>
    first(flags) || second(flags);

const less: Condition = (flags) => !(flags & NEGATIVE) !== !(flags & OVERFLOW);
const atMost = either(less, any(ZERO));
const above: Condition = (flags) => (flags & (ZERO | NO_BORROW)) === NO_BORROW;

export const CONDITIONS: Readonly<Record<string, Condition | undefined>> = {
  eq: any(ZERO),
  ne: not(any(ZERO)),
  lt: less,
  le: atMost,
  gt: not(atMost),
  ge: not(less),
  ltu: not(any(NO_BORROW)),
  leu: not(above),
  gtu: above,
  geu: any(NO_BORROW),
  unordered: any(OVERFLOW),
  ordered: not(any(OVERFLOW)),
  uneq: any(ZERO | OVERFLOW),
  ltgt: not(any(ZERO | OVERFLOW)),
  unlt: less,
  unle: atMost,
  ungt: above,
  unge: not(any(NEGATIVE)),
};

/** Two codes must not hold for what is unordered. */
export const REAL_CONDITIONS: typeof CONDITIONS = { ...CONDITIONS, lt: any(NEGATIVE), le: not(above) };

export const holdsRealFlags = (mode: string): boolean => mode.startsWith('CCFP');

const isBelow = (a: bigint, b: bigint): boolean => a < b !== (a < 0n !== b < 0n);

export function compareIntegers(a: bigint, b: bigint, bits: number): number {
  if (a === b) return EQUAL;
  const isNegative = BigInt.asIntN(bits, a - b) < 0n;
  return (isNegative ? NEGATIVE : 0) | (isBelow(a, b) ? 0 : NO_BORROW) | (isNegative === a < b ? 0 : OVERFLOW);
}

export const compareReals = (a: number, b: number): number =>
  a === b ? EQUAL : a < b ? LESS : a > b ? GREATER : UNORDERED;

export function integerTest(code: string, a: Value, b: Value): () => boolean {
  if (code === 'eq') return () => a() === b();
  if (code === 'ne') return () => a() !== b();
  const holds = CONDITIONS[code]!;
  // No overflow, as if the difference had all the bits that it needs.
  return () => {
    const left = a();
    const right = b();
    return holds(left === right ? EQUAL : (left < right ? NEGATIVE : 0) | (isBelow(left, right) ? 0 : NO_BORROW));
  };
}
