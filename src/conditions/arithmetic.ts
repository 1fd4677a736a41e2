// C's operators on 64-bit integers.
import { ARITHMETIC, HOLDS } from '../common/operators';

type Operation = (a: bigint, b: bigint) => bigint | boolean | undefined;

const isShiftCount = (count: bigint): boolean => count >= 0n && count < 64n;

const BINARY: Readonly<Record<string, Operation>> = {
  ...ARITHMETIC,
  ...HOLDS,
  '<<': (a, b) => (isShiftCount(b) ? a << b : undefined),
  '>>': (a, b) => (isShiftCount(b) ? a >> b : undefined),
};

export const wrap = (value: bigint, isUnsigned = false, bits = 64): bigint =>
  isUnsigned ? BigInt.asUintN(bits, value) : BigInt.asIntN(bits, value);

const [LEAST, SIGN, MODULUS] = [-(2n ** 63n), 2n ** 63n, 2n ** 64n];

/** Wrapping makes a new number, and most need none. */
const asSigned = (value: bigint): bigint => (value >= LEAST && value < SIGN ? value : BigInt.asIntN(64, value));
const asUnsigned = (value: bigint): bigint => (value >= 0n && value < MODULUS ? value : BigInt.asUintN(64, value));

/** The operation gives nothing where C leaves the result undefined. */
export function binaryOperation(operator: string, isUnsigned = false): (a: bigint, b: bigint) => bigint | undefined {
  const [operation, fit] = [BINARY[operator], isUnsigned ? asUnsigned : asSigned];
  return (a, b) => {
    const result = operation(fit(a), fit(b));
    return typeof result === 'boolean' ? (result ? 1n : 0n) : result === undefined ? undefined : fit(result);
  };
}

/** Gives nothing for the operators of pointers. */
export function applyUnary(operator: string, a: bigint, isUnsigned = false): bigint | undefined {
  const result = operator === '-' ? -a : operator === '~' ? ~a : operator === '+' ? a : undefined;
  return result === undefined ? undefined : wrap(result, isUnsigned);
}
