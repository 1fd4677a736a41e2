// Register allocation, from pseudos to a proven assignment.
import { registerOf } from '../../rtl/query';
import { Fault } from '../../source/reporter';
import { quote } from '../../source/wording';
import type { RtlFunction } from '../ir/function';
import { isHardRegister } from '../ir/values';
import type { Machine } from '../machine/machine';
import type { Goal } from '../options';
import { Allocation } from './allocation';
import { assignRegisters } from './assign';
import { checkAllocation, type Original } from './checker/check';
import { coalesce } from './coalesce';
import { constrain } from './constrain';
import { splitEdgesAfterOutputs } from './edges';
import { Operands } from './operands';
import { rewrite } from './rewrite';

export function allocateRegisters(machine: Machine, func: RtlFunction, goal: Goal): void {
  checkAllocation(machine, func, allocateUnchecked(machine, func, goal));
}

/** Gives what the checker needs to know of the function as it was. */
export function allocateUnchecked(machine: Machine, func: RtlFunction, goal: Goal): Original {
  if (func.hasDynamicStack) guardFramePointer(machine, func);
  splitEdgesAfterOutputs(machine, func);
  const insns = func.blocks.map((block) => block.insns);
  const operands = Operands.of(machine);
  const { classes, swaps } = constrain(operands, func);
  const allocation = new Allocation(operands, func, classes, goal);
  coalesce(allocation);
  assignRegisters(allocation);
  rewrite(allocation);
  return { insns, swaps };
}

function guardFramePointer({ registers }: Machine, func: RtlFunction): void {
  for (const { insns } of func.blocks) {
    for (const { notes, operands } of insns) {
      const named = notes.asm ? [...operands, ...notes.asm.clobbers] : [];
      if (!named.some((one) => isHardRegister(one) && registerOf(one) === registers.framePointer)) continue;
      const name = quote(registers.nameOf(registers.framePointer));
      throw new Fault(notes.span, `an asm cannot take ${name} in a function whose frame grows as it runs`);
    }
  }
}
