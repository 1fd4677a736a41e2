// How large a type is with its typedefs written out, which is what comparing or printing it costs.
import type { Type } from '../types';

interface Extent {
  readonly depth: number;
  readonly parts: number;
}

const LEAF: Extent = { depth: 0, parts: 1 };
const known = new WeakMap<object, Extent>();

function innerTypes(type: Type): readonly Type[] {
  switch (type.kind) {
    case 'pointer':
      // Nothing follows a pointer into a record, which may hold that very pointer.
      return type.target.kind === 'record' ? [] : [type.target];
    case 'array':
      return [type.element];
    case 'function':
      return [type.result, ...(type.parameters ?? [])].filter(({ kind }) => kind !== 'record');
    case 'record':
      return type.layout.members?.map((member) => member.type) ?? [];
    default:
      return [];
  }
}

/** A record is known by its name, so it is one part, but it is as deep as its members. */
export function extentOf(type: Type): Extent {
  const key = type.kind === 'record' ? type.layout : type;
  let extent = known.get(key);
  if (extent) return extent;
  const inner = innerTypes(type).map(extentOf);
  if (inner.length === 0) return LEAF;
  extent = {
    depth: 1 + inner.reduce((most, { depth }) => Math.max(most, depth), 0),
    parts: type.kind === 'record' ? 1 : inner.reduce((sum, { parts }) => sum + parts, 1),
  };
  known.set(key, extent);
  return extent;
}
