// Calls, and the built-in functions that have a syntax of their own.
import { Fault } from '../../source/reporter';
import { quote } from '../../source/wording';
import { isBitField } from '../meaning/bit-fields';
import { BUILTINS, expandBuiltin } from '../meaning/builtins';
import { call, calledSymbol } from '../meaning/calls';
import { addressOf, convertForStore } from '../meaning/conversions';
import { Refusal } from '../meaning/faults';
import { libraryType } from '../meaning/library';
import { selectMember } from '../meaning/members';
import { integer, isConstant, isPlace, reference, truthValue } from '../meaning/nodes';
import { dereference, subscript } from '../meaning/operators';
import { areCompatible, areCompatibleUnqualified } from '../meaning/type-rules';
import type { Token } from '../read/token';
import type { Expression, Global } from '../tree';
import { sizeOf } from '../types';
import { inParentheses } from './attributes';
import { operand, parseArgument, parseIntegerConstant, parseValue } from './constants';
import { implicitFunction } from './linkage';
import type { Parser } from './parser';

function parseArguments(p: Parser, parseOne = parseArgument): Expression[] {
  const values: Expression[] = [];
  p.expect('(');
  if (p.accept(')')) return values;
  do values.push(parseOne(p));
  while (p.accept(','));
  p.expect(')');
  return values;
}

/** For a built-in function that looks at the argument's type, which a bit-field loses when it is read. */
function parseWholeArgument(p: Parser): Expression {
  const written = p.grammar.assignment(p);
  if (isBitField(written)) throw new Refusal(written.span, 'a bit-field as an argument of this built-in function');
  return operand(p, written);
}

export function parseCall(p: Parser, written: Expression): Expression {
  const name = p.peek(-1);
  const callee = operand(p, written);
  const values = parseArguments(p);
  const symbol = calledSymbol(callee);
  const length = symbol?.name === 'strlen' && values.length === 1 ? literalLength(p, values[0]) : -1;
  if (symbol && length >= 0 && isLibraryFunction(p, symbol)) return integer(length, p.types.size, name);
  const builtin = symbol && BUILTINS.has(symbol.name) && isLibraryFunction(p, symbol) && BUILTINS.get(symbol.name);
  if (builtin && values.length === builtin.arity)
    return expandBuiltin(builtin, { name, values, types: p.types, symbols: p.symbols });
  if (p.function && symbol && p.symbols.entities.get(symbol)?.returnsTwice) p.function.callsReturnsTwice = true;
  return call(callee, values, written.span, p.types);
}

/** It serves as a constant. Negative if this is no narrow string. */
function literalLength(p: Parser, value: Expression): number {
  const entity = value.kind === 'address' ? p.symbols.entityOf(value.place) : undefined;
  return entity?.units && sizeOf(entity.symbol.type) === entity.units.length ? entity.units.indexOf(0) : -1;
}

function isLibraryFunction(p: Parser, { name, type, linkage }: Global): boolean {
  const known = linkage !== 'internal' && libraryType(name, p.types);
  return known ? areCompatible(known, type) || name === 'alloca' : false;
}

export const isReserved = ({ text }: Token): boolean => /^__(?:builtin|sync|atomic)_/.test(text);

/** After its name. */
export function parseBuiltin(p: Parser, name: Token): Expression {
  const { types, symbols } = p;
  const stem = name.text.replace(/^__builtin_/, '');
  const special = SPECIAL_FORMS.get(stem);
  if (special) return inParentheses(p, () => special(p, name));
  const builtin = BUILTINS.get(stem);
  if (builtin && p.at('(')) {
    const values = parseArguments(p, stem.endsWith('_overflow_p') ? parseWholeArgument : parseArgument);
    return expandBuiltin(builtin, { name, values, types, symbols });
  }
  const target = stem === 'trap' ? 'abort' : stem;
  const type = libraryType(target, types);
  if (type) return { ...reference(implicitFunction(p, target, name), name), type };
  if (/^va_(?:start|arg|copy|end)$/.test(stem)) throw new Refusal(name, `reading variadic arguments with '${stem}'`);
  throw new Refusal(name, `the built-in function ${quote(name.text)}`);
}

const SPECIAL_FORMS = new Map<string, (p: Parser, name: Token) => Expression>([
  ['offsetof', parseOffsetOf],
  ['choose_expr', parseChoice],
  ['constant_p', parseIsConstant],
  ['types_compatible_p', parseAreCompatible],
  ['object_size', parseObjectSize],
]);

function parseOffsetOf(p: Parser, span: Token): Expression {
  const { types } = p;
  const whole = dereference(integer(0n, types.pointerTo(p.grammar.typeName(p)), span), span);
  p.expect(',');
  let part = selectMember(whole, p.expectName('a member'));
  while (!p.at(')')) {
    if (p.accept('[')) {
      part = subscript(operand(p, part), parseValue(p), span, types);
      p.expect(']');
    } else {
      p.expect('.');
      part = selectMember(part, p.expectName('a member'));
    }
  }
  if (isBitField(part) || !isPlace(part)) throw new Fault(part.span, 'a bit-field has no offset in bytes');
  return convertForStore(addressOf(part, types.pointerTo(part.type), span), types.size, types);
}

function parseChoice(p: Parser): Expression {
  const test = parseIntegerConstant(p, "the first argument of '__builtin_choose_expr'");
  const [yes, no] = [0, 1].map(() => {
    p.expect(',');
    return p.grammar.assignment(p);
  });
  return test ? yes : no;
}

function parseIsConstant(p: Parser, span: Token): Expression {
  const value = parseArgument(p);
  return truthValue(
    isConstant(value) || (value.kind === 'address' && Boolean(p.symbols.entityOf(value.place)?.units)),
    span,
  );
}

function parseAreCompatible(p: Parser, span: Token): Expression {
  const first = p.grammar.typeName(p);
  p.expect(',');
  return truthValue(areCompatibleUnqualified(first, p.grammar.typeName(p)), span);
}

/** "Not known" is always a right answer. */
function parseObjectSize(p: Parser, span: Token): Expression {
  parseArgument(p);
  p.expect(',');
  return integer(
    parseIntegerConstant(p, "the second argument of '__builtin_object_size'") & 2n ? 0n : -1n,
    p.types.size,
    span,
  );
}
