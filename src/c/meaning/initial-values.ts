// An initializer as a tree of the subobjects that it names, and its flattening to stores.
import type { Expression, Statement, Store } from '../tree';
import { type BitRange, type IntegerType, type Member, sizeOf, type Type } from '../types';
import type { BasicTypes } from './basic-types';
import { arithmetic, convert } from './fold';
import { membersOf } from './members';
import { integer, isPure, saved } from './nodes';
import type { Initial, Symbols } from './symbols';

export function partType(type: Type, index: number): Type {
  return type.kind === 'array' ? type.element : membersOf(type)[index].type;
}

export function partCount(type: Type): number {
  return type.kind === 'array' ? (type.length ?? Infinity) : membersOf(type).length;
}

export const isUnion = (type: Type): boolean => type.kind === 'record' && type.layout.keyword === 'union';

/** Naming a part drops a value of the whole, except the other characters of a string, and a union's other member. */
export function partOf(whole: Initial, type: Type, index: number, symbols: Symbols): Initial {
  const parts = (whole.parts ??= new Map<number, Initial>());
  if (whole.value && type.kind === 'array') {
    const units = symbols.entityOf(whole.value)?.units?.slice(0, type.length) ?? [];
    for (const [at, unit] of units.entries()) parts.set(at, { value: integer(unit, type.element, whole.value.span) });
  }
  whole.value = undefined;
  const part = parts.get(index) ?? {};
  if (isUnion(type)) parts.clear();
  parts.set(index, part);
  return part;
}

/** Of the array that it initializes. */
export function lengthOf({ value, parts }: Initial): number {
  if (value?.type.kind === 'array') return value.type.length ?? 0;
  let length = 0;
  for (const index of parts?.keys() ?? []) length = Math.max(length, index + 1);
  return length;
}

export interface Flattened {
  /** In order of offset, without overlap. */
  readonly stores: readonly Store[];
  readonly size: number;
}

/** What must be worked out before the stores is added to `first`. */
export function flatten(
  root: Initial,
  rootType: Type,
  first: Statement[],
  symbols: Symbols,
  types: BasicTypes,
): Flattened {
  const stores: Store[] = [];
  let size = sizeOf(rootType);

  function addValue(value: Expression, type: Type, offset: number): void {
    const units = type.kind === 'array' && symbols.entityOf(value)?.units?.slice(0, type.length);
    if (!units) stores.push({ offset, value });
    else if (units.length)
      stores.push({ offset, value: symbols.string(units, type.element as IntegerType, value.span) });
  }

  /** Byte by byte, since the units of bit-fields overlap their neighbours. */
  function addBits(given: Expression, { shift, width }: BitRange, offset: number): void {
    const work = types.ofSize(width > 32 ? 8 : 4, false);
    const { span } = given;
    const value = convert(isPure(given) ? given : saved(given, first), work);
    const apply = (operator: '<<' | '>>' | '&', left: Expression, right: number): Expression =>
      arithmetic(operator, left, integer(right, work, span), span);
    for (let done = 0; done < width;) {
      const [at, within] = [offset + ((shift + done) >> 3), (shift + done) & 7];
      const taken = Math.min(8 - within, width - done);
      let piece = apply('<<', apply('&', apply('>>', value, done), (1 << taken) - 1), within);
      if (stores.at(-1)?.offset === at) piece = arithmetic('|', convert(stores.splice(-1)[0].value, work), piece, span);
      stores.push({ offset: at, value: convert(piece, types.ofSize(1, false)) });
      done += taken;
    }
  }

  function visit(initial: Initial, { type, offset, bits }: Omit<Member, 'name'>): void {
    if (type.kind === 'array' && type.length === undefined)
      size = Math.max(size, Math.max(offset, sizeOf(rootType)) + lengthOf(initial) * sizeOf(type.element));
    if (initial.value) return bits ? addBits(initial.value, bits, offset) : addValue(initial.value, type, offset);
    for (const [index, part] of [...(initial.parts ?? [])].sort(([a], [b]) => a - b)) {
      const member =
        type.kind === 'array' ? { type: type.element, offset: index * sizeOf(type.element) } : membersOf(type)[index];
      visit(part, { ...member, offset: offset + member.offset });
    }
  }

  visit(root, { type: rootType, offset: 0 });
  return { stores, size };
}
