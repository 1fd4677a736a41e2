// Dependences between the updates of a reduction, which may run in any order.
import type { Arithmetic, Expression } from '../../c/tree';
import { sizeOf, type Type } from '../../c/types';
import type { Dependence } from '../dependences/dependence';
import { nodesOf, usesOldValue } from '../flow/variables';
import type { Access } from '../model/nest';
import { isLinear } from '../model/quantity';

const COMMUTATIVE: readonly Arithmetic[] = ['+', '*', '&', '|', '^'];

/** Whether working in `type` and storing into `stored` is the same as working in `stored`, but for rounding. */
const computesLike = (type: Type, stored: Type): boolean =>
  type.kind === stored.kind &&
  sizeOf(type) >= sizeOf(stored) &&
  (type.kind === 'float' || (type.kind === 'integer' && type.name !== '_Bool' && !type.precision));

const withoutConversions = (value: Expression, stored: Type): Expression =>
  value.kind === 'convert' && computesLike(value.operand.type, stored) && computesLike(value.type, stored)
    ? withoutConversions(value.operand, stored)
    : value;

/** Whether its statement is `place = place OP other`, and the access is to that place on either side. */
function isUpdate(access: Access): boolean {
  const { code, accesses } = access.statement;
  if (code.kind !== 'expression' || code.expression.kind !== 'assign') return false;
  const { place } = code.expression;
  const value = withoutConversions(code.expression.value, place.type);
  const write = accesses.find((other) => other.isWrite && other.place === place);
  if (!write || value.kind !== 'arithmetic' || !computesLike(place.type, place.type)) return false;
  if (accesses.some((other) => other.isWrite && other !== write)) return false;
  // Updates of places that overlap in part do not commute.
  if (!isLinear(write.offset) || write.offset.content % BigInt(write.size) !== 0n) return false;
  if (write.base.kind === 'unknown' || (value.operator !== '-' && !COMMUTATIVE.includes(value.operator))) return false;
  const isOld = (operand: Expression): boolean =>
    operand.kind === 'old value' ||
    accesses.some(
      (read) =>
        read.place === operand &&
        read.base === write.base &&
        read.size === write.size &&
        read.offset.equals(write.offset),
    );
  const operands = [value.left, value.right].map((operand) => withoutConversions(operand, place.type));
  const at = operands.slice(0, value.operator === '-' ? 1 : 2).findIndex(isOld);
  if (at < 0 || usesOldValue(operands[1 - at])) return false;
  return [place, operands[at]].includes(access.place) && !nodesOf(operands[1 - at]).includes(access.place);
}

/** Floating-point ones commute only if rounding does not matter. */
export function isBetweenUpdates({ source, sink, loops }: Dependence): boolean {
  const { base } = source;
  if (base.kind === 'scalar') return loops.some(({ scalars }) => scalars.get(base.variable)?.kind === 'reduction');
  return source.statement === sink.statement && isUpdate(source) && isUpdate(sink);
}

export const isFloating = ({ source }: Dependence): boolean => source.place.type.kind === 'float';
