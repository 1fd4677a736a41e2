// Two local ways to be rid of the copies that assignments leave.
import { contains, nodesOf, operandOf, registerOf, withoutSubreg } from '../../rtl/query';
import type { Rtl } from '../../runtime/rtl';
import type { RtlFunction } from '../ir/function';
import type { Insn } from '../ir/insn';
import { isHardRegister, isPseudo } from '../ir/values';
import { withRegisters } from './rewrite';
import { READS_PSEUDO, plainSetOf, pseudoIndex, pseudoSetOf, traitsOf } from './traits';
import { countReads, countSets } from './usage';

/** How far an insn is moved, at most. */
const MAX_DELAY = 12;

const mentions = ({ pattern }: Insn, reg: Rtl): boolean => contains(pattern, (part) => part === reg);

/** `t = a + b; x = t` becomes `x = a + b`, if that is all that `t` is for. */
export function setDirectly(func: RtlFunction): void {
  const [sets, reads] = [countSets(func), countReads(func)];
  for (const { insns } of func.blocks) {
    let kept = 0;
    for (const insn of insns) {
      const copy = pseudoSetOf(insn);
      const from = copy && operandOf(copy, 1);
      const isTemporary = from && isPseudo(from) && sets[pseudoIndex(from)] === 1 && reads[pseudoIndex(from)] === 1;
      if (!isTemporary || kept === 0 || pseudoSetOf(insns[kept - 1])?.fields[0] !== from) {
        insns[kept++] = insn;
        continue;
      }
      const to = operandOf(copy, 0);
      insns[kept - 1] = withRegisters(insns[kept - 1], (reg) => (reg === from ? to : undefined));
      const promise = func.extensions.get(registerOf(from));
      if (promise && sets[pseudoIndex(to)] === 1) func.extensions.set(registerOf(to), promise);
    }
    if (kept < insns.length) insns.length = kept;
  }
}

/** The pseudo that holds what the variable did before a step: a copy made just before, or the step's operand. */
function oldValueOf(step: Rtl, before: Insn | undefined): Rtl | undefined {
  const [operand, ...others] = nodesOf(operandOf(step, 1), isPseudo);
  if (others.length > 0 || traitsOf(step) !== READS_PSEUDO) return undefined;
  if (operand !== operandOf(step, 0)) return operand;
  const copy = before && pseudoSetOf(before);
  return copy?.fields[1] === operand ? operandOf(copy, 0) : undefined;
}

/** In `t = p; p = p + 1; use t`, moves the step after the use, which can then read `p`. */
export function delaySteps(func: RtlFunction): void {
  const sets = countSets(func);
  for (const { insns } of func.blocks) {
    for (let position = insns.length - 2; position >= 0; position--) {
      const step = insns[position];
      if (pseudoSetOf(step) !== step.pattern) continue;
      const variable = operandOf(step.pattern, 0);
      const old = sets[pseudoIndex(variable)] > 1 ? oldValueOf(step.pattern, insns[position - 1]) : undefined;
      if (!old || sets[pseudoIndex(old)] > 1) continue;
      let end = position;
      for (let at = position + 1; at < Math.min(insns.length, position + MAX_DELAY); at++) {
        const insn = insns[at];
        const set = plainSetOf(insn);
        if (!set || mentions(insn, variable) || contains(set, isHardRegister)) break;
        if (withoutSubreg(operandOf(set, 0)) === old) break;
        if (mentions(insn, old)) end = at;
      }
      insns.copyWithin(position, position + 1, end + 1);
      insns[end] = step;
    }
  }
}
