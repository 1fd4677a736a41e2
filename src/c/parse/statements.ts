import type { Span } from '../../source/file';
import { Fault, note } from '../../source/reporter';
import { VOID } from '../meaning/basic-types';
import { settleCases } from '../meaning/cases';
import { asTest, convertForStore, promote } from '../meaning/conversions';
import { Refusal, typeFault } from '../meaning/faults';
import { block, evaluate } from '../meaning/nodes';
import { describe } from '../meaning/type-rules';
import { MISPLACED_PRAGMA } from '../read/directives';
import type { Expression, Label, Statement } from '../tree';
import type { IntegerType } from '../types';
import { parseAsm } from './asm';
import { inParentheses, parseAttributes, skipBracketedAttributes } from './attributes';
import { parseIntegerConstant, parseValue } from './constants';
import { parseDeclaration } from './declarations';
import { currentFunction, defineLabel, parseLabelUse, parseLocalLabels, reportEntry } from './labels';
import { isAtUnknownType, startsSpecifiers } from './names';
import type { Enclosing, Parser, SwitchState } from './parser';
import { recover } from './recovery';

/** A longer chain of `else if` is laid flat, with jumps to its end. */
const MAX_NESTED_ARMS = 32;

const newLabel = (): Label => ({ name: '', isAddressTaken: false });

export function parseBlockItems(p: Parser): Statement[] {
  const statements: Statement[] = [];
  const open = p.expect('{');
  p.collecting(statements, () => {
    while (!p.accept('}')) {
      if (p.isAtEnd) throw new Fault(open, "this '{' is never closed");
      const { position } = p;
      try {
        skipBracketedAttributes(p);
        if (p.accept(';') || parseLabel(p, statements)) continue;
        if (p.accept('__label__')) parseLocalLabels(p);
        else if (isAtDeclaration(p)) parseDeclaration(p);
        else statements.push(p.nested(parseUnlabelled));
      } catch (error) {
        recover(p, error, position, 'block');
      }
    }
  });
  return statements;
}

function isAtDeclaration(p: Parser): boolean {
  while (p.at('__extension__') && (p.peek().text === '__extension__' || startsSpecifiers(p, p.peek()))) p.next();
  return startsSpecifiers(p) || isAtUnknownType(p);
}

/** Returns whether there was one. */
function parseLabel(p: Parser, statements: Statement[]): boolean {
  const span = p.token;
  const isNamed = span.kind === 'name' && p.peek().text === ':';
  if (!isNamed && !p.at('case') && !p.at('default')) return false;
  const label = isNamed ? defineLabel(p, p.next()) : parseCase(p);
  p.expect(':');
  if (isNamed) parseAttributes(p);
  statements.push({ kind: 'label', label, span });
  return true;
}

function parseCase(p: Parser): Label {
  const keyword = p.next();
  const state = p.function?.enclosing.switch;
  if (!state) throw new Fault(keyword, `'${keyword.text}' can stand only in a switch`);
  if (p.barrier && p.barrier !== state.barrier) reportEntry(p, keyword, p.barrier);
  const label = newLabel();
  if (keyword.text === 'case') {
    const span = p.token;
    const low = parseIntegerConstant(p, 'a case');
    const high = p.accept('...') ? parseIntegerConstant(p, 'a case') : low;
    state.cases.push({ low, high, label, span });
  } else if (state.fallback)
    p.reporter.error(keyword, "this switch has two 'default' labels", note(state.fallback.span, 'the first is here'));
  else state.fallback = { label, span: keyword };
  return label;
}

/** The body of another statement. */
function parseStatement(p: Parser): Statement {
  const span = p.token;
  const labels: Statement[] = [];
  while (parseLabel(p, labels));
  const statement = p.inScope(() => p.nested(parseUnlabelled));
  return labels.length ? block([...labels, statement], span) : statement;
}

function parseUnlabelled(p: Parser): Statement {
  const span = p.token;
  switch (span.text) {
    case '{':
      return block(
        p.inScope(() => parseBlockItems(p)),
        span,
      );
    case 'if':
      return p.inScope(() => parseIf(p));
    case 'switch':
      return p.inScope(() => parseSwitch(p));
    case 'while':
    case 'do':
    case 'for':
      return p.inScope(() => parseLoop(p));
    case 'asm':
      return parseAsm(p);
    default: {
      const statement = parseSimple(p);
      p.expect(';');
      return statement;
    }
  }
}

/** One that ends in a semicolon, without it. */
function parseSimple(p: Parser): Statement {
  const span = p.token;
  const { text } = span;
  parseAttributes(p);
  if (p.at(';')) return block([], span);
  if (p.accept('return')) return parseReturn(p, span);
  if (p.accept('goto')) return parseGoto(p, span);
  if (text !== 'break' && text !== 'continue') return evaluate(parseValue(p));
  const { mayBreak, mayContinue, isLoopControl } = currentFunction(p, text).enclosing;
  if (isLoopControl) throw new Refusal(span, `'${text}' in the test or step of a loop`);
  if (!(text === 'break' ? mayBreak : mayContinue))
    throw new Fault(span, `'${text}' can stand only in a loop${text === 'break' ? ' or a switch' : ''}`);
  p.next();
  return { kind: text, span };
}

function parseReturn(p: Parser, span: Span): Statement {
  const { result } = currentFunction(p, "'return'");
  const bare: Statement = { kind: 'return', value: undefined, span };
  if (p.at(';')) return bare;
  const value = parseValue(p);
  if (result.kind === 'void') return block([evaluate(value), bare], span);
  return { kind: 'return', value: convertForStore(value, result, p.types), span };
}

function parseGoto(p: Parser, span: Span): Statement {
  if (!p.accept('*')) return { kind: 'goto', label: parseLabelUse(p, 'jump'), span };
  return { kind: 'computed goto', address: convertForStore(parseValue(p), p.types.pointerTo(VOID), p.types), span };
}

const parseTest = (p: Parser): Expression => asTest(parseValue(p));

function parseIf(p: Parser): Statement {
  const arms: { test: Expression; yes: Statement; span: Span }[] = [];
  let hasElse: boolean;
  do {
    arms.push({ span: p.next(), test: inParentheses(p, parseTest), yes: parseStatement(p) });
    hasElse = p.accept('else');
  } while (hasElse && p.at('if'));
  const otherwise = hasElse ? parseStatement(p) : undefined;
  const { span } = arms[0];
  if (arms.length <= MAX_NESTED_ARMS) {
    const [first, ...others] = arms;
    return {
      kind: 'if',
      ...first,
      no: others.reduceRight<Statement | undefined>((no, arm) => ({ kind: 'if', ...arm, no }), otherwise),
    };
  }
  const label = newLabel();
  const flat = arms.map((arm): Statement => ({
    kind: 'if',
    ...arm,
    yes: block([arm.yes, { kind: 'goto', label, span }], span),
    no: undefined,
  }));
  return block([...flat, otherwise ?? block([], span), { kind: 'label', label, span }], span);
}

function within<T>(p: Parser, change: Enclosing, rule: (parser: Parser) => T): T {
  const state = currentFunction(p, 'a statement');
  const { enclosing } = state;
  state.enclosing = { ...enclosing, ...change };
  try {
    return rule(p);
  } finally {
    state.enclosing = enclosing;
  }
}

function parseSwitch(p: Parser): Statement {
  const span = p.next();
  const value = inParentheses(p, parseValue);
  const { type } = value;
  if (type.kind !== 'integer') throw typeFault(value.span, `a switch needs an integer, not ${describe(type)}`, type);
  const index = promote(value, p.types);
  const state: SwitchState = { cases: [], barrier: p.barrier };
  const body = within(p, { switch: state, mayBreak: true }, parseStatement);
  const cases = settleCases(state.cases, type, index.type as IntegerType, p.reporter);
  return { kind: 'switch', index, cases, defaultLabel: state.fallback?.label, body, span };
}

function parseLoop(p: Parser): Statement {
  const requests = p.loopRequests.get(p.position);
  const span = p.next();
  const head = { kind: 'loop', span, ...(requests && { requests }) } as const;
  const control = <T>(rule: (parser: Parser) => T): T => within(p, { isLoopControl: true }, rule);
  const parseBody = (): Statement =>
    within(p, { mayBreak: true, mayContinue: true, isLoopControl: false }, parseStatement);
  if (span.text === 'while') {
    const test = inParentheses(p, () => control(parseTest));
    return { ...head, test, testsFirst: true, step: undefined, body: parseBody() };
  }
  if (span.text === 'do') {
    const body = parseBody();
    for (const misplaced of p.loopRequests.get(p.position) ?? []) p.reporter.error(misplaced.span, MISPLACED_PRAGMA);
    p.expect('while');
    const test = inParentheses(p, () => control(parseTest));
    p.expect(';');
    return { ...head, test, testsFirst: false, step: undefined, body };
  }
  const first: Statement[] = [];
  p.expect('(');
  if (isAtDeclaration(p)) p.collecting(first, () => parseDeclaration(p));
  else {
    if (!p.at(';')) first.push(evaluate(parseValue(p)));
    p.expect(';');
  }
  const test = p.at(';') ? undefined : control(parseTest);
  p.expect(';');
  const step = p.at(')') ? undefined : control(parseValue);
  p.expect(')');
  const loop: Statement = { ...head, test, testsFirst: true, step, body: parseBody() };
  return first.length ? block([...first, loop], span) : loop;
}
