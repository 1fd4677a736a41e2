// `__builtin_add_overflow` and its kin. Each operand becomes a sign and a 64-bit magnitude, so any types can mix.
import type { Expression } from '../tree';
import { type IntegerType, isSigned, rangeOf } from '../types';
import { INT } from './basic-types';
import type { Formula } from './bit-tricks';
import { convert, logical, unary } from './fold';
import { integer } from './nodes';

export type CheckedOperator = '+' | '-' | '*';

interface Exact {
  /** The `int` 0 or 1. */
  readonly isNegative: Expression;
  readonly magnitude: Expression;
  /** The magnitude has lost bits. */
  readonly isHuge: Expression;
}

function exactOf(f: Formula, value: Expression): Exact {
  const bits = convert(value, f.types.ofSize(8, false));
  const no = integer(0n, INT, f.span);
  const isNegative = isSigned(value.type) ? f.save(f.test(convert(value, f.types.ofSize(8, true)), '<', 0n)) : no;
  return { isNegative, magnitude: f.save(f.choose(isNegative, unary('-', bits, f.span), bits)), isHuge: no };
}

function product(f: Formula, a: Exact, b: Exact): Exact {
  const magnitude = f.save(f.apply(a.magnitude, '*', b.magnitude));
  const isHuge = logical('&&', a.magnitude, f.test(f.apply(magnitude, '/', a.magnitude), '!=', b.magnitude), f.span);
  return { isNegative: f.apply(a.isNegative, '^', b.isNegative), magnitude, isHuge };
}

function sum(f: Formula, a: Exact, b: Exact): Exact {
  const [x, y] = [a.magnitude, b.magnitude];
  const signsAgree = f.save(f.test(a.isNegative, '==', b.isNegative));
  const isLess = f.save(f.test(x, '<', y));
  const distance = f.choose(isLess, f.apply(y, '-', x), f.apply(x, '-', y));
  const magnitude = f.save(f.choose(signsAgree, f.apply(x, '+', y), distance));
  const isHuge = f.apply(signsAgree, '&', f.test(magnitude, '<', x));
  return { isNegative: f.choose(isLess, b.isNegative, a.isNegative), magnitude, isHuge };
}

/** The operands are saved integers. */
export function checked(
  f: Formula,
  operator: CheckedOperator,
  [left, right]: readonly Expression[],
  type: IntegerType,
): { wrapped: Expression; overflows: Expression } {
  const [a, b] = [exactOf(f, left), exactOf(f, right)];
  const addend = operator === '-' ? { ...b, isNegative: f.apply(b.isNegative, '^', 1n) } : b;
  const { isNegative, magnitude, isHuge } = operator === '*' ? product(f, a, b) : sum(f, a, addend);
  const [least, greatest] = rangeOf(type);
  const limit = f.choose(isNegative, integer(-least, magnitude.type, f.span), greatest);
  const wrapped = f.apply(convert(left, magnitude.type), operator, convert(right, magnitude.type));
  return { wrapped: convert(wrapped, type), overflows: f.apply(isHuge, '|', f.test(magnitude, '>', limit)) };
}
