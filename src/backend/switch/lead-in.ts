// Gathers into the block of each switch the straight code before it, which says much of the index and the variables.
import { endsBlock } from '../ir/flow';
import type { RtlFunction } from '../ir/function';
import { predecessorGroups } from '../ir/groups';
import type { Insn } from '../ir/insn';

export function gatherLeadIns(func: RtlFunction): void {
  const { starts, items } = predecessorGroups(func);
  const isLabelled = new Uint8Array(func.blocks.length);
  for (const { cases, otherwise } of func.switches) {
    for (const { target } of cases) isLabelled[target.index] = 1;
    if (otherwise) isLabelled[otherwise.index] = 1;
  }
  for (const { block } of func.switches) {
    const parts: Insn[][] = [block.insns];
    for (let after = block; !isLabelled[after.index] && !after.isAddressTaken;) {
      if (starts[after.index + 1] - starts[after.index] !== 1) break;
      const before = func.blocks[items[starts[after.index]]];
      if (before.index === 0 || before.insns.some(endsBlock)) break;
      parts.push(before.insns);
      before.insns = [];
      after = before;
    }
    block.insns = parts.reverse().flat();
  }
}
