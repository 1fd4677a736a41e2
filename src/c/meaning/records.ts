// The System V layout of structs and unions, and the finding of their members.
import { alignUp } from '../../common/integers';
import { alignmentOf, type Member, type RecordLayout, sizeOf, type Type } from '../types';
import type { BasicTypes } from './basic-types';

export interface Field {
  readonly name: string | undefined;
  readonly type: Type;
  readonly width: number | undefined;
  /** From an attribute or `_Alignas`. */
  readonly alignment: number | undefined;
  readonly isPacked: boolean;
}

interface LayoutOptions {
  readonly isPacked: boolean;
  readonly alignment: number | undefined;
  /** From `#pragma pack`. */
  readonly packLimit: number | undefined;
}

/** Unnamed bit-fields take up room, but are no members. */
export function layOut(
  layout: RecordLayout,
  fields: readonly Field[],
  options: LayoutOptions,
  types: BasicTypes,
): void {
  const { packLimit = Infinity } = options;
  let end = 0;
  let alignment = options.alignment ?? 1;
  const places = fields.map((field) => {
    const { type, width, name } = field;
    const isPacked = field.isPacked || options.isPacked;
    const natural = alignmentOf(type);
    const asked = Math.max(isPacked && width !== 0 ? 1 : natural, field.alignment ?? 1);
    const wanted = width === 0 ? asked : Math.min(asked, packLimit);
    let start = layout.keyword === 'union' ? 0 : end;
    if (!width) start = alignUp(start, wanted * 8);
    else {
      if (field.alignment) start = alignUp(start, Math.min(field.alignment, packLimit) * 8);
      const straddles = alignUp((start % (natural * 8)) + width, natural * 8) > sizeOf(type) * 8;
      if (straddles && !isPacked && packLimit === Infinity) start = alignUp(start, natural * 8);
    }
    if (width === undefined || name !== undefined || types.model.unnamedBitFieldsAlign) {
      const ofPackedBits = width && packLimit < Infinity ? Math.min(natural, packLimit) : 1;
      alignment = Math.max(alignment, wanted, ofPackedBits);
    }
    end = Math.max(end, start + (width ?? sizeOf(type) * 8));
    return { start, wanted };
  });
  layout.alignment = alignment;
  layout.size = alignUp(end, alignment * 8) / 8;
  layout.members = fields.flatMap(({ name, type, width }, index): Member[] => {
    const { start, wanted } = places[index];
    if (width === undefined) return [{ name, type, offset: start / 8, alignment: wanted }];
    return name === undefined ? [] : [{ name, type, ...placeBits(start, width, layout, types) }];
  });
}

/** The unit is the smallest aligned integer that holds the bits, or else one that is not aligned. */
function placeBits(
  start: number,
  width: number,
  layout: RecordLayout,
  types: BasicTypes,
): Pick<Member, 'offset' | 'bits'> {
  const firstByte = Math.floor(start / 8);
  const sizes = [1, 2, 4, 8];
  const found = [
    ...sizes.map((size) => ({ size, offset: firstByte - (firstByte % size) })),
    ...sizes.map((size) => ({ size, offset: Math.min(firstByte, layout.size - size) })),
  ].find(({ size, offset }) => offset >= 0 && offset + size <= layout.size && (offset + size) * 8 >= start + width);
  const offset = found?.offset ?? firstByte;
  return { offset, bits: { shift: start - offset * 8, width, unit: found && types.ofSize(found.size, false) } };
}

const paths = new WeakMap<readonly Member[], Map<string, readonly number[]>>();

/** For each name, the indices of the members that lead to it: more than one through anonymous members. */
export function memberPaths({ members = [] }: RecordLayout): ReadonlyMap<string, readonly number[]> {
  let known = paths.get(members);
  if (known) return known;
  paths.set(members, (known = new Map<string, readonly number[]>()));
  for (const [index, { name, type }] of members.entries()) {
    if (name !== undefined) known.set(name, [index]);
    else if (type.kind === 'record')
      for (const [inner, path] of memberPaths(type.layout)) known.set(inner, [index, ...path]);
  }
  return known;
}
