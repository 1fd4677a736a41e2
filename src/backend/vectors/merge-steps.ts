// After allocation, lets a load or store of a vector do the addition that steps its pointer.
import { rtl } from '../../rtl/make';
import { isVectorMode } from '../../rtl/modes';
import { contains, operandOf, registerOf } from '../../rtl/query';
import type { Rtl } from '../../runtime/rtl';
import type { RtlFunction } from '../ir/function';
import { NO_CODE, type Insn } from '../ir/insn';
import { bytesOf, isHardRegister, plusConstant, splitOffset, withAddress } from '../ir/values';
import type { Machine } from '../machine/machine';

/** How far back from a step an access is looked for. */
const MAX_DISTANCE = 100;

/** Two vectors side by side may have an integer mode, which no scalar is as wide as. */
export const isVectorMemory = ({ code, mode }: Rtl): boolean =>
  code === 'mem' && (isVectorMode(mode) || bytesOf(mode) > bytesOf('DI'));

const isSame = (one: Rtl, reg: Rtl): boolean => one.code === 'reg' && registerOf(one) === registerOf(reg);

export function mergeSteps(machine: Machine, { blocks }: RtlFunction): void {
  for (const { insns } of blocks) {
    if (!insns.some(({ operands }) => operands.some(isVectorMemory))) continue;
    for (let position = insns.length - 1; position > 0; position--)
      if (tryMerging(machine, insns, position)) insns.splice(position, 1);
  }
}

/** The accesses between the one that takes the step and the step's old place get smaller offsets. */
function tryMerging(machine: Machine, insns: Insn[], position: number): boolean {
  const { pattern } = insns[position];
  if (pattern.code !== 'set') return false;
  const [pointer, sum] = [operandOf(pattern, 0), operandOf(pattern, 1)];
  const [start, step] = splitOffset(sum);
  if (!isHardRegister(pointer) || pointer.mode !== machine.wordMode || !isSame(start, pointer)) return false;
  if (step === 0n || registerOf(pointer) === machine.registers.stackPointer) return false;
  const mentionsPointer = (value: Rtl): boolean => contains(value, (part) => isSame(part, pointer));

  const changed = new Map<number, Insn>();
  for (let at = position - 1; at >= Math.max(0, position - MAX_DISTANCE); at--) {
    const insn = insns[at];
    if (insn.kind !== 'plain' || insn.code === NO_CODE) return false;
    if (!mentionsPointer(insn.pattern)) continue;
    const [mem, ...others] = insn.operands.filter(mentionsPointer);
    if (mem?.code !== 'mem' || others.length > 0) return false;
    const [base, offset] = splitOffset(operandOf(mem, 0));
    if (!isSame(base, pointer)) return false;
    const withNewAddress = (address: Rtl): Insn | undefined => {
      const operands = insn.operands.map((operand) => (operand === mem ? withAddress(mem, address) : operand));
      const fresh = machine.withOperands(insn, operands, insn.alternative);
      return machine.selector.accepts(fresh) ? fresh : undefined;
    };
    const mayStep = offset === 0n && isVectorMemory(mem);
    const stepping = mayStep ? withNewAddress(rtl('post_modify', pointer.mode, pointer, sum)) : undefined;
    const fresh = stepping ?? withNewAddress(plusConstant(pointer, offset - step, pointer.mode));
    if (!fresh) return false;
    changed.set(at, fresh);
    if (!stepping) continue;
    for (const [index, one] of changed) insns[index] = one;
    return true;
  }
  return false;
}
