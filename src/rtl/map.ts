// New RTL from old. What does not change stays the same object.
import type { Rtl, RtlField } from '../runtime/rtl';

type Field<Node> = Node | readonly Node[] | Exclude<RtlField, object>;

export function mapElements<Node>(
  vector: readonly Node[],
  change: (element: Node) => Node,
  isForwards = true,
): readonly Node[] {
  let elements: Node[] | undefined;
  for (let step = 0; step < vector.length; step++) {
    const at = isForwards ? step : vector.length - 1 - step;
    const changed = change(vector[at]);
    if (changed !== vector[at]) (elements ??= vector.slice())[at] = changed;
  }
  return elements ?? vector;
}

/** With each expression in them replaced. `isForwards` is the order within a vector. */
export function mapFields<Node extends Rtl>(
  fields: readonly Field<Node>[],
  change: (child: Node) => Node,
  isForwards = true,
): readonly Field<Node>[] {
  let fresh: Field<Node>[] | undefined;
  for (let index = 0; index < fields.length; index++) {
    const field = fields[index];
    if (typeof field !== 'object') continue;
    const changed = Array.isArray(field) ? mapElements<Node>(field, change, isForwards) : change(field as Node);
    if (changed !== field) (fresh ??= fields.slice())[index] = changed;
  }
  return fresh ?? fields;
}

/** Replaces each direct subexpression. */
export function mapChildren(value: Rtl, change: (child: Rtl) => Rtl): Rtl {
  const fields = mapFields(value.fields, change);
  if (fields === value.fields) return value;
  // Spreading is slow, and few expressions have anything more to keep.
  const hasMore = value.code === 'mem' || value.flags !== undefined || value.remark !== undefined;
  return hasMore ? { ...value, fields } : { code: value.code, mode: value.mode, fields };
}

/** With the very object `old` replaced. */
export function replaced(value: Rtl, old: Rtl, fresh: Rtl): Rtl {
  const within = (part: Rtl): Rtl => (part === old ? fresh : mapChildren(part, within));
  return within(value);
}
