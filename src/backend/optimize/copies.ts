// Two local ways to be rid of the copies that assignments leave.
import { contains, operandOf, registerOf } from '../../rtl/query';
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

/** In `t = p; p = p + 1; use t`, moves the step after the use, which can then read `p`. */
export function delaySteps(func: RtlFunction): void {
  const sets = countSets(func);
  for (const { insns } of func.blocks) {
    for (let position = insns.length - 3; position >= 0; position--) {
      const copy = pseudoSetOf(insns[position]);
      const variable = copy && operandOf(copy, 1);
      const step = variable && isPseudo(variable) ? pseudoSetOf(insns[position + 1]) : undefined;
      if (!step || operandOf(step, 0) !== variable || insns[position + 1].pattern !== step) continue;
      const old = operandOf(copy!, 0);
      const readsOthers = contains(step, (part) => part.code === 'reg' && part !== variable && part !== old);
      if (readsOthers || sets[pseudoIndex(old)] > 1 || traitsOf(step) !== READS_PSEUDO) continue;
      let end = position + 1;
      for (let at = end + 1; at < Math.min(insns.length, position + MAX_DELAY); at++) {
        const insn = insns[at];
        if (!plainSetOf(insn) || mentions(insn, variable)) break;
        if (insn.pattern.code === 'set' && contains(insn.pattern, isHardRegister)) break;
        if (mentions(insn, old)) end = at;
      }
      const delayed = insns[position + 1];
      insns.copyWithin(position + 1, position + 2, end + 1);
      insns[end] = delayed;
    }
  }
}
