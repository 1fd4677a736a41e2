/** Gives a file's content, or `undefined` if there is no such file. Throws if it exists but cannot be read. */
export type ReadFile = (path: string) => string | Uint8Array | undefined;

/** A stretch of one file, as offsets into its decoded text. */
export interface Span {
  readonly file: SourceFile;
  readonly start: number;
  readonly end: number;
}

/** Text that a user wrote, perhaps changed by escapes or iterators, and where it stands. */
export interface Located {
  readonly text: string;
  readonly span: Span;
}

function startsOfLines(text: string): number[] {
  const starts = [0];
  for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) starts.push(at + 1);
  return starts;
}

export class SourceFile {
  private lineStarts: number[] | undefined;

  constructor(
    readonly path: string,
    readonly text: string,
    readonly includedAt?: Span,
  ) {}

  span(start: number, end: number): Span {
    return { file: this, start, end };
  }

  /** Lines and columns count from 1. */
  position(offset: number): { line: number; column: number } {
    const starts = (this.lineStarts ??= startsOfLines(this.text));
    let low = 0;
    let high = starts.length - 1;
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (starts[middle] <= offset) low = middle;
      else high = middle - 1;
    }
    return { line: low + 1, column: offset - starts[low] + 1 };
  }
}

/** The place of things that are built in. */
export const NOWHERE: Span = new SourceFile('<built-in>', '').span(0, 0);

/**
 * The place of `length` characters at `offset` in a string. Follows the source while it spells the same text,
 * and otherwise (an iterator made the text) falls back on a search.
 */
export function spanAt({ text, span }: Located, offset: number, length: number): Span {
  const source = span.file.text;
  let at = span.start + (source[span.start] === '"' ? 1 : 0);
  for (let index = 0; at < span.end; index++, at++) {
    while (source.startsWith('\\\n', at)) at += 2;
    if (index === offset && (offset >= text.length || source[at] === text[offset]))
      return span.file.span(at, Math.min(at + length, span.end));
    if (index === offset || source[at] !== text[index]) break;
  }
  return spanOfWord(span, text.slice(offset, offset + length));
}

/** The first place within `span` where `word` stands on its own, or else all of `span`. */
export function spanOfWord(span: Span, word: string): Span {
  const source = span.file.text.slice(span.start, span.end);
  const joins = (at: number): boolean => /^\w\w$/.test(source.slice(Math.max(at - 1, 0), at + 1));
  for (let at = word ? source.indexOf(word) : -1; at >= 0; at = source.indexOf(word, at + 1)) {
    if (!joins(at) && !joins(at + word.length)) return span.file.span(span.start + at, span.start + at + word.length);
  }
  return span;
}
