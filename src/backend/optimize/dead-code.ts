// Removes the insns whose results nothing needs, by marking and sweeping.
import { operandOf, withoutSubreg } from '../../rtl/query';
import type { Rtl } from '../../runtime/rtl';
import { forEachRead } from '../ir/effects';
import type { RtlFunction } from '../ir/function';
import type { Insn } from '../ir/insn';
import { isPseudo } from '../ir/values';
import { Lists, NONE } from './graph';
import { keepInsns } from './rewrite';
import { HAS_EFFECT, plainSetOf, pseudoIndex, traitsOf } from './traits';

/** For an insn that copies a pseudo to itself. */
const IDLE = -2;

/** The index of the pseudo that is all an insn is for, if there is one. */
function purposeOf(insn: Insn): number {
  const set = plainSetOf(insn);
  const to = set && withoutSubreg(operandOf(set, 0));
  if (!to || !isPseudo(to) || traitsOf(operandOf(set, 1)) & HAS_EFFECT) return NONE;
  return to === operandOf(set, 1) ? IDLE : pseudoIndex(to);
}

export function removeDeadCode({ blocks, pseudos }: RtlFunction): void {
  const isNeeded = new Uint8Array(pseudos.length);
  const waiting: number[] = [];
  const need = (reg: Rtl): void => {
    const index = pseudoIndex(reg);
    if (index < 0 || isNeeded[index]) return;
    isNeeded[index] = 1;
    waiting.push(index);
  };
  const all: Insn[] = [];
  const purposes: number[] = [];
  const setters = new Lists(pseudos.length);
  for (const { insns } of blocks) {
    for (const insn of insns) {
      const purpose = purposeOf(insn);
      if (purpose === NONE) forEachRead(insn, need);
      else if (purpose !== IDLE) setters.add(purpose, all.length);
      all.push(insn);
      purposes.push(purpose);
    }
  }
  const needReads = (number: number): void => forEachRead(all[number], need);
  while (waiting.length > 0) setters.forEach(waiting.pop()!, needReads);

  let number = 0;
  const isKept = (): boolean => {
    const purpose = purposes[number++];
    return purpose === NONE || (purpose !== IDLE && isNeeded[purpose] === 1);
  };
  for (const block of blocks) keepInsns(block, isKept);
}
