// Takes syntax apart, with a fault where it does not have the expected shape.
import type { Span } from '../../source/file';
import { Fault } from '../../source/reporter';
import { quote } from '../../source/wording';
import type { List, Syntax, Text, Word } from './tree';

function describe(syntax: Syntax): string {
  if (syntax.type === 'word') return quote(syntax.text);
  if (syntax.type === 'list') return syntax.head ? quote(`(${syntax.head.text} ...)`) : 'a list';
  return { string: 'a string', block: 'a block in braces', vector: 'a vector' }[syntax.type];
}

export const closingOf = ({ file, end }: Span): Span => file.span(end - 1, end);

export function mismatch(expected: string, found: Syntax | undefined, within: Span): Fault {
  return found
    ? new Fault(found, `expected ${expected}, but found ${describe(found)}`)
    : new Fault(closingOf(within), `expected ${expected} before this '${within.file.text[within.end - 1]}'`);
}

export function asWord(syntax: Syntax | undefined, within: Span, expected = 'a name'): Word {
  if (syntax?.type === 'word') return syntax;
  throw mismatch(expected, syntax, within);
}

export function asVector(syntax: Syntax | undefined, within: Span): readonly Syntax[] {
  if (syntax?.type === 'vector') return syntax.items;
  throw mismatch("a vector in '[' and ']'", syntax, within);
}

/** A string may stand in parentheses. */
export function asText(syntax: Syntax | undefined, within: Span): Text {
  const inner = syntax?.type === 'list' && !syntax.head && syntax.items.length === 1 ? syntax.items[0] : syntax;
  if (inner?.type === 'string' || inner?.type === 'block') return inner;
  throw mismatch('a string', syntax, within);
}

/** `(NAME VALUE)` */
export function asPair(syntax: Syntax, expected: string): [Word, Syntax] {
  if (syntax.type !== 'list' || !syntax.head || syntax.mode || syntax.items.length !== 1) {
    throw mismatch(expected, syntax, syntax);
  }
  return [syntax.head, syntax.items[0]];
}

export function expectAtMost(list: List, fields: number): void {
  const extra = list.items[fields];
  if (!extra) return;
  const takes = fields === 0 ? 'no fields' : `only ${fields} field${fields === 1 ? '' : 's'}`;
  throw new Fault(
    extra,
    `${quote(list.head!.text)} takes ${takes}, but ${describe(extra)} follows; check the parentheses before it`,
  );
}

/**
 * The value of a string or block. It stays C source text: only the escapes that belong to the description language are
 * resolved, and `\t` is still two characters.
 */
export function valueOf({ type, text }: Text): string {
  const body = type === 'string' ? text.slice(1, -1) : text;
  if (!body.includes('\\')) return body;
  return body.replace(/\\([\n\\"';])/g, (_, escaped: string) =>
    escaped === '\n' ? '' : escaped === ';' ? '\\n\\t' : escaped,
  );
}
