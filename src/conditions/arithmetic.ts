// C's operators on 64-bit integers.

type Operation = (a: bigint, b: bigint) => bigint | boolean | undefined;

const isShiftCount = (count: bigint): boolean => count >= 0n && count < 64n;

const BINARY: Readonly<Record<string, Operation>> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => (b === 0n ? undefined : a / b),
  '%': (a, b) => (b === 0n ? undefined : a % b),
  '&': (a, b) => a & b,
  '|': (a, b) => a | b,
  '^': (a, b) => a ^ b,
  '<<': (a, b) => (isShiftCount(b) ? a << b : undefined),
  '>>': (a, b) => (isShiftCount(b) ? a >> b : undefined),
  '==': (a, b) => a === b,
  '!=': (a, b) => a !== b,
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '>': (a, b) => a > b,
  '>=': (a, b) => a >= b,
};

export const wrap = (value: bigint, isUnsigned = false, bits = 64): bigint =>
  isUnsigned ? BigInt.asUintN(bits, value) : BigInt.asIntN(bits, value);

/** Gives nothing where C leaves the result undefined. */
export function applyBinary(operator: string, a: bigint, b: bigint, isUnsigned = false): bigint | undefined {
  const result = BINARY[operator](wrap(a, isUnsigned), wrap(b, isUnsigned));
  return result === undefined ? undefined : wrap(BigInt(result), isUnsigned);
}

/** Gives nothing for the operators of pointers. */
export function applyUnary(operator: string, a: bigint, isUnsigned = false): bigint | undefined {
  const result = operator === '-' ? -a : operator === '~' ? ~a : operator === '+' ? a : undefined;
  return result === undefined ? undefined : wrap(result, isUnsigned);
}
