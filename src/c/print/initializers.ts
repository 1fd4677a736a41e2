// Values at byte offsets, as an initializer in braces.
import { sizeOf, type Type } from '../types';
import { indented } from './text';
import type { TypePrinter } from './types';

/** Subscripts and the names of members. */
type Path = readonly (number | string)[];

interface Part {
  readonly path: Path;
  readonly type: Type;
  readonly offset: number;
}

/** The outermost part around a byte that `isWanted`. There is none in padding, a bit-field or a union. */
export function partAt(
  whole: Type,
  byte: number,
  types: TypePrinter,
  isWanted: (type: Type) => boolean,
): Part | undefined {
  const path: (number | string)[] = [];
  let [type, offset] = [whole, 0];
  while (!isWanted(type)) {
    if (byte - offset >= sizeOf(type)) return undefined;
    if (type.kind === 'array') {
      const index = Math.floor((byte - offset) / sizeOf(type.element));
      path.push(index);
      [type, offset] = [type.element, offset + index * sizeOf(type.element)];
      continue;
    }
    if (type.kind !== 'record' || type.layout.keyword === 'union') return undefined;
    const within = byte - offset;
    const member = type.layout.members?.find(
      (one) => !one.bits && one.offset <= within && within < one.offset + sizeOf(one.type),
    );
    if (!member) return undefined;
    path.push(types.fieldName(type.layout, member));
    [type, offset] = [member.type, offset + member.offset];
  }
  return { path, type, offset };
}

export interface Initialized {
  readonly path: Path;
  readonly text: string;
}

const WIDTH = 100;

export function inBraces(items: readonly string[]): string {
  const lines: string[] = [];
  for (const item of items) {
    const fits = lines.length > 0 && lines[lines.length - 1].length + item.length < WIDTH;
    lines.push(fits ? `${lines.pop()} ${item},` : `${item},`);
  }
  return lines.length > 1 ? `{\n${indented(lines.join('\n'))}\n}` : `{${items.join(', ')}}`;
}

/** The values are in order of offset. */
export function initializer(values: readonly Initialized[], depth = 0): string {
  if (values.at(0)?.path.length === depth) return values[0].text;
  const groups = new Map<number | string, Initialized[]>();
  for (const value of values) {
    if (!groups.has(value.path[depth])) groups.set(value.path[depth], []);
    groups.get(value.path[depth])!.push(value);
  }
  const designator = (step: number | string): string => {
    if (typeof step === 'string') return `.${step} = `;
    return step === 0 || groups.has(step - 1) ? '' : `[${step}] = `;
  };
  return inBraces([...groups].map(([step, group]) => designator(step) + initializer(group, depth + 1)));
}
