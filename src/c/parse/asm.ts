// The syntax of inline assembly. What its constraints mean is the backend's business.
import { Fault } from '../../source/reporter';
import { asModifiable } from '../meaning/assignments';
import { isBitField } from '../meaning/bit-fields';
import { Refusal } from '../meaning/faults';
import { isPlace, markAddressTaken } from '../meaning/nodes';
import type { Asm, AsmOperand, AsmText, Expression, Statement } from '../tree';
import { isScalar } from '../types';
import { inParentheses } from './attributes';
import { operand } from './constants';
import { parseLabelUse } from './labels';
import type { Parser } from './parser';
import { parseText } from './strings';

/** These alternatives may be met by something other than memory on every target. */
const ALLOWS_REGISTER = /[rgX\d[]/;
/** The generic letters of memory, and those that targets use for it by custom. */
const ALLOWS_MEMORY = /[moV<>AQ]|U[a-z]/;

export function parseAsm(p: Parser): Statement {
  const span = p.next();
  const qualifiers = new Set<string>();
  while (p.at('volatile') || p.at('inline') || p.at('goto')) qualifiers.add(p.next().text);
  p.expect('(');
  const template = parseText(p);
  const isBasic = !p.at(':');
  const outputs = parseSection(p, () => parseOperand(p, true));
  const inputs = parseSection(p, () => parseOperand(p, false));
  const clobbers = parseSection(p, parseText);
  if (p.at(':') && !qualifiers.has('goto')) throw new Fault(p.token, "only 'asm goto' can have labels");
  const labels: Asm['labels'] = parseSection(p, () => ({ span: p.token, label: parseLabelUse(p, 'jump') }));
  if (qualifiers.has('goto') && labels.length === 0) throw p.expected("the labels of 'asm goto'");
  p.expect(')');
  p.expect(';');
  const isVolatile = qualifiers.has('volatile') || qualifiers.has('goto') || outputs.length === 0;
  return { kind: 'asm', template, isBasic, isVolatile, outputs, inputs, clobbers, labels, span };
}

function parseSection<T>(p: Parser, parseItem: (parser: Parser) => T): T[] {
  const items: T[] = [];
  if (!p.accept(':') || p.at(':') || p.at(')')) return items;
  do items.push(parseItem(p));
  while (p.accept(','));
  return items;
}

function parseOperand(p: Parser, isOutput: boolean): AsmOperand {
  let name: AsmText | undefined;
  if (p.accept('[')) {
    const span = p.expectName();
    name = { text: span.text, span };
    p.expect(']');
  }
  const constraint = parseText(p);
  const written = inParentheses(p, p.grammar.expression);
  const needsMemory = ALLOWS_MEMORY.test(constraint.text) && !ALLOWS_REGISTER.test(constraint.text);
  if (isBitField(written) && (isOutput || needsMemory))
    throw new Refusal(written.span, 'a bit-field as such an operand of asm');
  if (needsMemory) markAddressTaken(written);
  return {
    name,
    constraint,
    value: isOutput ? asOutput(written) : needsMemory && isPlace(written) ? written : operand(p, written),
  };
}

/** An array is allowed, to tell which memory is written. */
function asOutput(written: Expression): Expression {
  const isArray = isPlace(written) && written.type.kind === 'array';
  if (!isScalar(written.type)) markAddressTaken(written);
  return isArray ? written : asModifiable(written, 'an output of asm', written.span);
}
