// Operations on invariants and inductions that give another, and so are worked out once before the loop.
import { arithmetic, choice, compare, convert, unary } from '../../../c/meaning/fold';
import type { Arithmetic, Expression } from '../../../c/tree';
import type { Span } from '../../../source/file';
import { constantOf, isComparison, isUniform, shiftCountOf } from './lane';
import type { LaneType, Linear, Operator } from './lane';

/** Absent if the result does not change by the same amount in each iteration. */
export function stepOf(operator: Operator, operands: readonly Linear[], type: LaneType): bigint | undefined {
  if (operands.every(isUniform)) return 0n;
  const wrapsEarlier = operands.some((lane) => lane.step !== 0n && lane.wraps && lane.type.size < type.size);
  if (type.kind === 'float' || wrapsEarlier) return undefined;
  const [a, b] = operands;
  switch (operator) {
    case 'convert':
      return a.step;
    case 'neg':
    case 'not':
      return -a.step;
    case '+':
      return a.step + b.step;
    case '-':
      return a.step - b.step;
    case '*': {
      const factor = constantOf(a) ?? constantOf(b);
      return factor === undefined ? undefined : (a.step + b.step) * factor;
    }
    case '<<': {
      const count = shiftCountOf(b, type);
      return count === undefined ? undefined : a.step << count;
    }
    default:
      return undefined;
  }
}

/** `type` is that of the result, or for a comparison that of its operands. */
export function asScalar(operator: Operator, operands: readonly Linear[], type: LaneType, span: Span): Expression {
  const [a, b, c] = operands.map(({ expression }) => convert(expression, type, span));
  if (isComparison(operator)) return unary('-', compare(operator, a, b, span), span);
  if (operator === 'convert') return a;
  if (operator === 'abs') return { kind: 'unary', operator, operand: a, type, span };
  if (operator === 'select') return choice(operands[0].expression, b, c, span);
  if (operator === 'neg' || operator === 'not') return unary(operator === 'neg' ? '-' : '~', a, span);
  return arithmetic(operator as Arithmetic, a, b, span);
}
