// Small makers of nodes, and questions about them.
import type { Span } from '../../source/file';
import type { Expression, Global, Place, Statement, Variable } from '../tree';
import { alignmentOf, isScalar, isSigned, sizeOf, type Type } from '../types';
import { INT, VOID } from './basic-types';
import { numberOfBits } from './floats';
import { unqualified } from './type-rules';

/** Wraps the value into the range of the type. */
export function integer(value: bigint | number, type: Type, span: Span): Expression {
  const bits = (type.kind === 'integer' && type.precision) || sizeOf(type) * 8;
  const wrapped = isSigned(type) ? BigInt.asIntN(bits, BigInt(value)) : BigInt.asUintN(bits, BigInt(value));
  return { kind: 'integer', value: wrapped, type, span };
}

export const truthValue = (holds: boolean, span: Span): Expression => integer(holds ? 1n : 0n, INT, span);

export const zeroOf = (type: Type, span: Span): Expression =>
  type.kind === 'float' ? { kind: 'float', bits: 0n, type, span } : integer(0n, type, span);

export const reference = (variable: Variable | Global, span: Span): Place => ({
  kind: 'variable',
  variable,
  type: variable.type,
  span,
});

export const evaluate = (expression: Expression): Statement => ({
  kind: 'expression',
  expression,
  span: expression.span,
});

export const block = (statements: readonly Statement[], span: Span): Statement => ({ kind: 'block', statements, span });

export const sequence = (first: readonly Statement[], value: Expression | undefined, span: Span): Expression => ({
  kind: 'sequence',
  first,
  value,
  type: value ? unqualified(value.type) : VOID,
  span,
});

export const after = (first: readonly Statement[], value: Expression): Expression =>
  first.length ? sequence(first, value, value.span) : value;

/** The value, after whatever working out the others does. */
export const afterEffectsOf = (others: readonly Expression[], value: Expression): Expression =>
  after(others.filter((other) => !isPure(other)).map(evaluate), value);

export const local = (name: string, type: Type, span: Span): Variable => ({
  kind: 'local',
  name,
  type,
  span,
  alignment: alignmentOf(type),
  isAddressTaken: false,
});

export const declareWith = (variable: Variable, value: Expression): Statement => ({
  kind: 'declare',
  variable,
  stores: [{ offset: 0, value }],
  span: variable.span,
});

/** Adds to `statements` the saving of a value in a hidden local, and returns what reads it back. */
export function saved(value: Expression, statements: Statement[]): Expression {
  if (isConstant(value)) return value;
  const variable = local('', unqualified(value.type), value.span);
  statements.push(declareWith(variable, value));
  return reference(variable, value.span);
}

export const isConstant = ({ kind }: Expression): boolean => kind === 'integer' || kind === 'float';

export const isPlace = (expression: Expression): expression is Place =>
  expression.kind === 'variable' || expression.kind === 'dereference' || expression.kind === 'member';

/** The same value, in a form that cannot be assigned to. */
export function notPlace(value: Expression): Expression {
  if (!isPlace(value)) return value;
  const { type, span } = value;
  return isScalar(type)
    ? { kind: 'convert', operand: value, type: unqualified(type), span }
    : sequence([], value, span);
}

/** The outermost object that a member is part of. */
export function wholeOf(expression: Expression): Expression {
  let whole = expression;
  while (whole.kind === 'member') whole = whole.object;
  return whole;
}

export function markAddressTaken(place: Expression): void {
  const whole = wholeOf(place);
  if (whole.kind === 'variable' && whole.variable.kind === 'local') whole.variable.isAddressTaken = true;
}

export function constantTruth(test: Expression): boolean | undefined {
  if (test.kind === 'integer') return test.value !== 0n;
  return test.kind === 'float' && test.type.kind === 'float'
    ? numberOfBits(test.bits, test.type.size) !== 0
    : undefined;
}

const PURITY_DEPTH = 24;

/** True only if leaving it out changes nothing. What lies too deep is taken to have an effect. */
export function isPure(expression: Expression, depth = PURITY_DEPTH): boolean {
  if (depth === 0 || expression.type.isVolatile) return false;
  const all = (...operands: Expression[]): boolean => operands.every((operand) => isPure(operand, depth - 1));
  switch (expression.kind) {
    case 'integer':
    case 'float':
    case 'variable':
    case 'label address':
    case 'old value':
    case 'vector':
      return true;
    case 'pattern':
      return all(...expression.operands);
    case 'dereference':
      return all(expression.pointer);
    case 'member':
      return all(expression.object);
    case 'address':
      return expression.place.kind === 'variable' || all(expression.place);
    case 'convert':
    case 'unary':
    case 'expect':
      return all(expression.operand);
    case 'arithmetic':
    case 'compare':
    case 'logical':
      return all(expression.left, expression.right);
    case 'offset':
      return all(expression.pointer, expression.index, expression.scale);
    case 'choice':
      return all(expression.test, expression.yes, expression.no);
    default:
      return false;
  }
}
