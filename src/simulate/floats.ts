// IEEE 754 single and double precision, rounding to nearest even.
import { bitLength } from '../common/integers';

const scratch = new DataView(new ArrayBuffer(8));

/** A NaN that arithmetic makes is positive and quiet, whatever the host's would be. */
export function bitsOfReal(real: number, mode: string): bigint {
  if (Number.isNaN(real)) return mode === 'SF' ? 0x7fc0_0000n : 0x7ff8_0000_0000_0000n;
  if (mode === 'SF') scratch.setFloat32(0, real);
  else scratch.setFloat64(0, real);
  return mode === 'SF' ? BigInt(scratch.getInt32(0)) : scratch.getBigInt64(0);
}

export function realOfBits(bits: bigint, mode: string): number {
  scratch.setBigInt64(0, bits);
  return mode === 'SF' ? scratch.getFloat32(4) : scratch.getFloat64(0);
}

/** A finite value as `mantissa * 2 ** exponent`. */
export function decompose(real: number): { mantissa: bigint; exponent: number } {
  const bits = bitsOfReal(Math.abs(real), 'DF');
  const biased = Number(bits >> 52n);
  const magnitude = BigInt.asUintN(52, bits) | (biased > 0 ? 1n << 52n : 0n);
  return { mantissa: real < 0 ? -magnitude : magnitude, exponent: Math.max(biased, 1) - 1075 };
}

/** Of positive numbers, with a tie going to the even quotient. */
export function roundedQuotient(dividend: bigint, divisor: bigint): bigint {
  const quotient = dividend / divisor;
  const twiceRest = 2n * (dividend % divisor);
  return twiceRest > divisor || (twiceRest === divisor && quotient % 2n === 1n) ? quotient + 1n : quotient;
}

/** `mantissa * 2 ** exponent`, rounded once. */
export function compose(mantissa: bigint, exponent: number, mode: string): number {
  if (mantissa <= 0n) return mantissa === 0n ? 0 : -compose(-mantissa, exponent, mode);
  const [precision, leastExponent] = mode === 'SF' ? [24, -149] : [53, -1074];
  const dropped = Math.max(0, bitLength(mantissa) - precision, leastExponent - exponent);
  const real = Number(roundedQuotient(mantissa, 1n << BigInt(dropped))) * 2 ** (exponent + dropped);
  return mode === 'SF' ? Math.fround(real) : real;
}

export const realOfInteger = (integer: bigint, mode: string): number =>
  mode === 'DF' ? Number(integer) : compose(integer, 0, mode);

/** Towards zero. A value out of range gives the nearest end of it, and a NaN gives 0. */
export function integerOfReal(real: number, bits: number, isSigned: boolean): bigint {
  const limit = isSigned ? bits - 1 : bits;
  if (Number.isNaN(real)) return 0n;
  if (real >= 2 ** limit) return BigInt.asIntN(bits, (1n << BigInt(limit)) - 1n);
  return BigInt.asIntN(bits, BigInt(Math.trunc(Math.max(real, isSigned ? -(2 ** limit) : 0))));
}

export function fusedMultiplyAdd(left: number, right: number, addend: number, mode: string): number {
  if (!Number.isFinite(left) || !Number.isFinite(right) || left === 0 || right === 0) return left * right + addend;
  if (!Number.isFinite(addend)) return addend;
  const [a, b, c] = [left, right, addend].map(decompose);
  const least = Math.min(a.exponent + b.exponent, c.exponent);
  const product = (a.mantissa * b.mantissa) << BigInt(a.exponent + b.exponent - least);
  return compose(product + (c.mantissa << BigInt(c.exponent - least)), least, mode);
}

export const minimum = (a: number, b: number): number => (Number.isNaN(a) ? b : Number.isNaN(b) ? a : Math.min(a, b));
export const maximum = (a: number, b: number): number => -minimum(-a, -b);

export function roundToEven(real: number): number {
  const rounded = Math.round(real);
  return rounded - real === 0.5 && rounded % 2 !== 0 ? rounded - 1 : rounded;
}

export const roundAwayFromZero = (real: number): number => Math.sign(real) * Math.round(Math.abs(real));

/** On the bits of two values, so that NaNs keep theirs. */
export function withSignOf(magnitude: bigint, sign: bigint, bits: number): bigint {
  const signBit = -1n << BigInt(bits - 1);
  return (magnitude & ~signBit) | (sign & signBit);
}
