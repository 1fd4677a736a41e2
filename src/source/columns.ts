// Text lined up for a terminal, where a character may take two columns or none.
import { createRequire } from 'node:module';

type Rows = readonly (readonly string[])[];

let measure: typeof import('string-width') | undefined;

/** A tab counts as one column. */
export function widthOf(text: string): number {
  // Up to the combining marks every character takes one column, so few runs have to load the tables.
  if (!/[\u0300-\uffff]/.test(text)) return text.length;
  measure ??= createRequire(__filename)('string-width') as typeof import('string-width');
  // The library knows only the Latin marks. The selector U+FE0F and the joiner U+200D make emoji, and are left to it.
  return measure(text.replaceAll('\t', ' ').replace(/(?![\ufe0f\u200d])[\p{Mn}\p{Me}\p{Cf}]/gu, ''));
}

export const widest = (texts: readonly string[]): number =>
  texts.reduce((most, text) => Math.max(most, widthOf(text)), 0);

export function padTo(text: string, width: number, isRight = false): string {
  const blanks = ' '.repeat(Math.max(width - widthOf(text), 0));
  return isRight ? blanks + text : text + blanks;
}

/** A line for each row. The columns from `firstRight` on are set to the right. */
export function lineUp(rows: Rows, firstRight = Infinity, gap = '  '): string[] {
  const widths: number[] = [];
  for (const row of rows) row.forEach((cell, at) => (widths[at] = Math.max(widths[at] ?? 0, widthOf(cell))));
  return rows.map((row) => row.map((cell, at) => padTo(cell, widths[at], at >= firstRight)).join(gap));
}

/** The first column names the row, and the others are figures. */
export const formatTable = (rows: Rows): string => `${lineUp(rows, 1).join('\n')}\n`;
