import type { Span } from '../../source/file';
import { Fault } from '../../source/reporter';
import type { Arithmetic, Expression, Place, Statement } from '../tree';
import type { RecordLayout, Type } from '../types';
import { type BasicTypes, INT } from './basic-types';
import { extractBits, insertBits, isBitField, unitOf } from './bit-fields';
import { convertForStore } from './conversions';
import { after, integer, isPlace, isPure, saved, wholeOf } from './nodes';
import { binary } from './operators';
import { describe, innermostElement, isComplete, unqualified } from './type-rules';

export function asPlace(expression: Expression, what: string, span: Span): Place {
  if (isPlace(expression) && isPlace(wholeOf(expression))) return expression;
  throw new Fault(span, `${what} needs an object (an lvalue), but this is only a value`);
}

const hasConstMember = new WeakMap<RecordLayout, boolean>();

function isReadOnly(whole: Type): boolean {
  const type = innermostElement(whole);
  if (type.isConst || type.kind !== 'record') return Boolean(type.isConst);
  const { layout } = type;
  const answer = hasConstMember.get(layout) ?? layout.members?.some((member) => isReadOnly(member.type)) ?? false;
  hasConstMember.set(layout, answer);
  return answer;
}

export function asModifiable(expression: Expression, what: string, span: Span): Place {
  const place = asPlace(expression, what, span);
  const { type } = place;
  if (type.kind === 'array' || type.kind === 'function' || !isComplete(type))
    throw new Fault(span, `${what} cannot change something of type ${describe(type)}`);
  if (isReadOnly(type)) throw new Fault(span, `${what} cannot change a read-only object of type ${describe(type)}`);
  return place;
}

/** Stores what `compute` makes of the old value. */
function update(
  place: Place,
  compute: (old: Expression) => Expression,
  yieldsOld: boolean,
  span: Span,
  types: BasicTypes,
): Expression {
  const target = isBitField(place) ? unitOf(place) : place;
  const type = unqualified(target.type);
  const old: Expression = { kind: 'old value', type, span };
  const assignment = (value: Expression): Expression => ({
    kind: 'assign',
    place: target,
    value,
    yieldsOld,
    type,
    span,
  });
  if (!isBitField(place)) return assignment(convertForStore(compute(old), type, types));
  const value = convertForStore(compute(extractBits(place, old, types)), place.type, types);
  return extractBits(place, assignment(insertBits(place, old, value, types)), types);
}

/** An operand's effects come before the old value is read, for they may change it. */
function withOperand(operand: Expression, use: (operand: Expression) => Expression): Expression {
  const first: Statement[] = [];
  return after(first, use(isPure(operand) ? operand : saved(operand, first)));
}

/** Also of a constant object, as its initializer does. */
export function store(place: Place, value: Expression, span: Span, types: BasicTypes): Expression {
  const assignment = (operand: Expression): Expression => update(place, () => operand, false, span, types);
  return isBitField(place) ? withOperand(convertForStore(value, place.type, types), assignment) : assignment(value);
}

export function assign(
  operator: string,
  target: Expression,
  value: Expression,
  span: Span,
  types: BasicTypes,
): Expression {
  const place = asModifiable(target, `'${operator}'`, span);
  if (operator === '=') return store(place, value, span, types);
  const operation = operator.slice(0, -1) as Arithmetic;
  return withOperand(value, (operand) =>
    update(place, (old) => binary(operation, old, operand, span, types), false, span, types),
  );
}

export function step(
  operator: string,
  target: Expression,
  yieldsOld: boolean,
  span: Span,
  types: BasicTypes,
): Expression {
  const next = (old: Expression): Expression =>
    binary(operator === '++' ? '+' : '-', old, integer(1n, INT, span), span, types);
  return update(asModifiable(target, `'${operator}'`, span), next, yieldsOld, span, types);
}
