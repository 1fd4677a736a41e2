import { tokenize } from '../../description/syntax/lexer';
import { parseChunk } from '../../description/syntax/parser';
import type { List } from '../../description/syntax/tree';
import type { Diagnostic } from '../../source/diagnostic';
import { SourceFile } from '../../source/file';
import { Reporter } from '../../source/reporter';
import type { Mention } from './mention';
import { mentionsIn } from './mentions';
import { isBalanced, tolerantLists } from './tolerant-tree';

/** A top-level form. Its offsets count from its own start, so it outlasts the edits around it. */
export class Form {
  private known: readonly Mention[] | undefined;

  constructor(
    /** Empty for what precedes a file's first directive. */
    readonly directive: string,
    /** Up to the next form. */
    readonly text: string,
    /** Without the comments that follow it. */
    readonly length: number,
    readonly isBalanced: boolean,
  ) {}

  get mentions(): readonly Mention[] {
    return (this.known ??= mentionsIn(this.lists()));
  }

  /** More than one if some list that follows has no directive. */
  lists(): List[] {
    return tokenize(new SourceFile('', this.text), new Reporter()).flatMap(({ tokens }) => tolerantLists(tokens));
  }
}

/** These are most of a description's text, and define nothing that other forms name. */
const PATTERNS = /^define_(insn|insn_and_\w+|expand|split|peephole2?)$/;

export const isPattern = ({ directive }: Pick<Form, 'directive'>): boolean => PATTERNS.test(directive);

export interface PlacedForm {
  readonly form: Form;
  readonly start: number;
}

function formsOf(text: string, from: number, to: number): PlacedForm[] {
  const chunks = tokenize(new SourceFile('', text), new Reporter(), from, to);
  return chunks.map(({ directive, tokens }, index) => {
    const { start } = tokens[0];
    const end = index + 1 < chunks.length ? chunks[index + 1].tokens[0].start : to;
    const isWhole = isBalanced(tokens);
    const length = isWhole ? tokens.at(-1)!.end - start : text.slice(start, end).trimEnd().length;
    return { form: new Form(directive, text.slice(start, end), length, isWhole), start };
  });
}

/** Cuts a text into forms. Given those of an earlier version, it reads only around the change. */
export function cutIntoForms(text: string, earlier?: { text: string; forms: readonly PlacedForm[] }): PlacedForm[] {
  if (!earlier) return formsOf(text, 0, text.length);
  const { forms } = earlier;
  const growth = text.length - earlier.text.length;
  const stays = ({ form, start }: PlacedForm, shift: number): boolean =>
    form.isBalanced && text.slice(start + shift, start + shift + form.text.length) === form.text;
  let first = 0;
  if (forms.length > 0 && text.startsWith(earlier.text.slice(0, forms[0].start)))
    while (first < forms.length && stays(forms[first], 0)) first++;
  // The form before the change may now go on.
  first = Math.max(first - 1, 0);
  const from = first > 0 ? forms[first].start : 0;
  let next = forms.length;
  while (next > first && forms[next - 1].start + growth >= from && stays(forms[next - 1], growth)) next--;
  const toTheEnd = (): PlacedForm[] => [...forms.slice(0, first), ...formsOf(text, from, text.length)];
  if (next === forms.length) return toTheEnd();

  // The rest is unchanged if its first form is found again where it belongs.
  const resumed = forms[next].start + growth;
  const middle = formsOf(text, from, resumed + forms[next].form.text.length);
  if (middle.at(-1)?.start !== resumed) return toTheEnd();
  const rest = forms.slice(next).map(({ form, start }) => ({ form, start: start + growth }));
  return [...forms.slice(0, first), ...middle.slice(0, -1), ...rest];
}

const MOST_SYNTAX_ERRORS = 100;

/** What the full reading will say of these forms' brackets and quotes. */
export function syntaxErrorsOf(file: SourceFile, forms: readonly PlacedForm[]): Diagnostic[] {
  const reporter = new Reporter();
  const faulty = forms.filter(({ form }) => !form.isBalanced);
  for (const { form, start } of faulty.slice(0, MOST_SYNTAX_ERRORS)) {
    parseChunk(tokenize(file, new Reporter(), start, start + form.text.length)[0], reporter);
  }
  return reporter.finish();
}
