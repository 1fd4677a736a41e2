import { intern, perText } from '../../rtl/memo';
import type { Span } from '../../source/file';

interface Lexeme<Type extends string> extends Span {
  readonly type: Type;
  /** As it stands in the source. */
  readonly text: string;
}

export type Word = Lexeme<'word'>;
/** In double quotes, or a block in braces. */
export type Text = Lexeme<'string' | 'block'>;
/** `(` with the code, flags and mode that follow it. */
export type Opening = Lexeme<'opening'>;
export type DescriptionToken = Word | Text | Opening | Lexeme<'bracket' | 'stray'>;

export interface List extends Span {
  readonly type: 'list';
  /** Absent where no word follows the parenthesis, as in `("file")`. */
  readonly head: Word | undefined;
  readonly mode: Word | undefined;
  readonly items: readonly Syntax[];
}

export interface Vector extends Span {
  readonly type: 'vector';
  readonly items: readonly Syntax[];
}

export type Syntax = Word | Text | List | Vector;

const GAP = String.raw`(?:\s|;[^\n]*\n|\/\*(?:[^*]|\*(?!\/))*\*\/)*`;
/** Within angle brackets a word may hold a colon: `<GPI:mode>`. */
export const WORD = String.raw`(?:<[^\s<>()"]*>|[^\s:()[\]"\/;{}])+`;
const opening = (group: (pattern: string) => string): string =>
  String.raw`\((?:${group(GAP)}${group(WORD)}(?:\/[svufjci])*(?:${GAP}:${GAP}${group(WORD)})?)?`;
export const OPENING = opening((pattern) => pattern);
const OPENING_PARTS = new RegExp(opening((pattern) => `(${pattern})`));

const word = (file: Span['file'], start: number, text: string): Word => ({
  type: 'word',
  text,
  file,
  start,
  end: start + text.length,
});

const partsOf = perText((text) => {
  const [, gap = '', head = '', mode = ''] = OPENING_PARTS.exec(text)!;
  return { headOffset: 1 + gap.length, head: intern(head), mode: intern(mode) };
});

export const headOf = ({ text }: Opening): string => partsOf(text).head;

// The actions of grammar/description.ne.

export const isAtom = ({ type }: { type: string }): boolean => type === 'word' || type === 'string' || type === 'block';

export function append(parts: unknown[]): Syntax[] {
  const items = parts[0] as Syntax[];
  items.push(parts[1] as Syntax);
  return items;
}

export function makeList(opening: Span, items: readonly Syntax[], closing: Span): List {
  const { file, start, end, text } = opening as Opening;
  const parts = partsOf(text);
  const head = parts.head ? word(file, start + parts.headOffset, parts.head) : undefined;
  const mode = parts.mode ? word(file, end - parts.mode.length, parts.mode) : undefined;
  return { type: 'list', file, start, end: closing.end, head, mode, items };
}

export function makeVector({ file, start }: Span, items: readonly Syntax[], closing: Span): Vector {
  return { type: 'vector', file, start, end: closing.end, items };
}
