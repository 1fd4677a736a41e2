// Finishes the form at the cursor with a stand-in letter, and asks the index what kind of name that letter is part of.
import { resolve } from 'node:path';
import { CompletionItemKind, type CompletionItem } from 'vscode-languageserver';
import { tokenize } from '../../description/syntax/lexer';
import type { DescriptionToken } from '../../description/syntax/tree';
import { SourceFile } from '../../source/file';
import { Reporter } from '../../source/reporter';
import type { Document } from '../document';
import { entriesOf } from '../files';
import { ITERATORS, type Kind, type Mention } from '../index/mention';
import { mentionsIn } from '../index/mentions';
import type { Names } from '../index/names';
import { tolerantLists } from '../index/tolerant-tree';
import { BUILT_IN } from './built-in';

const ITEM_KINDS: Readonly<Partial<Record<Kind, CompletionItemKind>>> = {
  directive: CompletionItemKind.Keyword,
  code: CompletionItemKind.Operator,
  predicate: CompletionItemKind.Function,
  attribute: CompletionItemKind.Property,
  value: CompletionItemKind.EnumMember,
  constant: CompletionItemKind.Constant,
  unit: CompletionItemKind.Unit,
  file: CompletionItemKind.File,
};

/** `folders` are those in which the document's includes are looked for. */
export function complete(
  document: Document,
  offset: number,
  names: Names,
  folders: readonly string[],
): CompletionItem[] {
  const placed = document.formAt(offset - 1);
  const mention = placed && mentionBeingTyped(document.text.slice(placed.start, offset));
  if (!mention || mention.isDefinition) return [];

  const typed = mention.name.slice(0, -1);
  const begun = mention.kinds[0] === 'constraint' ? unfinishedConstraint(mention, names) : typed;
  const range = document.range(offset - begun.length, offset);
  const mayNameIterator = mention.kinds[0] === 'iterator attribute' && document.text[offset - typed.length - 1] === '<';
  const items = new Map<string, CompletionItem>();
  for (const kind of mayNameIterator ? [...mention.kinds, ...ITERATORS] : mention.kinds) {
    const labels = kind === 'file' ? filesFor(typed, folders) : namesOf(kind, mention, names);
    for (const label of labels) {
      if (items.has(label)) continue;
      const textEdit = { range, newText: label };
      items.set(label, { label, kind: ITEM_KINDS[kind] ?? CompletionItemKind.Variable, detail: kind, textEdit });
    }
  }
  return [...items.values()];
}

function mentionBeingTyped(before: string): Mention | undefined {
  const finished = `${before}x${/<\w*(?::\w*)?$/.test(before.slice(-200)) ? '>' : ''}`;
  const tokensOf = (text: string): DescriptionToken[] =>
    tokenize(new SourceFile('', text), new Reporter()).at(-1)?.tokens ?? [];
  const unclosed = tokensOf(finished).at(-1)?.text;
  const closer = unclosed === '"' ? '"' : unclosed === '{' ? '}'.repeat(finished.split('{').length) : '';
  return mentionsIn(tolerantLists(tokensOf(finished + closer))).find(({ end }) => end === before.length + 1);
}

/** What follows the last whole constraint of a run. */
function unfinishedConstraint(mention: Mention, names: Names): string {
  const typed = mention.name.slice(0, -1);
  const defined = [...names.ofKind('constraint').keys()];
  const rests = names.split({ ...mention, name: typed }).map(({ start }) => typed.slice(start - mention.start));
  return rests.find((rest) => defined.some((name) => name !== rest && name.startsWith(rest))) ?? '';
}

function namesOf(kind: Kind, { owner }: Mention, names: Names): string[] {
  if (kind === 'value') return names.valuesOf(owner ?? '').map(({ mention }) => mention.name);
  const own = kind === 'mode' ? modesIn(names) : names.ofKind(kind).keys();
  return [...own, ...(BUILT_IN[kind] ?? [])];
}

/** A port declares its modes in C, so they are known here only from the iterators that list them. */
const modesIn = (names: Names): string[] =>
  [...names.ofKind('mode iterator').values()]
    .flatMap(([{ form }]) => form.mentions)
    .flatMap(({ name, kinds }) => (kinds.includes('mode') ? name : []));

function filesFor(typed: string, folders: readonly string[]): string[] {
  const prefix = typed.slice(0, typed.lastIndexOf('/') + 1);
  return folders
    .flatMap((folder) => entriesOf(resolve(folder, prefix)))
    .flatMap((entry) => (entry.isDirectory() ? `${entry.name}/` : entry.name.endsWith('.md') ? entry.name : []))
    .map((name) => prefix + name);
}
