// Address constants: what the assembler and the linker can work out.
import type { Expression, Global, Label } from '../tree';
import { isScalar, sizeOf } from '../types';

interface ConstantAddress {
  /** Absent for a plain number. */
  readonly base: Global | Label | undefined;
  readonly addend: bigint;
}

const MAX_DEPTH = 100;

const moved = (address: ConstantAddress | undefined, by: bigint): ConstantAddress | undefined =>
  address && { base: address.base, addend: address.addend + by };

/** Of a pointer, or of an integer as wide as one. */
export function constantAddress(value: Expression, depth = MAX_DEPTH): ConstantAddress | undefined {
  if (depth === 0) return undefined;
  switch (value.kind) {
    case 'integer':
      return { base: undefined, addend: value.value };
    case 'label address':
      return { base: value.label, addend: 0n };
    case 'address':
      return addressOfPlace(value.place, depth - 1);
    case 'convert': {
      const keepsBits = isScalar(value.type) && value.type.kind !== 'float';
      const { operand } = value;
      return keepsBits && sizeOf(value.type) === sizeOf(operand.type) ? constantAddress(operand, depth - 1) : undefined;
    }
    case 'offset':
      if (value.index.kind !== 'integer' || value.scale.kind !== 'integer') return undefined;
      return moved(constantAddress(value.pointer, depth - 1), value.index.value * value.scale.value);
    case 'arithmetic': {
      const { operator, left, right } = value;
      if (operator === '+' && left.kind === 'integer') return moved(constantAddress(right, depth - 1), left.value);
      if ((operator !== '+' && operator !== '-') || right.kind !== 'integer') return undefined;
      return moved(constantAddress(left, depth - 1), operator === '+' ? right.value : -right.value);
    }
    default:
      return undefined;
  }
}

export function addressOfPlace(place: Expression, depth = MAX_DEPTH): ConstantAddress | undefined {
  if (depth === 0) return undefined;
  if (place.kind === 'member') return moved(addressOfPlace(place.object, depth - 1), BigInt(place.offset));
  if (place.kind === 'dereference') return constantAddress(place.pointer, depth - 1);
  return place.kind === 'variable' && place.variable.kind === 'global'
    ? { base: place.variable, addend: 0n }
    : undefined;
}

/** How far the first lies past the second, if both are in one object. */
export function constantDistance(left: Expression, right: Expression): bigint | undefined {
  const to = constantAddress(left);
  const from = to?.base && constantAddress(right);
  if (!to || !from || to.base !== from.base) return undefined;
  return BigInt.asIntN(sizeOf(left.type) * 8, to.addend - from.addend);
}

export function isNeverNull(pointer: Expression): boolean {
  const address = pointer.type.kind === 'pointer' ? constantAddress(pointer) : undefined;
  if (!address?.base || address.addend < 0n || address.addend >= 1n << 31n) return false;
  return !('linkage' in address.base) || address.base.linkage !== 'weak';
}
