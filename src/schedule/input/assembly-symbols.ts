// The labels and constants that a file of assembly defines.
import type { SourceFile, Span } from '../../source/file';
import type { Reporter } from '../../source/reporter';
import { quote } from '../../source/wording';
import type { Statement } from './assembly-statements';
import { NAME } from './assembly-tokens';

const ASSIGNMENT = new RegExp(String.raw`^(?:\.(?:equ|set|eqv|equiv)\s+(${NAME})\s*,|(${NAME})\s*==?)(.*)`, 'is');
const DECLARATION = new RegExp(String.raw`^\.(?:globa?l|extern|weak|l?comm)\s+(${NAME})`);

export const spanOf = (file: SourceFile, { start, text }: Statement): Span => file.span(start, start + text.length);

/** `.equ NAME, VALUE`, `NAME = VALUE` and their like. */
export function assignmentOf(text: string): { name: string; expression: string } | undefined {
  const match = text[0] === '.' || text.includes('=') ? ASSIGNMENT.exec(text) : null;
  return match ? { name: match[1] ?? match[2], expression: match[3] } : undefined;
}

export class Labels {
  /** Every name that the file defines or declares, wherever it does. */
  private readonly names = new Set<string>();
  private readonly first = new Map<string, Statement>();
  private readonly last = new Map<string, Statement>();
  private readonly defined = new Map<string, Statement>();
  /** The preprocessor may keep only one of two definitions. */
  private readonly mayRepeat: boolean;

  constructor(
    statements: readonly Statement[],
    private readonly file: SourceFile,
    private readonly reporter: Reporter,
  ) {
    this.mayRepeat = statements.some(({ kind }) => kind === 'preprocessor');
    for (const statement of statements) {
      const { kind, text } = statement;
      if (kind === 'label') {
        this.names.add(text);
        this.last.set(text, statement);
        if (!this.first.has(text)) this.first.set(text, statement);
      } else if (kind === 'code') {
        const name = assignmentOf(text)?.name ?? DECLARATION.exec(text)?.[1];
        if (name !== undefined) this.names.add(name);
      }
    }
  }

  readonly has = (name: string): boolean => this.names.has(name);

  define(label: Statement): void {
    const first = this.defined.get(label.text);
    if (!first) this.defined.set(label.text, label);
    else if (!/^\d/.test(label.text) && !this.mayRepeat) {
      this.reporter.redefinition('label', label.text, spanOf(this.file, label), spanOf(this.file, first));
    }
  }

  /** `reference` is such as `1b`, and stands at `offset` in the file. */
  checkLocal(reference: string, offset: number): void {
    const name = reference.slice(0, -1);
    const looksBack = reference.endsWith('b');
    const label = (looksBack ? this.first : this.last).get(name);
    if (label && label.start < offset === looksBack) return;
    const message = `there is no label ${quote(`${name}:`)} ${looksBack ? 'before' : 'after'} this line`;
    this.reporter.error(this.file.span(offset, offset + reference.length), message);
  }
}
