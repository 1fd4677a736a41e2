// Casts and the prefix operators.
import { Fault } from '../../source/reporter';
import { quote } from '../../source/wording';
import { asPlace, step } from '../meaning/assignments';
import { VOID } from '../meaning/basic-types';
import { isBitField } from '../meaning/bit-fields';
import { addressOf, cast, sizeExpression } from '../meaning/conversions';
import { Refusal } from '../meaning/faults';
import { isUnion } from '../meaning/initial-values';
import { membersOf } from '../meaning/members';
import { after, afterEffectsOf, declareWith, integer, local, reference, wholeOf } from '../meaning/nodes';
import { dereference, prefix } from '../meaning/operators';
import { areCompatibleUnqualified, describe, hasVariableSize, isComplete } from '../meaning/type-rules';
import type { Token } from '../read/token';
import type { Expression, Statement } from '../tree';
import { alignmentOf, type Type } from '../types';
import { inParentheses } from './attributes';
import { operand } from './constants';
import { parseLabelUse } from './labels';
import { startsType } from './names';
import type { Parser } from './parser';
import { parseCompoundLiteral, parsePostfix, parsePrimary } from './primary';

export const parseUnary = (p: Parser): Expression => p.nested(parseCastOrPrefix);

const isAtTypeName = (p: Parser): boolean => p.at('(') && startsType(p, p.peek());

const parseTypeInParentheses = (p: Parser, first: Statement[]): Type =>
  p.collecting(first, () => inParentheses(p, p.grammar.typeName));

function parseCastOrPrefix(p: Parser): Expression {
  const { token, types } = p;
  const { text } = token;
  if (isAtTypeName(p)) return parseCast(p);
  if (!PREFIXES.has(text)) return parsePostfix(p, parsePrimary(p));
  p.next();
  switch (text) {
    case '+':
    case '-':
    case '~':
    case '!':
      return prefix(text, operand(p, parseUnary(p)), token, types);
    case '++':
    case '--':
      return step(text, parseUnary(p), false, token, types);
    case '*':
      return dereference(operand(p, parseUnary(p)), token);
    case '&':
      return takeAddress(p, parseUnary(p), token);
    case '&&':
      return { kind: 'label address', label: parseLabelUse(p, 'address'), type: types.pointerTo(VOID), span: token };
    case 'sizeof':
    case '_Alignof':
      return parseMeasure(p, token);
    case '__extension__':
      return parseUnary(p);
    default:
      throw new Refusal(token, `'${text}', of _Complex numbers,`);
  }
}

const PREFIXES = new Set('+ - ~ ! ++ -- * & && sizeof _Alignof __extension__ __real__ __imag__'.split(' '));

function parseCast(p: Parser): Expression {
  const span = p.token;
  const first: Statement[] = [];
  const type = parseTypeInParentheses(p, first);
  if (p.at('{')) return parsePostfix(p, parseCompoundLiteral(p, type, first));
  const value = operand(p, parseUnary(p));
  if (
    !isUnion(type) ||
    !membersOf(type).some((member) => !member.bits && areCompatibleUnqualified(member.type, value.type))
  )
    return after(first, cast(value, type, span, p.types));
  if (p.isInStaticInitializer) throw new Refusal(span, 'a cast to a union in a static initializer');
  const union = local('', type, span);
  return after([...first, declareWith(union, value)], reference(union, span));
}

function takeAddress(p: Parser, written: Expression, span: Token): Expression {
  if (isBitField(written)) throw new Fault(span, 'a bit-field has no address');
  const place = asPlace(written, "'&'", span);
  const whole = wholeOf(place);
  const binding = whole.kind === 'variable' ? p.lookUp(whole.variable.name) : undefined;
  if (binding?.kind === 'object' && binding.isRegister)
    throw new Fault(span, `${quote(binding.variable.name)} is declared 'register', so it has no address`);
  return addressOf(place, p.types.pointerTo(place.type), span);
}

function parseMeasure(p: Parser, keyword: Token): Expression {
  const first: Statement[] = [];
  const named = isAtTypeName(p) ? parseTypeInParentheses(p, first) : undefined;
  if (named && !p.at('{')) return measure(p, keyword, named, first);
  // Nothing here is worked out, so a compound literal need not be constant.
  const { isInStaticInitializer } = p;
  p.isInStaticInitializer = false;
  let written: Expression;
  try {
    written = named ? parsePostfix(p, parseCompoundLiteral(p, named, first)) : parseUnary(p);
  } finally {
    p.isInStaticInitializer = isInStaticInitializer;
  }
  if (isBitField(written)) throw new Fault(keyword, `'${keyword.text}' cannot be applied to a bit-field`);
  const refusal = p.symbols.entityOf(written)?.refusal;
  if (refusal && !isComplete(written.type)) throw refusal;
  const value = measure(p, keyword, written.type, []);
  if (keyword.text === '_Alignof') return integer(alignmentOfObject(written), p.types.size, keyword);
  return hasVariableSize(written.type) && written.kind === 'dereference'
    ? afterEffectsOf([written.pointer], value)
    : value;
}

function alignmentOfObject(written: Expression): number {
  const natural = alignmentOf(written.type);
  if (written.kind === 'variable') return Math.max(natural, written.variable.alignment);
  if (written.kind !== 'member') return natural;
  return membersOf(written.object.type).find(({ name }) => name === written.name)?.alignment ?? natural;
}

function measure(p: Parser, keyword: Token, type: Type, first: readonly Statement[]): Expression {
  const isSize = keyword.text === 'sizeof';
  if (type.kind !== 'void' && !isComplete(type) && (isSize || type.kind !== 'array'))
    throw new Fault(keyword, `'${keyword.text}' cannot be applied to the incomplete type ${describe(type)}`);
  if (!isSize) return integer(alignmentOf(type), p.types.size, keyword);
  return after(hasVariableSize(type) ? first : [], sizeExpression(type, keyword, p.types));
}
