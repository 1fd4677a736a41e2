// Bit-fields become shifts and masks on the unit that holds them, so the typed tree has none.
import type { Span } from '../../source/file';
import type { Expression, Place } from '../tree';
import { type BitRange, type IntegerType, isSigned, sizeOf, type Type } from '../types';
import { type BasicTypes, INT } from './basic-types';
import { Refusal } from './faults';
import { arithmetic, convert } from './fold';
import { integer } from './nodes';
import { qualified } from './type-rules';

/** Lives only until it is read or assigned to. Its type is the declared one. */
type BitField = Place & { readonly kind: 'member'; readonly bits: BitRange };

export const isBitField = (expression: Expression): expression is BitField =>
  expression.kind === 'member' && 'bits' in expression;

function unitType({ unit }: BitRange, span: Span): IntegerType {
  if (!unit) throw new Refusal(span, 'a packed bit-field that no one integer holds');
  return unit;
}

export function unitOf({ object, name, offset, bits, type, span }: BitField): Place {
  return { kind: 'member', object, name, offset, type: qualified(unitType(bits, span), type), span };
}

/** An `int` if that holds all its values. */
function valueType({ bits: { width }, type }: BitField, types: BasicTypes): Type {
  if (width < INT.size * 8) return INT;
  const fitting = types.ofSize(width / 8, isSigned(type));
  return width === sizeOf(type) * 8 ? type : width === fitting.size * 8 ? fitting : { ...fitting, precision: width };
}

/** The field's value within a value of its unit. */
export function extractBits(field: BitField, unit: Expression, types: BasicTypes): Expression {
  const { bits, span } = field;
  const work = types.ofSize(Math.max(sizeOf(unit.type), INT.size), isSigned(field.type));
  const shifted = (operator: '<<' | '>>', value: Expression, count: number): Expression =>
    count ? arithmetic(operator, value, integer(count, INT, span), span) : value;
  const spare = work.size * 8 - bits.width;
  const whole = convert(unit, work);
  const value = work.isSigned
    ? shifted('>>', shifted('<<', whole, spare - bits.shift), spare)
    : arithmetic('&', shifted('>>', whole, bits.shift), integer(maskOf(bits), work, span), span);
  return convert(value, valueType(field, types));
}

/** A value of the unit, with the field replaced. */
export function insertBits(
  { bits, span }: BitField,
  unit: Expression,
  value: Expression,
  types: BasicTypes,
): Expression {
  const work = types.ofSize(Math.max(sizeOf(unit.type), INT.size), false);
  const mask = maskOf(bits) << BigInt(bits.shift);
  const masked = (operand: Expression, by: bigint): Expression =>
    arithmetic('&', operand, integer(by, work, span), span);
  const placed = arithmetic('<<', convert(value, work), integer(bits.shift, INT, span), span);
  return convert(arithmetic('|', masked(convert(unit, work), ~mask), masked(placed, mask), span), unit.type);
}

const maskOf = ({ width }: BitRange): bigint => (1n << BigInt(width)) - 1n;
