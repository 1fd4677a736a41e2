import { isDup, isOperand, type Split } from '../description/patterns/model';
import { numberAt, walk, type Rtx } from '../rtl/rtx';
import { operandsTouchedBy, withoutComments } from './c-text';
import type { Subject } from './subject';

type Builder = Omit<Split, 'pattern' | 'span'>;

/** The C leaves by one of these at its end, so the RTL after it is never built. */
const NEVER_FALLS_THROUGH = /\b(?:DONE|FAIL|gcc_unreachable\s*\(\s*\))[\s;}]*$/;

/** A split, a peephole2 or an expander builds RTL from an operand that neither its pattern nor its C gives a value. */
export function checkOperandsSet({ description: { insns, splits, peephole2s } }: Subject): void {
  for (const split of [...splits, ...peephole2s]) {
    const matched = operandsIn(split.pattern);
    checkReplacement(split, (operand) => matched.has(operand));
  }
  for (const { kind, pattern, condition, body, reporter } of insns) {
    if (kind !== 'expand') continue;
    // The caller passes every operand up to the last that the pattern declares.
    const last = Math.max(-1, ...operandsIn(pattern));
    checkReplacement({ replacement: pattern, condition, preparation: body, reporter }, (one) => one <= last);
  }
}

function operandsIn(pattern: readonly Rtx[]): Set<number> {
  const numbers = new Set<number>();
  for (const element of pattern) walk(element, (node) => isOperand(node) && numbers.add(numberAt(node, 0)));
  return numbers;
}

function checkReplacement(split: Builder, isGiven: (operand: number) => boolean): void {
  let maySet: ((operand: number) => boolean) | undefined;
  for (const element of split.replacement) {
    walk(element, (node) => {
      if (!isDup(node) || isGiven(numberAt(node, 0))) return;
      const operand = numberAt(node, 0);
      if ((maySet ??= settingsOf(split))(operand)) return;
      const message = `${node.code} ${operand} has no value: the pattern has no such operand, and the C does not set operands[${operand}]`;
      split.reporter.warning('unset-operand', node.place, message);
    });
  }
}

function settingsOf({ condition, preparation }: Builder): (operand: number) => boolean {
  const code = withoutComments(preparation.text).replace(/^[ \t]*#.*/gm, '');
  return NEVER_FALLS_THROUGH.test(code.slice(-200)) ? () => true : operandsTouchedBy(`${condition}\n${code}`);
}
