// What a register holds while the index ranges over an interval.

/** In its low `bits` bits, it is `symbol - less + slope * index + offset`. Of the others nothing is known. */
export interface Value {
  readonly bits: number;
  readonly slope: bigint;
  readonly offset: bigint;
  /** A symbol, a label, or whatever a register held before the dispatch. */
  readonly symbol?: string;
  readonly less?: string;
  /** Only for the flags: what was compared. */
  readonly compared?: readonly [left: Value, right: Value, bits: number];
}

/** Says why a proof fails. */
export class Unproved extends Error {}

/** The index is scrambled, and has too many values to try them all. */
export class Scrambled extends Unproved {}

export const UNKNOWN: Value = { bits: 0, slope: 0n, offset: 0n };

export const ALL_BITS = 64;

export const number = (offset: bigint): Value => ({ bits: ALL_BITS, slope: 0n, offset });

export const named = (symbol: string, offset = 0n): Value => ({ bits: ALL_BITS, slope: 0n, offset, symbol });

export function sum(left: Value, right: Value, bits: number): Value {
  let [symbol, less] = [left.symbol ?? right.symbol, left.less ?? right.less];
  if (left.symbol && right.symbol) {
    if (less !== left.symbol && less !== right.symbol) throw new Unproved('it adds two addresses');
    [symbol, less] = [less === left.symbol ? right.symbol : left.symbol, undefined];
  }
  if (left.less && right.less) throw new Unproved('it adds two entries of a table');
  const known = Math.min(bits, left.bits, right.bits);
  return { bits: known, slope: left.slope + right.slope, offset: left.offset + right.offset, symbol, less };
}

export function scaled({ bits: known, slope, offset, symbol }: Value, factor: bigint, bits: number): Value {
  if (symbol) throw new Unproved('it scales an address');
  return { bits: Math.min(bits, known), slope: slope * factor, offset: offset * factor };
}

export function difference(left: Value, right: Value, bits: number): Value {
  if (left.symbol !== right.symbol || left.less || right.less) return sum(left, scaled(right, -1n, bits), bits);
  return sum({ ...left, symbol: undefined }, scaled({ ...right, symbol: undefined }, -1n, bits), bits);
}

/** Whether two values have the same low bits for every index from `low` to `high`. */
export function agree(left: Value, right: Value, bits: number, low: bigint, high: bigint): boolean {
  const slope = BigInt.asUintN(bits, left.slope - right.slope);
  return (
    Math.min(left.bits, right.bits) >= bits &&
    left.symbol === right.symbol &&
    left.less === right.less &&
    (slope === 0n || low === high) &&
    BigInt.asUintN(bits, slope * low + left.offset - right.offset) === 0n
  );
}
