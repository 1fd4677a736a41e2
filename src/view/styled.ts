// Text for a terminal, whose length is known before its colours are put in.
import { widthOf } from '../source/columns';

export interface Styled {
  readonly text: string;
  /** The parameters of a Select Graphic Rendition sequence. */
  readonly style?: string;
}
export type Line = readonly Styled[];

export const BOLD = '1';
export const DIM = '2';
export const RED = '31';
export const GREEN = '32';

export const styled = (text: string, style?: string): Styled => ({ text, style });

export const lengthOf = (line: Line): number => line.reduce((length, { text }) => length + widthOf(text), 0);

export const padded = (line: Line, width: number): Line => [
  ...line,
  styled(' '.repeat(Math.max(width - lengthOf(line), 0))),
];

/** Breaks at spaces, and indents the lines after the first. A word that is too long is left whole. */
export function wrapped(line: Line, width: number, indent: number): Line[] {
  if (lengthOf(line) <= width) return [line];
  const words: Styled[][] = [[]];
  for (const { text, style } of line) {
    for (const part of text.split(/(?= )/)) {
      if (part.startsWith(' ')) words.push([]);
      words.at(-1)!.push(styled(part, style));
    }
  }
  const lines: Styled[][] = [[]];
  for (const word of words) {
    const length = lengthOf(lines.at(-1)!);
    if (length <= indent || length + lengthOf(word) <= width) lines.at(-1)!.push(...word);
    else lines.push([styled(' '.repeat(indent)), styled(word[0].text.trimStart(), word[0].style), ...word.slice(1)]);
  }
  return lines;
}

export const textOf = (line: Line, colour: boolean): string =>
  line
    .map(({ text, style }) => (colour && style && text.trim() ? `\x1b[${style}m${text}\x1b[0m` : text))
    .join('')
    .trimEnd();
