// Addresses and places, as subscripts and members wherever the types allow.
import { sizeExpression } from '../meaning/conversions';
import { convert } from '../meaning/fold';
import { hasVariableSize, isComplete } from '../meaning/type-rules';
import type { Expression, Place } from '../tree';
import { rangeOf, sizeOf, type Type } from '../types';
import type { Context } from './context';
import { plainInteger } from './literals';
import { atom, cast, infix, prefixed, suffixed, type Text } from './text';
import { fieldType } from './types';

type Offset = Extract<Expression, { kind: 'offset' }>;

/** For where C converts as by assignment, or where only the value matters. */
export function integerValue(context: Context, value: Expression): Text {
  if (value.kind === 'integer' && BigInt.asIntN(31, value.value) === value.value) return plainInteger(value.value);
  if (value.kind !== 'convert' || value.type.kind !== 'integer' || value.operand.type.kind !== 'integer')
    return context.expression(value);
  const [[least, greatest], [low, high]] = [rangeOf(value.type), rangeOf(value.operand.type)];
  return least <= low && high <= greatest ? context.operand(value.operand) : context.expression(value);
}

/** Whether C's `pointer + index` means the same. */
export function stepsByElements(context: Context, { pointer, scale, type, span }: Offset): boolean {
  if (pointer.type.kind !== 'pointer' || !context.isSame(pointer.type, type)) return false;
  const { target } = pointer.type;
  if (!isComplete(target) || target.kind === 'function') return false;
  if (!hasVariableSize(target)) return scale.kind === 'integer' && scale.value === BigInt(sizeOf(target));
  const size = convert(sizeExpression(target, span, context.unit.basics), scale.type);
  return context.expression(size).text === context.expression(scale).text;
}

export function printOffset(context: Context, offset: Offset): Text {
  const { pointer, index, scale, type } = offset;
  if (stepsByElements(context, offset)) return infix(context.expression(pointer), '+', integerValue(context, index));
  const bytes = infix(context.expression(index), '*', context.expression(scale));
  return cast(context.spell(type), infix(cast('char *', context.expression(pointer)), '+', bytes));
}

/** Whether an object of the one type decays to a pointer of the other. */
export function decaysTo(context: Context, object: Type, pointer: Type): boolean {
  const target = object.kind === 'array' ? object.element : object.kind === 'function' ? object : undefined;
  return target !== undefined && context.isSame(context.unit.basics.pointerTo(target), pointer);
}

export function printAddress(context: Context, place: Place, type: Type): Text {
  const object = context.expression(place);
  if (decaysTo(context, place.type, type)) return object;
  return context.converted(prefixed('&', object), context.unit.basics.pointerTo(place.type), type);
}

export function printDereference(context: Context, pointer: Expression, type: Type): Text {
  const wanted = context.unit.basics.pointerTo(type);
  if (pointer.kind === 'offset' && context.isSame(pointer.type, wanted) && stepsByElements(context, pointer))
    return suffixed(context.expression(pointer.pointer), `[${integerValue(context, pointer.index).text}]`);
  return prefixed('*', context.converted(context.expression(pointer), pointer.type, wanted));
}

export function printMember(context: Context, { object, name, offset, type }: Place & { kind: 'member' }): Text {
  const whole = context.expression(object);
  const layout = object.type.kind === 'record' ? object.type.layout : undefined;
  const member = layout?.members?.find(
    (one) => one.offset === offset && (name ? one.name === name : !one.name && context.isSame(one.type, type)),
  );
  if (!layout || !member) {
    const address = infix(cast('char *', prefixed('&', whole)), '+', atom(String(offset)));
    return prefixed('*', cast(context.spell(context.unit.basics.pointerTo(type)), address));
  }
  const field = context.unit.types.fieldName(layout, member);
  const selected = /^\*\w+$/.test(whole.text) ? atom(`${whole.text.slice(1)}->${field}`) : suffixed(whole, `.${field}`);
  return context.viewed(selected, fieldType(member), type);
}
