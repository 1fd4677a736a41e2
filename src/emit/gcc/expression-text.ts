// A reservation's expression as it shows in the dumps of GCC's scheduler, which tests and tools match.
import { unchain, type Expression, type Operator } from '../../description/pipeline/expression';
import type { Reservation } from '../../description/pipeline/model';
import { WORDS, parseExpression } from '../../description/pipeline/terms';

const SIGNS: Readonly<Record<Operator, string>> = { sequence: ',', choice: '|', together: '+' };

/** The operands that each kind puts in brackets. A sum also has its own, wherever it stands. */
const BRACKETED: Readonly<Record<Operator | 'repeat', readonly Expression['kind'][]>> = {
  sequence: [],
  choice: ['sequence'],
  together: ['sequence', 'choice'],
  repeat: ['sequence', 'choice', 'together'],
};

function textOf(expression: Expression, words: readonly string[]): string {
  if (expression.kind === 'name') return words[expression.word];
  const inner = (operand: Expression): string =>
    BRACKETED[expression.kind].includes(operand.kind) ? `(${textOf(operand, words)})` : textOf(operand, words);
  if (expression.kind === 'repeat') return `${inner(expression.operand)}*${Number(words[expression.word])}`;
  const text = unchain(expression.operands).map(inner).join(SIGNS[expression.kind]);
  return expression.kind === 'together' ? `(${text})` : text;
}

/** By the expression as written, since ports repeat the same few many times. */
export function dumpedExpressions(reservations: readonly Reservation[]): Map<string, string> {
  const texts = new Map<string, string>();
  for (const { expression: text, expressionSpan: span } of reservations)
    if (!texts.has(text)) texts.set(text, textOf(parseExpression({ text, span }), text.match(WORDS)!));
  return texts;
}
