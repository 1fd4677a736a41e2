// Declaring names, and complaining of unknown ones.
import type { Span } from '../../source/file';
import { Fault, note } from '../../source/reporter';
import { quote } from '../../source/wording';
import { UnknownName } from '../meaning/faults';
import { KEYWORDS, QUALIFIERS, STORAGE_CLASSES, type Token, TYPE_WORDS } from '../read/token';
import type { Binding, Parser, Scope } from './parser';

export const redeclaration = (name: Token, first: Span, how = 'is declared twice'): Fault =>
  new Fault(name, `${quote(name.text)} ${how}`, note(first, 'the earlier declaration is here'));

export const redefinition = (what: string, name: Token, first: Span): Fault =>
  new Fault(name, `${what} ${quote(name.text)} is defined twice`, note(first, 'the first definition is here'));

export function bindOnce(p: Parser, name: Token, binding: Binding): void {
  const first = p.scope.names?.get(name.text);
  if (first) throw redeclaration(name, first.span);
  p.bind(name.text, binding);
}

export function* visibleNames(innermost: Scope, wantsTypes: boolean): Iterable<string> {
  for (let scope: Scope | undefined = innermost; scope; scope = scope.outer) {
    for (const [name, { kind }] of scope.names ?? []) if ((kind === 'typedef') === wantsTypes) yield name;
  }
  if (wantsTypes) yield* [...KEYWORDS.values()].filter((word) => TYPE_STARTS.has(word) || DECLARATION_STARTS.has(word));
}

export function unknownName({ scope }: Parser, name: Token, isType = false): Fault {
  const message = isType ? `unknown type ${quote(name.text)}` : `${quote(name.text)} is not declared`;
  return new UnknownName(name, message, name.text, () => visibleNames(scope, isType));
}

const OTHER_TYPE_STARTS = ['struct', 'union', 'enum', 'typeof', '__attribute__', '_Alignas', '__auto_type'];
const TYPE_STARTS = new Set([...TYPE_WORDS, ...QUALIFIERS, ...OTHER_TYPE_STARTS]);
const DECLARATION_STARTS = new Set([...STORAGE_CLASSES, 'inline', '_Noreturn', '_Thread_local', '_Static_assert']);

export const startsType = (p: Parser, token = p.token): boolean =>
  token.kind === 'keyword' ? TYPE_STARTS.has(token.text) : p.isTypedef(token);

export const startsSpecifiers = (p: Parser, token = p.token): boolean =>
  startsType(p, token) || DECLARATION_STARTS.has(token.text);

/** Two names in a row can only be a declaration, and so can an unknown name before a `*`. */
export function isAtUnknownType(p: Parser): boolean {
  if (p.token.kind !== 'name') return false;
  const next = p.peek();
  return (next.kind === 'name' || (next.text === '*' && !p.function)) && !p.lookUp(p.token.text);
}
