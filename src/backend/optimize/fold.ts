// Integer operations on constants, which are sign-extended from their mode.
import { isPowerOfTwo } from '../../common/integers';
import { codesOfKind } from '../../rtl/codes';
import type { Rtl } from '../../runtime/rtl';
import { bitsOf, valueOf } from '../ir/values';

const COMPARISONS = new Set(codesOfKind('comparison'));

export const isComparison = ({ code }: Rtl): boolean => COMPARISONS.has(code);
export const isExtension = ({ code }: Rtl): boolean => code === 'sign_extend' || code === 'zero_extend';
export const isBitwise = (code: string): boolean => code === 'and' || code === 'ior' || code === 'xor';
export const isInteger = (mode: string): boolean => mode === 'DI' || mode === 'SI' || mode === 'QI' || mode === 'HI';

export const asUnsigned = (value: bigint, mode: string): bigint => BigInt.asUintN(bitsOf(mode), value);
export const lowMask = (bits: number): bigint => (1n << BigInt(bits)) - 1n;

/** Absent if it is no power of two. */
export const exactLog2 = (value: bigint): number | undefined =>
  isPowerOfTwo(value) ? Math.round(Math.log2(Number(value))) : undefined;

/** Modulo the width of the mode. Absent if it is no constant. */
export const shiftCount = (count: Rtl, mode: string): number | undefined =>
  count.code === 'const_int' ? Number(BigInt.asUintN(8, valueOf(count)!)) % bitsOf(mode) : undefined;

/** The result is yet to be cut to the mode. Absent for a division by zero, and for a code that is not known here. */
export function foldBinary(code: string, mode: string, left: bigint, right: bigint): bigint | undefined {
  const count = (): bigint => right & BigInt(bitsOf(mode) - 1);
  if (right === 0n && /div|mod/.test(code)) return undefined;
  switch (code) {
    case 'plus':
      return left + right;
    case 'minus':
      return left - right;
    case 'mult':
      return left * right;
    case 'and':
      return left & right;
    case 'ior':
      return left | right;
    case 'xor':
      return left ^ right;
    case 'ashift':
      return left << count();
    case 'ashiftrt':
      return left >> count();
    case 'lshiftrt':
      return asUnsigned(left, mode) >> count();
    case 'div':
      return left / right;
    case 'mod':
      return left % right;
    case 'udiv':
      return asUnsigned(left, mode) / asUnsigned(right, mode);
    case 'umod':
      return asUnsigned(left, mode) % asUnsigned(right, mode);
    default:
      return undefined;
  }
}

/** The least and the greatest that a value can be. */
export type Bounds = readonly [bigint, bigint];

/** Absent if the bounds do not settle it. They are unsigned if the code is. */
export function foldComparison(code: string, [low, high]: Bounds, right: bigint): boolean | undefined {
  const settle = (always: boolean, never: boolean): boolean | undefined => (always ? true : never ? false : undefined);
  switch (code) {
    case 'eq':
      return settle(low === right && high === right, right < low || right > high);
    case 'ne':
      return settle(right < low || right > high, low === right && high === right);
    case 'lt':
    case 'ltu':
      return settle(high < right, low >= right);
    case 'le':
    case 'leu':
      return settle(high <= right, low > right);
    case 'gt':
    case 'gtu':
      return settle(low > right, high <= right);
    case 'ge':
    case 'geu':
      return settle(low >= right, high < right);
    default:
      return undefined;
  }
}
