// C's operators on exact integers. Shifts and wrapping depend on a type, and are left to the caller.

type Exact = (a: bigint, b: bigint) => bigint | undefined;

/** A division by zero gives nothing. */
export const ARITHMETIC: Readonly<Record<'+' | '-' | '*' | '/' | '%' | '&' | '|' | '^', Exact>> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => (b === 0n ? undefined : a / b),
  '%': (a, b) => (b === 0n ? undefined : a % b),
  '&': (a, b) => a & b,
  '|': (a, b) => a | b,
  '^': (a, b) => a ^ b,
};

type Test = (a: bigint | number, b: bigint | number) => boolean;

export const HOLDS: Readonly<Record<'==' | '!=' | '<' | '<=' | '>' | '>=', Test>> = {
  '==': (a, b) => a === b,
  '!=': (a, b) => a !== b,
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '>': (a, b) => a > b,
  '>=': (a, b) => a >= b,
};
