// The typing of operators. Operands have been through `valueOf`.
import { isPowerOfTwo, log2 } from '../../common/integers';
import type { Span } from '../../source/file';
import { Fault } from '../../source/reporter';
import type { Arithmetic, Comparison, Expression, Place } from '../tree';
import { isScalar, type PointerType, type Type } from '../types';
import { type BasicTypes, VOID } from './basic-types';
import { asTest, cast, commonType, convertForStore, convertIfOther, promote, sizeExpression } from './conversions';
import { typeFault } from './faults';
import { arithmetic, choice, compare, convert, logical, unary } from './fold';
import { integer, notPlace } from './nodes';
import {
  areCompatibleUnqualified,
  composite,
  describe,
  innermostElement,
  isArithmetic,
  isComplete,
  qualified,
  unqualified,
} from './type-rules';

export type BinaryOperator = Arithmetic | Comparison | '&&' | '||';

const COMPARISONS = new Set<string>(['==', '!=', '<', '<=', '>', '>=']);
const ALSO_ON_FLOATS = new Set<string>(['+', '-', '*', '/']);
const isComparison = (operator: string): operator is Comparison => COMPARISONS.has(operator);

export function binary(
  operator: BinaryOperator,
  left: Expression,
  right: Expression,
  span: Span,
  types: BasicTypes,
): Expression {
  if (operator === '&&' || operator === '||') return logical(operator, asTest(left), asTest(right), span);
  const [a, b] = [left.type, right.type];
  if (isArithmetic(a) && isArithmetic(b)) {
    const type = commonType(a, b, types);
    if (isComparison(operator)) return compare(operator, convertIfOther(left, type), convertIfOther(right, type), span);
    if (type.kind === 'integer' && (operator === '<<' || operator === '>>'))
      return arithmetic(operator, promote(left, types), promote(right, types), span);
    if (type.kind === 'integer' || ALSO_ON_FLOATS.has(operator))
      return arithmetic(operator, convertIfOther(left, type), convertIfOther(right, type), span);
  } else if (isScalar(a) && isScalar(b) && a.kind !== 'float' && b.kind !== 'float') {
    if (isComparison(operator)) {
      const type = a.kind === 'pointer' ? a : b;
      return compare(operator, convertForStore(left, type, types), convertForStore(right, type, types), span);
    }
    if (operator === '+' && a.kind === 'integer') return binary('+', right, left, span, types);
    if (a.kind === 'pointer' && b.kind === 'integer' && (operator === '+' || operator === '-')) {
      const index = convert(right, types.difference);
      return offset(left, operator === '+' ? index : unary('-', index, span), strideOf(a, span, types), span);
    }
    if (
      operator === '-' &&
      a.kind === 'pointer' &&
      b.kind === 'pointer' &&
      areCompatibleUnqualified(a.target, b.target)
    )
      return difference(left, right, strideOf(a, span, types), span);
  }
  throw typeFault(span, `'${operator}' cannot be applied to ${describe(a)} and ${describe(b)}`, a, b);
}

function strideOf({ target }: PointerType, span: Span, types: BasicTypes): Expression {
  if (target.kind !== 'void' && !isComplete(target))
    throw new Fault(span, `arithmetic on a pointer needs the size of ${describe(target)}, which is incomplete`);
  return convert(sizeExpression(target, span, types), types.difference);
}

function offset(pointer: Expression, index: Expression, scale: Expression, span: Span): Expression {
  const type = unqualified(pointer.type);
  if (pointer.kind === 'integer' && index.kind === 'integer' && scale.kind === 'integer')
    return integer(pointer.value + index.value * scale.value, type, span);
  return { kind: 'offset', pointer, index, scale, type, span };
}

function difference(left: Expression, right: Expression, stride: Expression, span: Span): Expression {
  const bytes = arithmetic('-', convert(left, stride.type), convert(right, stride.type), span);
  if (stride.kind !== 'integer' || !isPowerOfTwo(stride.value)) return arithmetic('/', bytes, stride, span);
  // The division is exact, so a shift does it.
  const count = log2(stride.value);
  return count ? arithmetic('>>', bytes, integer(count, stride.type, span), span) : bytes;
}

export function prefix(
  operator: '+' | '-' | '~' | '!',
  operand: Expression,
  span: Span,
  types: BasicTypes,
): Expression {
  const { type } = operand;
  if (operator === '!') return unary('!', asTest(operand), span);
  // A `long double` constant may yet be converted to a type that we have.
  const fits = operator === '~' ? type.kind === 'integer' : isArithmetic(type) || operand.kind === 'float';
  if (!fits) throw typeFault(span, `'${operator}' cannot be applied to ${describe(type)}`, type);
  const promoted = promote(operand, types);
  return operator === '+' ? notPlace(promoted) : unary(operator, promoted, span);
}

export function dereference(pointer: Expression, span: Span): Place {
  const { type } = pointer;
  if (type.kind !== 'pointer') throw typeFault(span, `expected a pointer, but this is ${describe(type)}`, type);
  return { kind: 'dereference', pointer, type: type.target, span };
}

export function subscript(array: Expression, index: Expression, span: Span, types: BasicTypes): Place {
  const kinds = [array.type.kind, index.type.kind];
  if (kinds.includes('pointer') && kinds.includes('integer'))
    return dereference(binary('+', array, index, span, types), span);
  const message = `${describe(array.type)} cannot be indexed by ${describe(index.type)}`;
  throw typeFault(span, message, array.type, index.type);
}

export function conditional(
  test: Expression,
  yes: Expression,
  no: Expression,
  span: Span,
  types: BasicTypes,
): Expression {
  const type = typeOfArms(yes, no, types);
  if (!type) {
    const message = `the arms of '?:' have the types ${describe(yes.type)} and ${describe(no.type)}, which do not mix`;
    throw typeFault(span, message, yes.type, no.type);
  }
  const arm = (value: Expression): Expression =>
    type.kind === 'void' ? cast(value, type, span, types) : convertForStore(value, type, types);
  return choice(asTest(test), arm(yes), arm(no), span);
}

const isNullPointer = (value: Expression): boolean =>
  value.kind === 'integer' && value.value === 0n && value.type.kind === 'pointer' && isPlainVoid(value.type.target);

const isPlainVoid = (type: Type): boolean => type.kind === 'void' && !type.isConst && !type.isVolatile;

function typeOfArms(yes: Expression, no: Expression, types: BasicTypes): Type | undefined {
  const [a, b] = [yes.type, no.type];
  if (isArithmetic(a) && isArithmetic(b)) return commonType(a, b, types);
  if (a.kind === 'void' || b.kind === 'void') return VOID;
  if (a.kind === 'record') return areCompatibleUnqualified(a, b) ? a : undefined;
  if (a.kind === 'pointer' && (b.kind === 'integer' || isNullPointer(no))) return a;
  if (b.kind === 'pointer' && (a.kind === 'integer' || isNullPointer(yes))) return b;
  if (a.kind !== 'pointer' || b.kind !== 'pointer') return undefined;
  const target = areCompatibleUnqualified(a.target, b.target) ? composite(a.target, b.target) : VOID;
  return types.pointerTo(qualified(qualified(target, innermostElement(a.target)), innermostElement(b.target)));
}
