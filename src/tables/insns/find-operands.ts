// Finds the operands of a pattern, and the faults in their numbers.
import { LIMITS } from '../../description/limits';
import { isDup, isOperand, type Insn } from '../../description/patterns/model';
import { isVector, numberAt, spanOfField, type Rtx } from '../../rtl/rtx';
import { note, type Reporter } from '../../source/reporter';

/** The operands of a pattern, by number. */
export interface Found {
  readonly nodes: (Rtx | undefined)[];
  readonly strictLow: boolean[];
  dups: number;
}

export function findOperands(node: Rtx, isStrictLow: boolean, found: Found, reporter: Reporter): void {
  const { code, fields } = node;
  if (isOperand(node)) addOperand(node, isStrictLow && code === 'match_operand', found, reporter);
  else if (isDup(node)) found.dups++;
  if (code === 'match_operand') return;
  for (let index = 0; index < fields.length; index++) {
    const field = fields[index];
    if (typeof field !== 'object') continue;
    if (isVector(field)) for (let at = 0; at < field.length; at++) findOperands(field[at], false, found, reporter);
    else findOperands(field, code === 'strict_low_part', found, reporter);
  }
}

function addOperand(node: Rtx, isStrictLow: boolean, { nodes, strictLow }: Found, reporter: Reporter): void {
  const number = numberAt(node, 0);
  if (number < 0 || number >= LIMITS.operands) {
    const message = `operand number ${number} is outside the range from 0 to ${LIMITS.operands - 1}`;
    return reporter.error(spanOfField(node, 0), message);
  }
  while (nodes.length <= number) {
    nodes.push(undefined);
    strictLow.push(false);
  }
  const first = nodes[number];
  if (first) {
    const message = `operand ${number} appears twice; use match_dup to repeat it`;
    return reporter.error(spanOfField(node, 0), message, note(spanOfField(first, 0), 'it first appears here'));
  }
  nodes[number] = node;
  strictLow[number] = isStrictLow;
}

export function checkForGaps({ reporter }: Insn, nodes: readonly (Rtx | undefined)[]): void {
  const gap = nodes.indexOf(undefined);
  if (gap < 0) return;
  const following = nodes.slice(gap).find((node) => node)!;
  const message = `operand ${gap} is missing: this is operand ${numberAt(following, 0)}, and an insn's operands have no gaps`;
  reporter.error(spanOfField(following, 0), message);
}
