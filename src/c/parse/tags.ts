// The specifiers of structs, unions and enums.
import type { Span } from '../../source/file';
import { Fault } from '../../source/reporter';
import { quote } from '../../source/wording';
import { INT, UNSIGNED } from '../meaning/basic-types';
import { Refusal, typeFault } from '../meaning/faults';
import { integer } from '../meaning/nodes';
import { type Field, layOut, memberPaths } from '../meaning/records';
import { describe, hasVariableSize, isBool, isComplete } from '../meaning/type-rules';
import type { Token } from '../read/token';
import { alignmentOf, type IntegerType, rangeOf, type RecordLayout, sizeOf, type Type } from '../types';
import { parseAttributes, resized } from './attributes';
import { asIntegerConstant, parseIntegerConstant, parseStaticAssertion } from './constants';
import { checkSize, type Declarator, parseDeclarator } from './declarators';
import { bindOnce, redeclaration, redefinition, startsSpecifiers, unknownName } from './names';
import type { Attributes, Parser, Scope, Specifiers, Tag } from './parser';
import { recover } from './recovery';

export function parseTagged(p: Parser): Type {
  const keyword = p.next();
  const attributes = parseAttributes(p);
  const name = p.at('{') ? undefined : p.expectName("a tag or '{'");
  const tag = findTag(p, keyword, name);
  if (!p.at('{')) return tag.type;
  if (name && tag.isDefined) throw redefinition(keyword.text, name, tag.span);
  tag.isDefined = true;
  tag.span = name ?? keyword;
  const { type } = tag;
  p.nested(() =>
    type.kind === 'record' ? parseMembers(p, type.layout, attributes) : parseEnumerators(p, type, attributes),
  );
  return checkSize(type, tag.span);
}

function findTag(p: Parser, { text: keyword }: Token, name: Token | undefined): Tag {
  const isDeclaredHere = p.at('{') || p.at(';');
  for (let scope: Scope | undefined = p.scope; name && scope; scope = isDeclaredHere ? undefined : scope.outer) {
    const tag = scope.tags?.get(name.text);
    if (tag && tag.keyword !== keyword) throw redeclaration(name, tag.span, `was declared with '${tag.keyword}'`);
    if (tag) return tag;
  }
  const type: Type =
    keyword === 'struct' || keyword === 'union'
      ? { kind: 'record', layout: { keyword, tag: name?.text, members: undefined, size: 0, alignment: 1 } }
      : { ...UNSIGNED, enumeration: Symbol(name?.text) };
  const tag = { keyword, type, span: name ?? p.token, isDefined: false };
  if (name) (p.scope.tags ??= new Map()).set(name.text, tag);
  return tag;
}

type PlacedField = Field & { readonly span: Span };

function parseMembers(p: Parser, layout: RecordLayout, attributes: Attributes): void {
  const fields: PlacedField[] = [];
  const open = p.expect('{');
  while (!p.at('}')) {
    if (p.isAtEnd) throw new Fault(open, "this '{' is never closed");
    const { position } = p;
    try {
      if (p.at('_Static_assert')) parseStaticAssertion(p);
      else if (!p.accept(';') && !p.accept('__extension__')) parseMemberDeclaration(p, fields);
    } catch (error) {
      recover(p, error, position, 'record');
    }
  }
  const packLimit = p.packLimits.get(p.position);
  p.next();
  const { isPacked = false, alignment } = parseAttributes(p, attributes);
  layout.isTransparent = attributes.isTransparent;
  checkFields(p, fields, layout);
  layOut(layout, fields, { isPacked, alignment, packLimit }, p.types);
}

function parseMemberDeclaration(p: Parser, fields: PlacedField[]): void {
  const span = p.token;
  if (!startsSpecifiers(p)) throw span.kind === 'name' ? unknownName(p, span, true) : p.expected("a member or '}'");
  const specifiers = p.grammar.specifiers(p);
  const { type, attributes, storage } = specifiers;
  if (storage) throw new Fault(span, `a member cannot be '${storage}'`);
  if (!p.at(';')) {
    do fields.push(parseField(p, specifiers));
    while (p.accept(','));
  } else if (type.kind === 'record' && type.layout.tag === undefined && !p.isTypedef(p.peek(-1)))
    fields.push({ name: undefined, type, width: undefined, alignment: attributes.alignment, isPacked: false, span });
  if (!p.at('}')) p.expect(';');
}

function parseField(p: Parser, specifiers: Specifiers): PlacedField {
  const declarator = parseDeclarator(p, specifiers, p.at(':') ? 'abstract' : 'named');
  const { name, type } = declarator;
  const span = name ?? p.token;
  const width = p.accept(':') ? parseWidth(p, declarator) : undefined;
  const { alignment, isPacked = false } = parseAttributes(p, declarator.attributes);
  if (hasVariableSize(type)) throw new Refusal(span, 'a variable-length array in a struct or union');
  if (type.kind === 'function' || (type.kind !== 'array' && !isComplete(type)))
    throw new Fault(
      span,
      `a member cannot have the ${type.kind === 'function' ? 'function' : 'incomplete'} type ${describe(type)}`,
    );
  return { name: name?.text, type, width, alignment, isPacked, span };
}

function parseWidth(p: Parser, { name, type }: Declarator): number {
  const span = p.token;
  const width = parseIntegerConstant(p, 'the width of a bit-field');
  if (type.kind !== 'integer') throw typeFault(span, `a bit-field cannot have the type ${describe(type)}`, type);
  if (alignmentOf(type) !== type.size) throw new Refusal(span, 'a bit-field of a type with a changed alignment');
  const [least, greatest] = [name ? 1 : 0, isBool(type) ? 1 : sizeOf(type) * 8];
  if (width >= least && width <= greatest) return Number(width);
  throw new Fault(span, `the width of this bit-field must be from ${least} to ${greatest}, not ${width}`);
}

function checkFields(p: Parser, fields: readonly PlacedField[], { keyword }: RecordLayout): void {
  const seen = new Map<string, Span>();
  for (const [index, { name, type, span }] of fields.entries()) {
    if (!isComplete(type) && (keyword === 'union' || index < fields.length - 1))
      p.reporter.error(span, 'only the last member of a struct can be an array without a length');
    for (const each of name ? [name] : type.kind === 'record' ? memberPaths(type.layout).keys() : []) {
      const first = seen.get(each);
      if (first) p.reporter.redefinition('member', each, span, first);
      seen.set(each, first ?? span);
    }
  }
}

function holds(type: IntegerType, value: bigint): boolean {
  const [least, greatest] = rangeOf(type);
  return value >= least && value <= greatest;
}

function parseEnumerators(p: Parser, type: Type, attributes: Attributes): void {
  const wide: [Token, bigint][] = [];
  let [next, least, greatest] = [0n, 0n, 0n];
  let given: Type = INT;
  p.expect('{');
  do {
    if (p.at('}') && p.peek(-1).text === ',') break;
    const name = p.expectName('an enumerator');
    parseAttributes(p);
    if (p.accept('=')) {
      const value = p.grammar.conditional(p);
      next = asIntegerConstant(value, `the value of ${quote(name.text)}`);
      given = holds(INT, next) ? INT : value.type;
    } else if (given.kind === 'integer' && !holds(given, next))
      throw new Fault(name, `the value of ${quote(name.text)} overflows ${describe(given)}`);
    bindOnce(p, name, { kind: 'constant', value: integer(next, given, name), span: name });
    if (!holds(INT, next)) wide.push([name, next]);
    [least, greatest] = [next < least ? next : least, next > greatest ? next : greatest];
    next++;
  } while (p.accept(','));
  p.expect('}');
  parseAttributes(p, attributes);
  const candidates = (attributes.isPacked ? [1, 2, 4, 8] : [4, 8]).map((size) => p.types.ofSize(size, least < 0n));
  const fitting = candidates.find((each) => holds(each, least) && holds(each, greatest)) ?? p.types.ofSize(8, true);
  // In place, since the tag may have been used before its definition.
  Object.assign(type, resized(p, fitting, attributes));
  for (const [name, value] of wide)
    p.bind(name.text, { kind: 'constant', value: integer(value, type, name), span: name });
}
