// The meaning of each arithmetic code. Every one has a closure of its own, which lets the host specialize it.
import { bitLength } from '../common/integers';
import { maximum, minimum } from './floats';
import type { Value } from './register-file';
import { Trap } from './trap';

export type Real = () => number;
type Table<Builder> = Readonly<Record<string, Builder | undefined>>;

function divisor(value: bigint): bigint {
  if (value === 0n) throw new Trap('arithmetic', 'a division by zero');
  return value;
}

function rotatedLeft(value: bigint, count: bigint, bits: number): bigint {
  const shifted = BigInt.asUintN(bits, value) << (count & BigInt(bits - 1));
  return BigInt.asIntN(bits, shifted | (shifted >> BigInt(bits)));
}

function reversed(value: bigint, bits: number, unit: number): bigint {
  let result = 0n;
  for (let at = 0; at < bits; at += unit) result = (result << BigInt(unit)) | BigInt.asUintN(unit, value >> BigInt(at));
  return BigInt.asIntN(bits, result);
}

const onesIn = (value: bigint, bits: number): number =>
  BigInt.asUintN(bits, value).toString(2).replaceAll('0', '').length;

/** Evaluates each operand once, for an operation that needs it twice. */
const ofBoth =
  (operation: (a: bigint, b: bigint, bits: number) => bigint) =>
  (a: Value, b: Value, bits: number): Value =>
  () =>
    operation(a(), b(), bits);

const ofOne =
  (operation: (value: bigint, bits: number) => bigint | number) =>
  (a: Value, bits: number): Value =>
  () =>
    BigInt(operation(a(), bits));

/** `bits` is the width of both operands and the result. The host is far faster with a literal 64. */
export const BINARY: Table<(a: Value, b: Value, bits: number) => Value> = {
  plus: (a, b, bits) => (bits === 64 ? () => BigInt.asIntN(64, a() + b()) : () => BigInt.asIntN(bits, a() + b())),
  minus: (a, b, bits) => (bits === 64 ? () => BigInt.asIntN(64, a() - b()) : () => BigInt.asIntN(bits, a() - b())),
  mult: (a, b, bits) => (bits === 64 ? () => BigInt.asIntN(64, a() * b()) : () => BigInt.asIntN(bits, a() * b())),
  and: (a, b) => () => a() & b(),
  ior: (a, b) => () => a() | b(),
  xor: (a, b) => () => a() ^ b(),
  div: (a, b, bits) => () => BigInt.asIntN(bits, a() / divisor(b())),
  mod: (a, b) => () => a() % divisor(b()),
  udiv: (a, b, bits) => () => BigInt.asIntN(bits, BigInt.asUintN(bits, a()) / BigInt.asUintN(bits, divisor(b()))),
  umod: (a, b, bits) => () => BigInt.asIntN(bits, BigInt.asUintN(bits, a()) % BigInt.asUintN(bits, divisor(b()))),
  smin: ofBoth((a, b) => (a < b ? a : b)),
  smax: ofBoth((a, b) => (a > b ? a : b)),
  umin: ofBoth((a, b, bits) => (BigInt.asUintN(bits, a) < BigInt.asUintN(bits, b) ? a : b)),
  umax: ofBoth((a, b, bits) => (BigInt.asUintN(bits, a) > BigInt.asUintN(bits, b) ? a : b)),
  smul_highpart: ofBoth((a, b, bits) => (a * b) >> BigInt(bits)),
  umul_highpart: ofBoth((a, b, bits) =>
    BigInt.asIntN(bits, (BigInt.asUintN(bits, a) * BigInt.asUintN(bits, b)) >> BigInt(bits)),
  ),
  lo_sum: (a, b, bits) => () => BigInt.asIntN(bits, a() + (b() & 4095n)),
  ashift(a, b, bits) {
    const mask = BigInt(bits - 1);
    return () => BigInt.asIntN(bits, a() << (b() & mask));
  },
  ashiftrt(a, b, bits) {
    const mask = BigInt(bits - 1);
    return () => a() >> (b() & mask);
  },
  lshiftrt(a, b, bits) {
    const mask = BigInt(bits - 1);
    return () => BigInt.asIntN(bits, BigInt.asUintN(bits, a()) >> (b() & mask));
  },
  rotate: ofBoth(rotatedLeft),
  rotatert: ofBoth((a, b, bits) => rotatedLeft(a, -b, bits)),
};

/** `bits` is the width of the operand. The caller narrows the result if its mode is another. */
export const UNARY: Table<(a: Value, bits: number) => Value> = {
  neg: (a, bits) => () => BigInt.asIntN(bits, -a()),
  not: (a) => () => ~a(),
  abs: ofOne((value, bits) => BigInt.asIntN(bits, value < 0n ? -value : value)),
  high: (a) => () => a() & ~4095n,
  const: (a) => a,
  truncate: (a) => a,
  sign_extend: (a) => a,
  zero_extend: (a, bits) => () => BigInt.asUintN(bits, a()),
  bswap: ofOne((value, bits) => reversed(value, bits, 8)),
  bitreverse: ofOne((value, bits) => reversed(value, bits, 1)),
  clz: ofOne((value, bits) => bits - bitLength(BigInt.asUintN(bits, value))),
  clrsb: ofOne((value, bits) => bits - 1 - bitLength(value < 0n ? ~value : value)),
  ctz: ofOne((value, bits) => onesIn(~value & (value - 1n), bits)),
  ffs: ofOne((value, bits) => bitLength(BigInt.asUintN(bits, value & -value))),
  popcount: ofOne(onesIn),
  parity: ofOne((value, bits) => onesIn(value, bits) & 1),
};

/** In double precision, which is wide enough that rounding again to single precision is exact. */
export const REAL_BINARY: Table<(a: Real, b: Real) => Real> = {
  plus: (a, b) => () => a() + b(),
  minus: (a, b) => () => a() - b(),
  mult: (a, b) => () => a() * b(),
  div: (a, b) => () => a() / b(),
  smin: (a, b) => () => minimum(a(), b()),
  smax: (a, b) => () => maximum(a(), b()),
};

export const REAL_UNARY: Table<(a: Real) => Real> = {
  sqrt: (a) => () => Math.sqrt(a()),
  fix: (a) => () => Math.trunc(a()),
  float_extend: (a) => a,
  float_truncate: (a) => a,
};
