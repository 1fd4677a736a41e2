// The conversions that C makes without being asked, and casts.
import type { Span } from '../../source/file';
import { Fault } from '../../source/reporter';
import type { Expression, Place } from '../tree';
import { type FloatType, type IntegerType, isScalar, sizeOf, type Type } from '../types';
import { addressOfPlace } from './addresses';
import { type BasicTypes, INT, VOID } from './basic-types';
import { extractBits, isBitField, unitOf } from './bit-fields';
import { typeFault } from './faults';
import { arithmetic, convert } from './fold';
import { afterEffectsOf, integer, isPlace, markAddressTaken, notPlace, reference, sequence } from './nodes';
import { areCompatibleUnqualified, describe, hasVariableSize, isArithmetic, isBool, isComplete } from './type-rules';

export function addressOf(place: Place, type: Type, span: Span): Expression {
  if (place.kind === 'dereference') return notPlace(convert(place.pointer, type, span));
  const address = place.kind === 'member' ? addressOfPlace(place) : undefined;
  if (address && !address.base) return integer(address.addend, type, span);
  markAddressTaken(place);
  return { kind: 'address', place, type, span };
}

/** What an expression means as an operand: arrays and functions decay, and bit-fields are read. */
export function valueOf(expression: Expression, types: BasicTypes): Expression {
  if (!isPlace(expression)) return expression;
  const { type, span } = expression;
  if (isBitField(expression)) return notPlace(extractBits(expression, unitOf(expression), types));
  if (type.kind === 'array') return addressOf(expression, types.pointerTo(type.element), span);
  if (type.kind === 'function') return addressOf(expression, types.pointerTo(type), span);
  if (type.kind === 'void')
    return afterEffectsOf(expression.kind === 'dereference' ? [expression.pointer] : [], sequence([], undefined, span));
  if (!isComplete(type)) throw new Fault(span, `this value has the incomplete type ${describe(type)}`);
  return expression;
}

export function asTest(value: Expression): Expression {
  if (isScalar(value.type)) return value;
  throw typeFault(value.span, `a test needs a number or a pointer, not ${describe(value.type)}`, value.type);
}

function promotedType(type: IntegerType, types: BasicTypes): IntegerType {
  return type.size < INT.size ? INT : type.precision ? type : types.named(type.name);
}

export function promote(value: Expression, types: BasicTypes): Expression {
  return value.type.kind === 'integer' ? convertIfOther(value, promotedType(value.type, types)) : value;
}

/** Leaves out a conversion that would only drop qualifiers. */
export function convertIfOther(value: Expression, type: Type): Expression {
  const from = value.type;
  if (from === type) return value;
  const isSame = isArithmetic(from) && areCompatibleUnqualified(from, type) && !('enumeration' in from);
  return isSame ? value : convert(value, type);
}

/** The type of the usual arithmetic conversions. */
export function commonType(a: IntegerType | FloatType, b: IntegerType | FloatType, types: BasicTypes): Type {
  if (a === INT && b === INT) return INT;
  if (a.kind === 'float') return b.kind === 'float' && b.size > a.size ? b : a;
  if (b.kind === 'float') return b;
  if (a.precision || b.precision) {
    const [widthOfA, widthOfB] = [a, b].map(({ precision, size }) => precision ?? size * 8);
    return promotedType(widthOfA > widthOfB || (widthOfA === widthOfB && !a.isSigned) ? a : b, types);
  }
  const { integers } = types;
  const ranks = [a, b].map((type) => integers.indexOf(promotedType(type, types)));
  const [lower, higher] = [integers[Math.min(...ranks)], integers[Math.max(...ranks)]];
  return higher.isSigned && !lower.isSigned && higher.size === lower.size ? integers[Math.max(...ranks) + 1] : higher;
}

function isConvertible(from: Type, to: Type): boolean {
  if (from.kind === 'opaque' || to.kind === 'opaque')
    return [from, to].every((type) => type.kind === 'opaque' || isScalar(type));
  if (!isScalar(from) || !isScalar(to)) return false;
  return !(from.kind === 'pointer' && to.kind === 'float') && !(from.kind === 'float' && to.kind === 'pointer');
}

function convertScalar(value: Expression, type: Type, types: BasicTypes): Expression {
  const from = value.type;
  // An integer of another size passes through one as wide as the pointer. GCC extends a pointer by its sign.
  if (from.kind === 'integer' && type.kind === 'pointer' && from.size !== type.size)
    return convert(convert(value, types.ofSize(type.size, from.isSigned)), type);
  if (from.kind === 'pointer' && type.kind === 'integer' && from.size !== type.size && !isBool(type))
    return convert(convert(value, types.difference), type);
  return convertIfOther(value, type);
}

/** As by assignment. GCC only warns of mixing pointers with integers or other pointers. */
export function convertForStore(value: Expression, type: Type, types: BasicTypes): Expression {
  if (isConvertible(value.type, type)) return convertScalar(value, type, types);
  if (type.kind === 'record' && areCompatibleUnqualified(value.type, type)) return value;
  throw typeFault(value.span, `${describe(value.type)} cannot be converted to ${describe(type)}`, value.type, type);
}

export function cast(value: Expression, type: Type, span: Span, types: BasicTypes): Expression {
  if (type.kind === 'void') return convert(value, VOID, span);
  const converted = convertForStore({ ...value, span: isPlace(value) ? value.span : span }, type, types);
  return notPlace(isScalar(type) ? convert(converted, type, span) : converted);
}

/** In bytes, as a `size_t`. */
export function sizeExpression(type: Type, span: Span, types: BasicTypes): Expression {
  if (type.kind !== 'array' || !hasVariableSize(type)) return integer(sizeOf(type), types.size, span);
  const length = type.lengthVariable
    ? reference(type.lengthVariable, span)
    : integer(type.length ?? 0, types.size, span);
  return arithmetic('*', length, sizeExpression(type.element, span, types), span);
}
