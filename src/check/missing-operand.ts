import { constraintField, isDup, type Insn } from '../description/patterns/model';
import { numberAt, spanOfField, textAt, walk } from '../rtl/rtx';
import { spanOfWord } from '../source/file';
import { count, quote } from '../source/wording';
import { operandsTouchedBy } from './c-text';
import type { Subject } from './subject';
import { visibleTemplatesOf } from './templates';

/** A template, a match_dup or a matching constraint names an operand that the insn does not have. */
export function checkOperandReferences({ description, insns }: Subject): void {
  description.insns.forEach((insn, index) => {
    // An expander's C, and a peephole's condition, may make further operands.
    if (insn.kind !== 'insn') return;
    const { operands, output } = insns[index + 1];
    for (const [whole, digits] of visibleTemplatesOf(insn, output)
      .join('\n')
      .matchAll(/%%|%[a-zA-Z]?(\d+)/g)) {
      if (
        Number(digits) >= operands.length &&
        !(output.kind === 'code' && operandsTouchedBy(insn.body.text)(Number(digits)))
      )
        warn(insn, spanOfWord(insn.body.span, whole), quote(whole), digits, operands.length);
    }
    for (const element of insn.pattern) {
      walk(element, (node) => {
        const field = constraintField(node);
        if (isDup(node) && !operands[numberAt(node, 0)])
          warn(insn, spanOfField(node, 0), node.code, numberAt(node, 0), operands.length);
        if (field === undefined) return;
        // Digits within a name, as in `Ump2`, match nothing.
        for (const [digits] of textAt(node, field).matchAll(/(?<![\w{])\d+/g)) {
          if (Number(digits) >= operands.length)
            warn(insn, spanOfField(node, field), 'the constraint', digits, operands.length);
        }
      });
    }
  });
}

function warn({ reporter }: Insn, span: Insn['span'], what: string, operand: string | number, operands: number): void {
  reporter.warning(
    'missing-operand',
    span,
    `${what} names operand ${operand}, but the insn has ${count(operands, 'operand')}`,
  );
}
