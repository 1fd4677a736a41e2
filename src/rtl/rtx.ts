import type { Rtl } from '../runtime/rtl';
import { NOWHERE, type Located, type Span } from '../source/file';
import { mapFields } from './map';

/** Where an expression was written, and where each of its fields was. */
export interface Place extends Span {
  readonly items?: readonly Span[];
}

export type Field = Rtx | readonly Rtx[] | string | number | bigint;

/** RTL that was written in a description. It is never changed, so copies of a pattern share what they have in common. */
export interface Rtx extends Rtl {
  readonly fields: readonly Field[];
  readonly place: Place;
}

export const makeRtx = (code: string, fields: readonly Field[], place: Place = NOWHERE, mode = 'VOID'): Rtx => ({
  code,
  mode,
  fields,
  place,
});

export const isVector = (field: Field): field is readonly Rtx[] => Array.isArray(field);
export const isRtx = (field: Field): field is Rtx => typeof field === 'object' && !isVector(field);

export const rtxAt = (rtx: Rtx, index: number): Rtx => rtx.fields[index] as Rtx;
export const vectorAt = (rtx: Rtx, index: number): readonly Rtx[] => rtx.fields[index] as readonly Rtx[];
export const textAt = (rtx: Rtx, index: number): string => rtx.fields[index] as string;
export const numberAt = (rtx: Rtx, index: number): number => rtx.fields[index] as number;
export const spanOfField = (rtx: Rtx, index: number): Span => rtx.place.items?.[index] ?? rtx.place;
export const locatedAt = (rtx: Rtx, index: number): Located => ({
  text: textAt(rtx, index),
  span: spanOfField(rtx, index),
});

/** The span of an expression alone, for a new one whose fields do not line up with its fields. */
export const outline = ({ place: { file, start, end } }: Rtx): Span => file.span(start, end);

export const withField = (rtx: Rtx, index: number, value: Field): Rtx =>
  makeRtx(rtx.code, rtx.fields.with(index, value), rtx.place, rtx.mode);

/** Calls `visit` on an expression and all within it, parents first, left to right. */
export function walk(rtx: Rtx, visit: (node: Rtx, parent: Rtx | undefined) => void, parent?: Rtx): void {
  visit(rtx, parent);
  const { fields } = rtx;
  for (let index = 0; index < fields.length; index++) {
    const field = fields[index];
    if (typeof field !== 'object') continue;
    if (isVector(field)) for (let at = 0; at < field.length; at++) walk(field[at], visit, rtx);
    else walk(field, visit, rtx);
  }
}

/** Replaces each direct subexpression. Gives `rtx` itself if none changes. */
export function mapChildren(
  rtx: Rtx,
  change: (child: Rtx) => Rtx,
  order: 'forwards' | 'vectors backwards' = 'forwards',
): Rtx {
  const fields = mapFields(rtx.fields, change, order === 'forwards');
  return fields === rtx.fields ? rtx : makeRtx(rtx.code, fields, rtx.place, rtx.mode);
}

/** Rebuilds an expression from the leaves up. */
export function rewrite(rtx: Rtx, change: (node: Rtx) => Rtx): Rtx {
  const rebuild = (node: Rtx): Rtx => change(mapChildren(node, rebuild));
  return rebuild(rtx);
}

/** A pattern of several expressions means their `parallel`. */
export const asOneRtx = (pattern: readonly Rtx[]): Rtx =>
  pattern.length === 1 ? pattern[0] : makeRtx('parallel', [pattern], outline(pattern[0]));
