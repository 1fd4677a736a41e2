// IEEE 754 binary encodings, made from exact fractions by rounding to nearest, ties to even.
import { bitLength } from '../../common/integers';

export interface Fraction {
  readonly numerator: bigint;
  /** Positive. */
  readonly denominator: bigint;
}

interface Format {
  readonly fractionBits: number;
  readonly bias: number;
}

/** By size in bytes. */
const FORMATS: Readonly<Record<number, Format>> = {
  4: { fractionBits: 23, bias: 127 },
  8: { fractionBits: 52, bias: 1023 },
  16: { fractionBits: 112, bias: 16383 },
};

export const hasFormat = (size: number): boolean => size in FORMATS;

export const signBit = (size: number): bigint => 1n << BigInt(size * 8 - 1);

export const infinityBits = (size: number): bigint =>
  BigInt(2 * FORMATS[size].bias + 1) << BigInt(FORMATS[size].fractionBits);

export const smallestNormalBits = (size: number): bigint => 1n << BigInt(FORMATS[size].fractionBits);

export const quietNanBits = (size: number): bigint => infinityBits(size) | (smallestNormalBits(size) >> 1n);

export function timesPowerOfTwo({ numerator, denominator }: Fraction, power: number): Fraction {
  if (power >= 0) return { numerator: numerator << BigInt(power), denominator };
  return { numerator, denominator: denominator << BigInt(-power) };
}

export function encodeFraction(fraction: Fraction, size: number): bigint {
  if (fraction.numerator === 0n) return 0n;
  if (fraction.numerator < 0n)
    return signBit(size) | encodeFraction({ ...fraction, numerator: -fraction.numerator }, size);
  const { fractionBits, bias } = FORMATS[size];
  const estimate = bitLength(fraction.numerator) - bitLength(fraction.denominator);
  const scaled = timesPowerOfTwo(fraction, -estimate);
  const exponent = Math.max(scaled.numerator < scaled.denominator ? estimate - 1 : estimate, 1 - bias);
  const { numerator, denominator } = timesPowerOfTwo(fraction, fractionBits - exponent);
  const quotient = numerator / denominator;
  const twiceRest = (numerator % denominator) * 2n;
  const roundsUp = twiceRest > denominator || (twiceRest === denominator && quotient % 2n === 1n);
  // The leading one, and any carry out of the rounding, add themselves to the exponent's field.
  const bits = (BigInt(exponent + bias - 1) << BigInt(fractionBits)) + quotient + (roundsUp ? 1n : 0n);
  return bits < infinityBits(size) ? bits : infinityBits(size);
}

/** Keeps the sign, and the upper bits of a NaN's payload. */
export function resizeFloat(bits: bigint, from: number, to: number): bigint {
  if (from === to) return bits;
  const { fractionBits, bias } = FORMATS[from];
  const sign = bits & signBit(from) ? signBit(to) : 0n;
  const magnitude = bits & (signBit(from) - 1n);
  const fraction = BigInt.asUintN(fractionBits, bits);
  if (magnitude === infinityBits(from)) return sign | infinityBits(to);
  if (magnitude > infinityBits(from))
    return sign | quietNanBits(to) | (fraction << BigInt(FORMATS[to].fractionBits - fractionBits));
  const field = Number(magnitude >> BigInt(fractionBits));
  const significand = { numerator: field ? fraction | smallestNormalBits(from) : fraction, denominator: 1n };
  return sign | encodeFraction(timesPowerOfTwo(significand, Math.max(field, 1) - bias - fractionBits), to);
}

const scratch = new DataView(new ArrayBuffer(8));

export function numberOfBits(bits: bigint, size: number): number {
  scratch.setBigUint64(0, bits, true);
  return size === 4 ? scratch.getFloat32(0, true) : scratch.getFloat64(0, true);
}

export function bitsOfNumber(value: number, size: number): bigint {
  if (Number.isNaN(value)) return quietNanBits(size);
  if (size === 4) scratch.setFloat32(0, value, true);
  else scratch.setFloat64(0, value, true);
  return BigInt.asUintN(size * 8, scratch.getBigUint64(0, true));
}
