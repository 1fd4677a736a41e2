// Binary operators by precedence climbing, and those that bind more loosely.
import type { Span } from '../../source/file';
import { assign } from '../meaning/assignments';
import { asTest } from '../meaning/conversions';
import { knownTruth } from '../meaning/fold';
import { after, evaluate, isConstant, notPlace, saved, sequence } from '../meaning/nodes';
import { binary, type BinaryOperator, conditional } from '../meaning/operators';
import type { Expression, Statement } from '../tree';
import { operand } from './constants';
import type { Parser } from './parser';
import { parseUnary } from './unary';

const PRECEDENCE = new Map(
  ['||', '&&', '|', '^', '&', '== !=', '< <= > >=', '<< >>', '+ -', '* / %'].flatMap((operators, index) =>
    operators.split(' ').map((operator) => [operator, index + 1] as const),
  ),
);
const ASSIGNMENTS = new Set('= *= /= %= += -= <<= >>= &= ^= |='.split(' '));

/** After so many operators in a row the value so far is saved, which keeps the tree shallow. */
const MAX_CHAIN = 100;

function parseBinary(p: Parser, least: number): Expression {
  let left = parseUnary(p);
  let first: Statement[] | undefined;
  for (let length = 1; ; length++) {
    const precedence = PRECEDENCE.get(p.token.text);
    if (precedence === undefined || precedence < least) return first ? after(first, left) : left;
    const operator = p.next();
    left = operand(p, left);
    if (length % MAX_CHAIN === 0 && !p.isInStaticInitializer) left = saved(left, (first ??= []));
    const right = operand(p, parseBinary(p, precedence + 1));
    left = binary(operator.text as BinaryOperator, left, right, operator, p.types);
  }
}

/** A chain of these is read in a loop, and joined from its end. */
export function parseConditional(p: Parser): Expression {
  let last = parseBinary(p, 1);
  if (!p.at('?')) return last;
  const arms: { first: Statement[]; test: Expression; yes: Expression; span: Span }[] = [];
  while (p.at('?')) {
    const span = p.next();
    const first: Statement[] = [];
    const value = asTest(operand(p, last));
    const test = p.at(':') && knownTruth(value) === undefined ? saved(value, first) : value;
    arms.push({ first, test, yes: p.at(':') ? test : operand(p, p.nested(parseExpression)), span });
    p.expect(':');
    last = parseBinary(p, 1);
  }
  return arms.reduceRight(
    (no, { first, test, yes, span }) => after(first, conditional(test, yes, no, span, p.types)),
    operand(p, last),
  );
}

export function parseAssignment(p: Parser): Expression {
  const target = parseConditional(p);
  if (!ASSIGNMENTS.has(p.token.text)) return target;
  const operator = p.next();
  return assign(operator.text, target, operand(p, p.nested(parseAssignment)), operator, p.types);
}

export function parseExpression(p: Parser): Expression {
  let value = parseAssignment(p);
  if (!p.at(',')) return value;
  const span = p.token;
  const first: Statement[] = [];
  while (p.accept(',')) {
    if (!isConstant(value)) first.push(evaluate(operand(p, value)));
    value = parseAssignment(p);
  }
  const last = operand(p, value);
  return first.length ? sequence(first, last, span) : notPlace(last);
}
