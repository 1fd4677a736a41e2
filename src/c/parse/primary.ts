// Primary expressions, compound literals, and the postfix operators.
import { Fault } from '../../source/reporter';
import { step } from '../meaning/assignments';
import { isBitField } from '../meaning/bit-fields';
import { addressOf } from '../meaning/conversions';
import { Refusal } from '../meaning/faults';
import { selectMember } from '../meaning/members';
import { after, isConstant, local, reference, sequence } from '../meaning/nodes';
import { dereference, subscript } from '../meaning/operators';
import { areCompatible, describe, qualified, unqualified } from '../meaning/type-rules';
import { encodeKeptBytes } from '../../source/decode';
import type { Expression, Statement } from '../tree';
import type { IntegerType, Type } from '../types';
import { inParentheses } from './attributes';
import { isReserved, parseBuiltin, parseCall } from './calls';
import { operand, parseValue } from './constants';
import { initializeLocal, initializeStatic } from './initializers';
import { currentFunction } from './labels';
import { declareImplicitly } from './linkage';
import { unknownName } from './names';
import { numberOf } from './numbers';
import type { Parser } from './parser';
import { characterOf, parseString } from './strings';

const FUNCTION_NAMES = new Set(['__func__', '__FUNCTION__', '__PRETTY_FUNCTION__']);

export function parsePrimary(p: Parser): Expression {
  const { token } = p;
  if (token.kind === 'number') return numberOf(p.next(), p.types);
  if (token.kind === 'name') return parseName(p);
  if (token.kind === 'character') return characterOf(p.next(), p.types);
  if (token.kind === 'string') return parseString(p);
  if (p.accept('_Generic')) return inParentheses(p, parseGeneric);
  if (!p.at('(')) throw p.expected('an expression');
  return inParentheses(p, p.peek().text === '{' ? parseStatementExpression : p.grammar.expression);
}

function parseName(p: Parser): Expression {
  const binding = p.lookUp(p.token.text);
  if (binding?.kind === 'typedef') throw p.expected('an expression');
  const name = p.next();
  if (binding?.kind === 'constant') return { ...binding.value, span: name };
  if (
    isReserved(name) &&
    (!binding || (binding.variable.kind === 'global' && !binding.variable.isDefined && p.at('(')))
  )
    return parseBuiltin(p, name);
  if (binding) return reference(binding.variable, name);
  if (FUNCTION_NAMES.has(name.text)) {
    const element = qualified(p.types.char, { isConst: true }) as IntegerType;
    return p.symbols.string([...encodeKeptBytes(p.function?.name ?? ''), 0], element, name);
  }
  if (!p.at('(')) throw unknownName(p, name);
  return reference(declareImplicitly(p, name), name);
}

function parseStatementExpression(p: Parser): Expression {
  const span = p.token;
  currentFunction(p, 'a statement expression');
  const statements = p.inScope(() => {
    p.raiseBarrier('a statement expression', span);
    return p.grammar.blockItems(p);
  });
  const [first, last] = [statements.slice(0, -1), statements.at(-1)];
  if (last?.kind !== 'expression') return sequence(statements, undefined, span);
  return first.length === 0 && isConstant(last.expression) ? last.expression : sequence(first, last.expression, span);
}

function parseGeneric(p: Parser): Expression {
  const written = p.grammar.assignment(p);
  if (isBitField(written)) throw new Refusal(written.span, "'_Generic' on a bit-field");
  const type = unqualified(operand(p, written).type);
  let chosen: Expression | undefined;
  let fallback: Expression | undefined;
  while (p.accept(',')) {
    const span = p.token;
    const candidate = p.accept('default') ? undefined : p.grammar.typeName(p);
    p.expect(':');
    const value = p.grammar.assignment(p);
    if (!candidate) fallback = value;
    else if (areCompatible(candidate, type)) {
      if (chosen) throw new Fault(span, `two associations of this '_Generic' match ${describe(type)}`);
      chosen = value;
    }
  }
  const result = chosen ?? fallback;
  if (!result) throw new Fault(written.span, `no association of this '_Generic' matches ${describe(type)}`);
  return result;
}

/** `first` saves the array lengths in its type. */
export function parseCompoundLiteral(p: Parser, type: Type, first: Statement[]): Expression {
  const span = p.token;
  if (!p.function || p.isInStaticInitializer) {
    const entity = p.symbols.addPrivate('.Lliteral', type, span);
    entity.isLiteral = true;
    initializeStatic(p, entity);
    return reference(entity.symbol, span);
  }
  const variable = local('', type, span);
  first.push(p.collecting(first, () => initializeLocal(p, variable)));
  return dereference(after(first, addressOf(reference(variable, span), p.types.pointerTo(variable.type), span)), span);
}

export function parsePostfix(p: Parser, primary: Expression): Expression {
  for (let expression = primary; ;) {
    const { token } = p;
    switch (token.text) {
      case '(':
        expression = parseCall(p, expression);
        break;
      case '[':
        expression = subscript(operand(p, expression), (p.next(), parseValue(p)), token, p.types);
        p.expect(']');
        break;
      case '.':
      case '->':
        p.next();
        if (token.text === '->') expression = dereference(operand(p, expression), token);
        expression = selectMember(expression, p.expectName('a member'));
        break;
      case '++':
      case '--':
        expression = step(token.text, expression, true, p.next(), p.types);
        break;
      default:
        return expression;
    }
  }
}
