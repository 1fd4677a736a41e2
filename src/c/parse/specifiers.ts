// Declaration specifiers, and type names.
import { Fault } from '../../source/reporter';
import { quote } from '../../source/wording';
import { type BasicTypes, BOOL, DOUBLE, FLOAT, INT, INT128, opaqueType, VOID } from '../meaning/basic-types';
import { isBitField } from '../meaning/bit-fields';
import { valueOf } from '../meaning/conversions';
import { Refusal } from '../meaning/faults';
import { afterEffectsOf, evaluate, isPlace, sequence } from '../meaning/nodes';
import { describe, isVariablyModified, qualified } from '../meaning/type-rules';
import { STORAGE_CLASSES, type Token, TYPE_WORDS } from '../read/token';
import { alignmentOf, type Qualifiers, sizeOf, type Type } from '../types';
import { inParentheses, parseAlignment, parseAttributes, raiseAlignment } from './attributes';
import { parseDeclarator, QUALIFIER_FLAGS } from './declarators';
import { isAtUnknownType, startsType, unknownName } from './names';
import type { Attributes, Parser, Specifiers } from './parser';
import { parseTagged } from './tags';

/** With none of a type, it is `int`. */
export function parseSpecifiers(p: Parser): Specifiers {
  const start = p.token;
  const words: string[] = [];
  const named: Type[] = [];
  const attributes: Attributes = {};
  const qualifiers: Qualifiers = {};
  const flags = new Map<string, Token>();
  let storage: string | undefined;
  for (;;) {
    const { token } = p;
    const { text } = token;
    if (token.kind === 'name') {
      if (words.length || named.length || flags.has('__auto_type')) break;
      if (isAtUnknownType(p)) throw unknownName(p, token, true);
      const binding = p.lookUp(text);
      if (binding?.kind !== 'typedef') break;
      named.push(binding.type);
      p.next();
    } else if (token.kind !== 'keyword') break;
    else if (TYPE_WORDS.has(text)) words.push(p.next().text);
    else if (QUALIFIER_FLAGS.has(text)) Object.assign(qualifiers, QUALIFIER_FLAGS.get(p.next().text));
    else if (STORAGE_CLASSES.has(text)) {
      if (storage) throw new Fault(token, `'${text}' cannot be combined with '${storage}'`);
      storage = p.next().text;
    } else if (text === 'struct' || text === 'union' || text === 'enum') named.push(parseTagged(p));
    else if (text === '__attribute__') parseAttributes(p, attributes);
    else if (p.accept('typeof')) named.push(inParentheses(p, parseTypeOf));
    else if (p.accept('_Alignas')) raiseAlignment(attributes, inParentheses(p, parseAlignmentOrType));
    else if (FLAG_WORDS.has(text)) {
      flags.set(text, p.next());
      if (text === '_Atomic' && p.at('(')) named.push(inParentheses(p, parseTypeName));
    } else break;
  }
  if (named.length + Math.sign(words.length) > 1)
    throw new Fault(start, "this declaration has two types; is a ';' missing?");
  const plain = named.at(0) ?? typeOfWords(words, p.types);
  if (!plain) throw new Fault(start, `${quote(words.join(' '))} is not a type`);
  if (flags.has('_Noreturn')) attributes.isNoReturn = true;
  return {
    type: qualified(flags.has('_Atomic') ? atomic(plain) : plain, qualifiers),
    storage,
    attributes,
    isInline: flags.has('inline'),
    threadLocal: flags.get('_Thread_local'),
    isInferred: flags.has('__auto_type'),
  };
}

const FLAG_WORDS = new Set(['inline', '_Noreturn', '_Thread_local', '_Atomic', '__auto_type', '__extension__']);

const spelled = (type: Type): string => describe(type).slice(1, -1);

function atomic(type: Type): Type {
  const size = sizeOf(type);
  return opaqueType(
    `_Atomic ${spelled(type)}`,
    size,
    Math.max(alignmentOf(type), [2, 4, 8, 16].includes(size) ? size : 1),
  );
}

const INTEGER_WORDS = /^(char|int|(?:int )?(?:short|long|long long))?$/;

function typeOfWords(words: readonly string[], types: BasicTypes): Type | undefined {
  if (words.includes('_Complex')) {
    const others = words.filter((word) => word !== '_Complex');
    const part = others.length ? typeOfWords(others, types) : DOUBLE;
    return part && opaqueType(`_Complex ${spelled(part)}`, 2 * sizeOf(part), alignmentOf(part));
  }
  const signs: string[] = words.filter((word) => word === 'signed' || word === 'unsigned');
  const rest = words
    .filter((word) => !signs.includes(word))
    .sort()
    .join(' ');
  if (signs.length > 1) return undefined;
  if (rest === '__int128') return INT128;
  if (INTEGER_WORDS.test(rest)) {
    const name = rest.replace('int ', '') || INT.name;
    return types.named(signs[0] === 'unsigned' || (signs[0] && name === 'char') ? `${signs[0]} ${name}` : name);
  }
  if (signs.length) return undefined;
  const extended = /^_(?:Float|Decimal)(\d+)(x?)$/.exec(rest);
  if (extended) return opaqueType(rest, (Number(extended[1]) / 8) * (extended[2] ? 2 : 1));
  const others: Partial<Record<string, Type>> = {
    void: VOID,
    _Bool: BOOL,
    float: FLOAT,
    double: DOUBLE,
    'double long': types.longDouble,
  };
  return others[rest];
}

const parseAlignmentOrType = (p: Parser): number => (startsType(p) ? alignmentOf(parseTypeName(p)) : parseAlignment(p));

function parseTypeOf(p: Parser): Type {
  if (startsType(p)) return parseTypeName(p);
  const expression = p.nested(p.grammar.expression);
  const { type, span } = expression;
  if (isBitField(expression)) throw new Fault(span, "'typeof' cannot be applied to a bit-field");
  if (isVariablyModified(type)) {
    if (!p.function) throw new Refusal(span, "'typeof' of a variable-length array outside a function's body");
    const value = isPlace(expression) ? valueOf(expression, p.types) : expression;
    p.pending.push(evaluate(afterEffectsOf([value], sequence([], undefined, span))));
  }
  return type;
}

export function parseTypeName(p: Parser): Type {
  if (!startsType(p)) throw p.token.kind === 'name' ? unknownName(p, p.token, true) : p.expected('a type');
  const span = p.token;
  const specifiers = p.nested(parseSpecifiers);
  if (specifiers.storage) throw new Fault(span, `a type name cannot have '${specifiers.storage}'`);
  const { type, attributes } = parseDeclarator(p, specifiers, 'abstract');
  return attributes.alignment ? { ...type, alignment: attributes.alignment } : type;
}
