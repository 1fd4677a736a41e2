import { Fault } from '../../source/reporter';
import { quote } from '../../source/wording';
import { DOUBLE, FLOAT, INT128, opaqueType } from '../meaning/basic-types';
import { Refusal } from '../meaning/faults';
import { describe, qualified } from '../meaning/type-rules';
import type { Token } from '../read/token';
import { isSigned, sizeOf, type Type } from '../types';
import { parseIntegerConstant } from './constants';
import type { Attributes, Parser } from './parser';

type Flag = {
  [Key in keyof Attributes]-?: Attributes[Key] extends boolean | undefined ? Key : never;
}[keyof Attributes];

const FLAGS = new Map<string, Flag>([
  ['packed', 'isPacked'],
  ['transparent_union', 'isTransparent'],
  ['noreturn', 'isNoReturn'],
  ['weak', 'isWeak'],
  ['used', 'isUsed'],
  ['gnu_inline', 'isGnuInline'],
  ['always_inline', 'isAlwaysInline'],
  ['returns_twice', 'returnsTwice'],
]);

/** These change what a program does. All others are hints or checks, and GCC too ignores those it does not know. */
const REFUSED = new Set(
  `alias cleanup constructor copy destructor ifunc interrupt naked noinit persistent scalar_storage_order section
  symver target_clones weakref`.split(/\s+/),
);

const BIGGEST_ALIGNMENT = 16;
const MAX_ALIGNMENT = 2 ** 28;

const plainName = ({ text }: Token): string => text.replace(/^__(.+)__$/, '$1');

/** Adds any that stand here to `attributes`. */
export function parseAttributes(p: Parser, attributes: Attributes = {}): Attributes {
  while (p.accept('__attribute__')) {
    p.expect('(');
    p.expect('(');
    do {
      if (p.token.kind === 'name' || p.token.kind === 'keyword') parseAttribute(p, attributes);
    } while (p.accept(','));
    p.expect(')');
    p.expect(')');
  }
  return attributes;
}

const STANDARD = new Set(['deprecated', 'fallthrough', 'maybe_unused', 'nodiscard']);

/** Passes any `[[...]]` before a statement or a declaration. The standard ones are all hints. */
export function skipBracketedAttributes(p: Parser): void {
  while (p.at('[') && p.peek().text === '[') {
    p.position += 2;
    while (!p.at(']')) {
      const name = p.expectName('an attribute');
      if (!STANDARD.has(plainName(name))) throw new Refusal(name, `${quote(name.text)} within '[[...]]'`);
      if (p.at('(')) p.skipBalanced();
      p.accept(',');
    }
    p.expect(']');
    p.expect(']');
  }
}

function parseAttribute(p: Parser, attributes: Attributes): void {
  const token = p.next();
  const name = plainName(token);
  const flag = FLAGS.get(name);
  if (flag) attributes[flag] = true;
  if (name === 'aligned') {
    const hasArgument = p.at('(') && p.peek().text !== ')';
    raiseAlignment(attributes, hasArgument ? inParentheses(p, parseAlignment) : BIGGEST_ALIGNMENT);
  } else if (name === 'mode') attributes.mode = inParentheses(p, () => p.expectName('a mode'));
  else if (name === 'vector_size')
    attributes.vectorSize = Number(inParentheses(p, () => parseIntegerConstant(p, 'the size of a vector')));
  else if (REFUSED.has(name)) {
    const refusal = new Refusal(token, `the attribute ${quote(name)}`);
    if (p.function) throw refusal;
    p.reporter.error(token, refusal.message);
  }
  if (p.at('(')) p.skipBalanced();
}

export function inParentheses<T>(p: Parser, rule: (parser: Parser) => T): T {
  p.expect('(');
  const result = rule(p);
  p.expect(')');
  return result;
}

export function parseAlignment(p: Parser): number {
  const span = p.token;
  const value = parseIntegerConstant(p, 'an alignment');
  if (value >= 0n && value <= MAX_ALIGNMENT && !(value & (value - 1n))) return Number(value);
  throw new Fault(span, `an alignment must be a power of two up to 2^28, not ${value}`);
}

export function raiseAlignment(attributes: Attributes, alignment: number): void {
  if (alignment > (attributes.alignment ?? 0)) attributes.alignment = alignment;
}

/** The type as `mode` and `vector_size` change it. */
export function resized(p: Parser, type: Type, { mode, vectorSize }: Attributes): Type {
  const sized = mode ? qualified(typeOfMode(p, type, mode), type) : type;
  if (vectorSize === undefined) return sized;
  const name = `vector of ${vectorSize / sizeOf(sized)} ${describe(sized).slice(1, -1)}`;
  return qualified(opaqueType(name, vectorSize, Math.max(1, Math.min(vectorSize, BIGGEST_ALIGNMENT))), type);
}

function typeOfMode(p: Parser, type: Type, mode: Token): Type {
  const word = p.types.model.pointerSize;
  const name = plainName(mode);
  const sizes = { QI: 1, HI: 2, SI: 4, DI: 8, byte: 1, word, pointer: word, unwind_word: word };
  const size = new Map(Object.entries(sizes)).get(name);
  if (type.kind === 'integer' && size) return p.types.ofSize(size, isSigned(type));
  if (type.kind === 'integer' && name === 'TI') return INT128;
  if (type.kind === 'float' && (name === 'SF' || name === 'DF')) return name === 'SF' ? FLOAT : DOUBLE;
  if (type.kind === 'pointer' && size === word) return type;
  throw new Refusal(mode, `the mode ${quote(name)} for ${describe(type)}`);
}
