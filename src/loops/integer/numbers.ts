export const abs = (value: bigint): bigint => (value < 0n ? -value : value);
export const least = (a: bigint, b: bigint): bigint => (a < b ? a : b);
export const greatest = (a: bigint, b: bigint): bigint => (a > b ? a : b);

/** Never negative, and 0 only for two zeros. */
export function gcd(a: bigint, b: bigint): bigint {
  while (b !== 0n) [a, b] = [b, a % b];
  return abs(a);
}

export function floorDivide(a: bigint, b: bigint): bigint {
  const quotient = a / b;
  return a % b !== 0n && a < 0n !== b < 0n ? quotient - 1n : quotient;
}

export const ceilingDivide = (a: bigint, b: bigint): bigint => -floorDivide(-a, b);

/** Inclusive. A missing end is infinite. */
export interface Interval {
  readonly low?: bigint;
  readonly high?: bigint;
}
