// Jump threading: a block that sets a flag goes straight to where the test of that flag would send it.
import { operandOf } from '../../rtl/query';
import type { Rtl } from '../../runtime/rtl';
import { forEachWrite, singleSetOf } from '../ir/effects';
import { endsBlock, targetsOf } from '../ir/flow';
import type { RtlFunction } from '../ir/function';
import type { Insn } from '../ir/insn';
import { valueOf } from '../ir/values';
import { branchOf, copyOf, lastOf, testOf } from './rewrite';
import { simplify } from './simplify';
import { isPure, pseudoSetOf } from './traits';
import { Widths } from './widths';

/** How many insns before the test are copied, and how many before those are searched for constants. */
const MAX_COPIED = 3;
const MAX_SEARCHED = 8;

/** Absent unless the insns before a test settle it. */
function outcomeAfter(insns: readonly Insn[], test: Rtl, widths: Widths): boolean | undefined {
  const constants = new Map<Rtl, Rtl>();
  const folded = (value: Rtl): Rtl => simplify(widths, value, (reg) => constants.get(reg));
  for (const insn of insns) {
    const set = pseudoSetOf(insn);
    const value = set && folded(operandOf(set, 1));
    forEachWrite(insn, (reg) => constants.delete(reg));
    if (value?.code === 'const_int') constants.set(operandOf(set!, 0), value);
  }
  const outcome = valueOf(folded(test));
  return outcome === undefined ? undefined : outcome !== 0n;
}

export function threadJumps(func: RtlFunction): void {
  let widths: Widths | undefined;
  for (const block of func.blocks) {
    const [last, { next }] = [lastOf(block), block];
    const branch = next && next.insns.length <= MAX_COPIED + 1 ? branchOf(next) : undefined;
    if (!branch || !last || endsBlock(last) || !singleSetOf(branch.pattern) || !isPure(testOf(branch))) continue;
    const before = next!.insns.slice(0, -1);
    if (!before.every((insn) => pseudoSetOf(insn))) continue;
    widths ??= new Widths(func);
    const isTaken = outcomeAfter([...block.insns.slice(-MAX_SEARCHED), ...before], testOf(branch), widths);
    if (isTaken === undefined) continue;
    block.insns.push(...before.map(copyOf));
    block.next = isTaken ? targetsOf(branch)[0] : next!.next;
  }
}
