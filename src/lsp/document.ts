import type { Position, Range } from 'vscode-languageserver';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { rejectForeignFile } from '../description/syntax/foreign';
import type { Diagnostic } from '../source/diagnostic';
import { SourceFile } from '../source/file';
import { Reporter } from '../source/reporter';
import { cutIntoForms, syntaxErrorsOf, type PlacedForm } from './index/form';

/** Comments are matched only to be passed over. A path counts before its closing quote is typed. */
const INCLUDE = /;.*|\(\s*include\s*(?:\(\s*)?"([^"\n)]*)/g;

/** One version of one file, with what can be told from it alone. All of that is worked out on first use. */
export class Document {
  private readonly lines: TextDocument;
  private knownForms: readonly PlacedForm[] | undefined;
  private knownIncludes: readonly string[] | undefined;
  private knownErrors: readonly Diagnostic[] | undefined;
  private knownForeign: boolean | undefined;
  private earlier: { text: string; forms: readonly PlacedForm[] } | undefined;

  constructor(
    /** With links followed. */
    readonly path: string,
    /** With `\n` line ends. */
    readonly text: string,
    previous?: Document,
  ) {
    this.lines = TextDocument.create(path, '', 0, text);
    this.earlier = previous?.knownForms ? { text: previous.text, forms: previous.knownForms } : previous?.earlier;
  }

  /** Markdown, or no text at all. */
  get isForeign(): boolean {
    return (this.knownForeign ??= !new Reporter().attempt(
      () => (rejectForeignFile(new SourceFile(this.path, this.text)), true),
    ));
  }

  /** Found without cutting the file into forms, since the search for a root asks this of hundreds of files. */
  get includes(): readonly string[] {
    return (this.knownIncludes ??= Array.from(this.text.matchAll(INCLUDE), (match) => match[1]).filter(Boolean));
  }

  get forms(): readonly PlacedForm[] {
    if (this.isForeign) return [];
    this.knownForms ??= cutIntoForms(this.text, this.earlier);
    this.earlier = undefined;
    return this.knownForms;
  }

  get syntaxErrors(): readonly Diagnostic[] {
    return (this.knownErrors ??= syntaxErrorsOf(new SourceFile(this.path, this.text), this.forms));
  }

  /** The last that starts at or before the offset. */
  formAt(offset: number): PlacedForm | undefined {
    return this.forms.findLast(({ start }) => start <= offset);
  }

  offsetAt(position: Position): number {
    return this.lines.offsetAt(position);
  }

  range(start: number, end: number): Range {
    return { start: this.lines.positionAt(start), end: this.lines.positionAt(end) };
  }
}
