// Makes the nodes of operators from operands of the right types, and works out those that are constant.
import { ARITHMETIC, HOLDS } from '../../common/operators';
import type { Span } from '../../source/file';
import type { Arithmetic, Comparison, Expression } from '../tree';
import { rangeOf, sizeOf, type Type } from '../types';
import { constantDistance, isNeverNull } from './addresses';
import { INT } from './basic-types';
import { bitsOfNumber, encodeFraction, numberOfBits, resizeFloat, signBit } from './floats';
import { afterEffectsOf, constantTruth, integer, isPure, notPlace, truthValue, zeroOf } from './nodes';
import { isBool, unqualified } from './type-rules';

const numberOf = (value: Expression): number | undefined =>
  value.kind === 'float' && value.type.kind === 'float' ? numberOfBits(value.bits, value.type.size) : undefined;

/** Wraps an unsigned result to the precision of its type. A signed one cannot exceed that in a valid program. */
function wrapped(result: Expression): Expression {
  const { type, span } = result;
  if (type.kind !== 'integer' || !type.precision || type.isSigned) return result;
  return { kind: 'arithmetic', operator: '&', left: result, right: integer(-1n, type, span), type, span };
}

/** Between scalars, or to `void`. */
export function convert(operand: Expression, to: Type, span = operand.span): Expression {
  const type = unqualified(to);
  const from = operand.type;
  if (from === type || (from.kind === 'void' && type.kind === 'void')) return operand;
  if (isBool(type) && !isBool(from) && from.kind !== 'opaque') {
    const test = asTruthValue(operand);
    return test.kind === 'integer' ? integer(test.value, type, span) : { kind: 'convert', operand: test, type, span };
  }
  return convertConstant(operand, type, span) ?? wrapped({ kind: 'convert', operand, type, span });
}

function convertConstant(operand: Expression, type: Type, span: Span): Expression | undefined {
  if (operand.kind === 'integer') {
    if (type.kind === 'integer' || type.kind === 'pointer') return integer(operand.value, type, span);
    if (type.kind !== 'float') return undefined;
    return {
      kind: 'float',
      bits: encodeFraction({ numerator: operand.value, denominator: 1n }, type.size),
      type,
      span,
    };
  }
  if (operand.kind !== 'float') return undefined;
  if (type.kind === 'float')
    return { kind: 'float', bits: resizeFloat(operand.bits, sizeOf(operand.type), type.size), type, span };
  const number = numberOf(operand);
  if (type.kind !== 'integer' || number === undefined) return undefined;
  // C leaves a value out of range undefined, and GCC saturates it.
  const [least, greatest] = rangeOf(type);
  const value = number <= least ? least : number >= greatest ? greatest : BigInt(Math.trunc(number || 0));
  return integer(value, type, span);
}

const ON_INTEGERS: Record<Arithmetic, (a: bigint, b: bigint) => bigint | undefined> = {
  ...ARITHMETIC,
  '<<': (a, b) => (b < 0n ? undefined : b > 64n ? 0n : a << b),
  '>>': (a, b) => (b < 0n ? undefined : a >> b),
};

/** Rounding these to `double` and then to `float` gives the same as rounding once. */
const ON_FLOATS: Partial<Record<Arithmetic, (a: number, b: number) => number>> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
};

export function arithmetic(operator: Arithmetic, left: Expression, right: Expression, span: Span): Expression {
  const type = unqualified(left.type);
  if (left.kind === 'integer' && right.kind === 'integer') {
    const value = ON_INTEGERS[operator](left.value, right.value);
    if (value !== undefined) return integer(value, type, span);
  } else if (left.kind === 'float' && right.kind === 'float') {
    const [a, b] = [left, right].map((operand) => numberOf(operand) ?? NaN);
    if (Number.isNaN(a) || Number.isNaN(b)) return Number.isNaN(a) ? left : right;
    const value = ON_FLOATS[operator]?.(a, b);
    if (value !== undefined) return { kind: 'float', bits: bitsOfNumber(value, sizeOf(type)), type, span };
  } else if (operator === '-') {
    const distance = constantDistance(left, right);
    if (distance !== undefined) return integer(distance, type, span);
  }
  return wrapped({ kind: 'arithmetic', operator, left, right, type, span });
}

export function compare(operator: Comparison, left: Expression, right: Expression, span: Span): Expression {
  const outcome = knownOutcome(operator, left, right);
  if (outcome !== undefined) return afterEffectsOf([left, right], truthValue(outcome, span));
  return { kind: 'compare', operator, left, right, type: INT, span };
}

function knownOutcome(operator: Comparison, left: Expression, right: Expression): boolean | undefined {
  const holds = HOLDS[operator];
  if (left.kind === 'integer' && right.kind === 'integer') return holds(left.value, right.value);
  if (left.type.kind === 'float') {
    const [a, b] = [numberOf(left), numberOf(right)];
    return a === undefined || b === undefined ? undefined : holds(a, b);
  }
  if (left.type.kind === 'pointer') {
    if (constantTruth(right) === false && isNeverNull(left)) return holds(1, 0);
    if (constantTruth(left) === false && isNeverNull(right)) return holds(0, 1);
    const distance = constantDistance(left, right);
    return distance === undefined ? undefined : holds(distance, 0n);
  }
  return undefined;
}

export const knownTruth = (test: Expression): boolean | undefined =>
  constantTruth(test) ?? (isNeverNull(test) || undefined);

/** The `int` 0 or 1. */
function asTruthValue(test: Expression): Expression {
  const isOne = test.kind === 'compare' || test.kind === 'logical' || (test.kind === 'unary' && test.operator === '!');
  return isOne ? test : compare('!=', test, zeroOf(unqualified(test.type), test.span), test.span);
}

export function unary(operator: '-' | '~' | '!', operand: Expression, span: Span): Expression {
  if (operator === '!') {
    const truth = knownTruth(operand);
    return truth === undefined ? { kind: 'unary', operator, operand, type: INT, span } : truthValue(!truth, span);
  }
  const type = unqualified(operand.type);
  if (operand.kind === 'integer') return integer(operator === '-' ? -operand.value : ~operand.value, type, span);
  if (operand.kind === 'float') return { kind: 'float', bits: operand.bits ^ signBit(sizeOf(type)), type, span };
  return wrapped({ kind: 'unary', operator, operand, type, span });
}

export function logical(operator: '&&' | '||', left: Expression, right: Expression, span: Span): Expression {
  const deciding = operator === '||';
  const truth = knownTruth(left);
  if (truth !== undefined) return truth === deciding ? truthValue(deciding, span) : asTruthValue(right);
  if (knownTruth(right) === deciding && isPure(left)) return truthValue(deciding, span);
  return { kind: 'logical', operator, left, right, type: INT, span };
}

/** Both arms have one type. */
export function choice(test: Expression, yes: Expression, no: Expression, span: Span): Expression {
  const truth = knownTruth(test);
  if (truth !== undefined) return notPlace(truth ? yes : no);
  return { kind: 'choice', test, yes, no, type: unqualified(yes.type), span };
}
