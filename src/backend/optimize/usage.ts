// How often each pseudo is set and read.
import type { Rtl } from '../../runtime/rtl';
import { forEachRead, forEachWrite } from '../ir/effects';
import type { RtlFunction } from '../ir/function';
import { pseudoIndex } from './traits';

function count({ blocks, pseudos }: RtlFunction, forEach: typeof forEachRead): Int32Array {
  const counts = new Int32Array(pseudos.length);
  const note = (reg: Rtl): void => {
    const index = pseudoIndex(reg);
    if (index >= 0) counts[index]++;
  };
  for (const { insns } of blocks) for (const insn of insns) forEach(insn, note);
  return counts;
}

export const countSets = (func: RtlFunction): Int32Array => count(func, forEachWrite);
export const countReads = (func: RtlFunction): Int32Array => count(func, forEachRead);
