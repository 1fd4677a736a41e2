// RTL laid out for reading, as descriptions are written.
import { printRtl } from '../emit/rows';
import { isRtx, isVector, type Field, type Rtx } from '../rtl/rtx';

const WIDTH = 80;

export function layOutRtl(field: Field, column = 0): string {
  if (typeof field !== 'object') return typeof field === 'string' ? `"${field.replace(/["\\]/g, '\\$&')}"` : `${field}`;
  const flat = isVector(field) ? `[${printRtl(field)}]` : printRtl([field]);
  if (column + flat.length <= WIDTH) return flat;
  if (isVector(field)) return `[${stacked(field, column + 1)}]`;
  if (!field.fields.some((inner) => typeof inner === 'object')) return flat;
  const head = printRtl([{ ...field, fields: [] }]).slice(0, -1);
  // Deep in an expression, lining up under the first operand would leave no room.
  const hangs = column + head.length > WIDTH / 3 && field.fields.some(hasOperands);
  const inner = hangs ? column + 2 : column + head.length + 1;
  return `${head}${hangs ? `\n${' '.repeat(inner)}` : ' '}${stacked(field.fields, inner)})`;
}

const hasOperands = (field: Field): boolean => isVector(field) || (isRtx(field) && field.fields.some(isObject));
const isObject = (field: Field): field is Rtx | readonly Rtx[] => typeof field === 'object';

const stacked = (fields: readonly Field[], column: number): string =>
  fields.map((field) => layOutRtl(field, column)).join(`\n${' '.repeat(column)}`);
