import { isVector, textAt, type Rtx } from '../../rtl/rtx';
import type { Located, Span } from '../../source/file';
import type { Reporter } from '../../source/reporter';
import type { Form } from '../expand/forms';

interface Origin {
  /** The head of the form that this was made from. */
  readonly span: Span;
  /** For messages about it, which then say which copy of the form is meant. */
  readonly reporter: Reporter;
}

/** Anything that has an insn code. */
export interface Insn extends Origin {
  readonly kind: 'insn' | 'expand' | 'peephole';
  /** The copy of a form that it was read from, before any subst or predication. */
  readonly form: Form;
  /** Empty for a peephole. */
  readonly name: string;
  readonly pattern: readonly Rtx[];
  readonly condition: string;
  /** The output template, or an expander's C. */
  readonly body: Located;
  readonly attributes: readonly Rtx[];
  /** The other half of a `define_insn_and_split`. */
  readonly split?: Split;
  /** A copy that `define_cond_exec` has made. */
  readonly isPredicated?: boolean;
}

export interface Split extends Origin {
  readonly pattern: readonly Rtx[];
  readonly condition: string;
  readonly replacement: readonly Rtx[];
  readonly preparation: Located;
}

/** Which field holds the constraint, for the two codes that have one. */
export const constraintField = ({ code }: Pick<Rtx, 'code'>): number | undefined =>
  code === 'match_operand' ? 2 : code === 'match_scratch' ? 1 : undefined;

/** True for the codes that introduce an operand, as opposed to repeating one. */
export const isOperand = ({ code }: Pick<Rtx, 'code'>): boolean =>
  code === 'match_operand' || code === 'match_scratch' || code === 'match_operator' || code === 'match_parallel';

export const isDup = ({ code }: Rtx): boolean =>
  code === 'match_dup' || code === 'match_op_dup' || code === 'match_par_dup';

export function countAlternatives(constraint: string): number {
  let alternatives = constraint === '' ? 0 : 1;
  for (let at = constraint.indexOf(','); at >= 0; at = constraint.indexOf(',', at + 1)) alternatives++;
  return alternatives;
}

/** The alternatives of the first operand that has a constraint; 0 if none has. */
export function alternativesOf(pattern: readonly Rtx[], codes: 'all' | 'match_operand' = 'all'): number {
  for (let index = 0; index < pattern.length; index++) {
    const alternatives = alternativesIn(pattern[index], codes);
    if (alternatives > 0) return alternatives;
  }
  return 0;
}

function alternativesIn(node: Rtx, codes: 'all' | 'match_operand'): number {
  const own = constraintField(node);
  if (own !== undefined) return codes === 'all' || node.code === codes ? countAlternatives(textAt(node, own)) : 0;
  let alternatives = 0;
  for (let index = 0; alternatives === 0 && index < node.fields.length; index++) {
    const field = node.fields[index];
    if (typeof field === 'object')
      alternatives = isVector(field) ? alternativesOf(field, codes) : alternativesIn(field, codes);
  }
  return alternatives;
}

const TEMPLATE_LINE = /[ \t\n\v\f\r]*([^\n]*)/y;

/** The lines of a template that starts with `@`. As in GCC, a line break before the closing quote adds an empty one. */
export function templateLines(template: string): string[] {
  const lines: string[] = [];
  for (TEMPLATE_LINE.lastIndex = 1; TEMPLATE_LINE.lastIndex < template.length;)
    lines.push(TEMPLATE_LINE.exec(template)![1].trimEnd());
  return lines;
}
