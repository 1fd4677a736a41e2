// Document and workspace symbols.
import { SymbolKind, type DocumentSymbol, type SymbolInformation } from 'vscode-languageserver';
import type { Document } from '../document';
import { isPattern, type PlacedForm } from '../index/form';
import type { Kind, Mention } from '../index/mention';

const SYMBOL_KINDS: Readonly<Partial<Record<Kind, SymbolKind>>> = {
  automaton: SymbolKind.Module,
  unit: SymbolKind.Field,
  reservation: SymbolKind.Struct,
  'insn reservation': SymbolKind.Event,
  attribute: SymbolKind.Property,
  value: SymbolKind.EnumMember,
  enum: SymbolKind.Enum,
  constant: SymbolKind.Constant,
  predicate: SymbolKind.Boolean,
  constraint: SymbolKind.Key,
  pattern: SymbolKind.Function,
  subst: SymbolKind.Operator,
  file: SymbolKind.File,
};

const MOST_WORKSPACE_SYMBOLS = 500;

export const outlineOf = (document: Document): DocumentSymbol[] =>
  document.forms.flatMap((placed) => symbolsOf(document, placed));

function symbolsOf(document: Document, { form, start }: PlacedForm): DocumentSymbol[] {
  const { directive, text, length } = form;
  const symbol = (name: string, kind: SymbolKind, from: number, to: number, isWhole: boolean): DocumentSymbol => {
    const selectionRange = document.range(start + from, start + to);
    const range = isWhole ? document.range(start, start + Math.max(length, to)) : selectionRange;
    return { name, detail: directive, kind, range, selectionRange };
  };
  const named = ({ name, kinds, start: from, end }: Mention, isWhole: boolean): DocumentSymbol =>
    symbol(name, SYMBOL_KINDS[kinds[0]] ?? SymbolKind.TypeParameter, from, end, isWhole);

  if (isPattern(form)) {
    // Read off the text, which spares indexing the largest forms.
    const [head, name] = /^\(\s*\w+(?:\s+"([^"\s]+))?/.exec(text) ?? [''];
    return [symbol(name ?? directive, SymbolKind.Function, name ? head.length - name.length : 1, head.length, true)];
  }
  const own = form.mentions.filter(({ isDefinition, kinds }) => isDefinition || kinds[0] === 'file');
  if (own.length === 0)
    return directive === '' ? [] : [symbol(directive, SymbolKind.Object, 1, 1 + directive.length, true)];
  const [first, ...others] = own;
  if (first.kinds[0] !== 'attribute' && first.kinds[0] !== 'enum')
    return own.map((mention) => named(mention, others.length === 0));
  return [{ ...named(first, true), children: others.map((mention) => named(mention, false)) }];
}

export const flattened = (symbols: readonly DocumentSymbol[], uri: string, within?: string): SymbolInformation[] =>
  symbols.flatMap(({ name, kind, range, detail, children = [] }) => [
    { name, kind, location: { uri, range }, containerName: within ?? detail },
    ...flattened(children, uri, name),
  ]);

/** Those whose names hold the query, in any case; the closest first. */
export function searchSymbols(symbols: readonly SymbolInformation[], query: string): SymbolInformation[] {
  const wanted = query.toLowerCase();
  const found = symbols.filter(
    ({ name, containerName }) => name !== containerName && name.toLowerCase().includes(wanted),
  );
  return (query === '' ? found : found.sort((a, b) => a.name.length - b.name.length)).slice(0, MOST_WORKSPACE_SYMBOLS);
}
