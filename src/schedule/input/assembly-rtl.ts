// Puts typed operands into a pattern.
import { rtl } from '../../rtl/make';
import { mapFields } from '../../rtl/map';
import { childrenOf } from '../../rtl/query';
import type { Rtl } from '../../runtime/rtl';
import type { RegisterNames } from './assembly-registers';

/** A pattern with its operands in the places that stand for them, and names for the registers that it fixes. */
export function substitute(pattern: Rtl, operands: readonly Rtl[], registers: RegisterNames): Rtl {
  const { code, mode, fields } = pattern;
  if (code === 'reg') return { ...pattern, remark: registers.nameOf(fields[0] as number) };
  if (code === 'match_operand' || code === 'match_scratch' || code === 'match_dup') {
    return operands[fields[0] as number] ?? rtl('scratch', 'VOID');
  }
  const inner = (part: Rtl): Rtl => substitute(part, operands, registers);
  return { code, mode, fields: mapFields(fields, inner) };
}

/** Whether two operands are written alike, but for the names of registers. */
export function isSameOperand(a: Rtl, b: Rtl): boolean {
  if (a.code !== b.code) return false;
  const others = childrenOf(b);
  if (others.length === 0) return a.fields[0] === b.fields[0];
  return childrenOf(a).every((child, index) => isSameOperand(child, others[index]));
}
