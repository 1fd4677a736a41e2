// Follows line markers, to place each token of the preprocessor's output in the file that the user wrote.
import { SourceFile, type Span } from '../../source/file';

export type OriginalOf = (path: string) => SourceFile | undefined;

/** How far along a line a token is looked for, which keeps long lines linear. */
const REACH = 240;
const MAX_PLACES = 8;
/** So many characters after a token must agree too, to show that an expansion has ended. */
const SEQUEL = 5;
const BLANKS = /(?:[ \t\f\v]+|\/\*.{0,240}?\*\/)*/y;
const WORD = /\w+/y;

/** The preprocessed text under the name and line numbers of a file that cannot be read. */
class MarkedFile extends SourceFile {
  constructor(
    path: string,
    private readonly whole: SourceFile,
    private readonly lineShift: number,
  ) {
    super(path, whole.text);
  }

  override position(offset: number): { line: number; column: number } {
    const { line, column } = this.whole.position(offset);
    return { line: line + this.lineShift, column };
  }
}

interface Original {
  readonly file: SourceFile;
  readonly lineStarts: readonly number[];
}

export class Origins {
  private readonly originals = new Map<string, Original | undefined>();
  private original: Original | undefined;
  private fallback: SourceFile;
  private lineShift = 0;
  /** The start of the original line in hand, and how far it has been matched. */
  private lineStart = -1;
  private cursor = 0;

  constructor(
    private readonly whole: SourceFile,
    private readonly originalOf: OriginalOf,
  ) {
    this.fallback = whole;
  }

  /** The line after `physicalLine` is `line` of `path`. */
  mark(physicalLine: number, line: number, path = this.fallback.path): void {
    if (!this.originals.has(path)) {
      const file = this.originalOf(path);
      const lineStarts = [0, ...Array.from(file?.text.matchAll(/\n/g) ?? [], (match) => match.index + 1)];
      this.originals.set(path, file && { file, lineStarts });
    }
    const original = this.originals.get(path);
    if (original !== this.original) this.lineStart = -1;
    this.original = original;
    this.lineShift = line - physicalLine - 1;
    this.fallback = new MarkedFile(path, this.whole, this.lineShift);
  }

  locate(physicalLine: number, start: number, end: number): Span {
    const lineStart = this.original?.lineStarts[physicalLine + this.lineShift - 1];
    if (!this.original || lineStart === undefined) return this.fallback.span(start, end);
    const { file, lineStarts } = this.original;
    if (lineStart !== this.lineStart) this.lineStart = this.cursor = lineStart;
    const spelling = this.whole.text.slice(start, end);
    if (!file.text.startsWith(spelling, this.cursor)) this.cursor = endOf(BLANKS, file.text, this.cursor);
    if (standsAt(file.text, this.cursor, spelling)) return file.span(this.cursor, (this.cursor += spelling.length));

    // A macro was expanded here. Its arguments can still be found, and so can the place where the texts agree again.
    const lineEnd = (lineStarts[physicalLine + this.lineShift] ?? file.text.length + 1) - 1;
    const ahead = placesOf(file.text, spelling, this.cursor, Math.min(lineEnd, this.cursor + REACH));
    const sequel = ahead.length ? sequelAt(this.whole.text, end) : '';
    const resumed = ahead.find((at) => sequelAt(file.text, at + spelling.length) === sequel);
    if (resumed !== undefined) return file.span(resumed, (this.cursor = resumed + spelling.length));
    if (/^[\w"']/.test(spelling)) {
      const near =
        ahead.at(0) ?? placesOf(file.text, spelling, Math.max(lineStart, this.cursor - REACH), this.cursor).at(-1);
      if (near !== undefined) return file.span(near, near + spelling.length);
    }
    const at = Math.max(lineStart, Math.min(this.cursor, lineEnd - 1));
    return file.span(at, Math.max(endOf(WORD, file.text, at), at + 1));
  }
}

function endOf(pattern: RegExp, text: string, at: number): number {
  pattern.lastIndex = at;
  return pattern.test(text) ? pattern.lastIndex : at;
}

function standsAt(text: string, at: number, spelling: string): boolean {
  const joins = (index: number): boolean => index > 0 && /^\w\w$/.test(text.slice(index - 1, index + 1));
  return text.startsWith(spelling, at) && !joins(at) && !joins(at + spelling.length);
}

function placesOf(text: string, spelling: string, from: number, to: number): number[] {
  const part = text.slice(from, to);
  const places: number[] = [];
  for (let at = part.indexOf(spelling); at >= 0 && places.length < MAX_PLACES; at = part.indexOf(spelling, at + 1)) {
    if (standsAt(text, from + at, spelling)) places.push(from + at);
  }
  return places;
}

/** The next few characters of the line, without blanks. */
function sequelAt(text: string, from: number): string {
  let sequel = '';
  for (let at = from; at < from + REACH && at < text.length && text[at] !== '\n' && sequel.length < SEQUEL; at++) {
    if (text[at] > ' ') sequel += text[at];
  }
  return sequel;
}
