// After allocation, makes one insn of two loads, or two stores, that follow each other in the code and in memory.
import { contains, operandOf, registerOf } from '../../rtl/query';
import { rtlEqual } from '../../runtime/match';
import type { Rtl } from '../../runtime/rtl';
import { Emitter, isInsn } from '../emit/emitter';
import { nameOf } from '../emit/operations';
import type { RtlFunction } from '../ir/function';
import type { Insn } from '../ir/insn';
import { bytesOf, isHardRegister, isVolatile, splitOffset } from '../ir/values';
import type { Machine } from '../machine/machine';
import { isVectorMemory } from './merge-steps';

interface Transfer {
  readonly isLoad: boolean;
  readonly register: Rtl;
  readonly mem: Rtl;
}

function transferOf({ pattern }: Insn): Transfer | undefined {
  if (pattern.code !== 'set') return undefined;
  const isLoad = isVectorMemory(operandOf(pattern, 1));
  const [register, mem] = isLoad ? (pattern.fields as Rtl[]) : (pattern.fields as Rtl[]).toReversed();
  return isHardRegister(register) && isVectorMemory(mem) && !isVolatile(mem) ? { isLoad, register, mem } : undefined;
}

/** Whether the second starts where the first ends. */
function areNeighbours(low: Rtl, high: Rtl): boolean {
  const [[base, offset], [highBase, highOffset]] = [low, high].map((mem) => splitOffset(operandOf(mem, 0)));
  return low.remark === high.remark && rtlEqual(base, highBase) && highOffset - offset === BigInt(bytesOf(low.mode));
}

export function joinNeighbours(machine: Machine, func: RtlFunction): void {
  for (const { insns } of func.blocks) {
    for (let position = 0; position + 1 < insns.length; position++) {
      const first = transferOf(insns[position]);
      const second = first && transferOf(insns[position + 1]);
      if (!second || first.isLoad !== second.isLoad || bytesOf(first.mem.mode) !== bytesOf(second.mem.mode)) continue;
      const emitter = new Emitter(machine, func, insns[position].notes.span);
      const joined = emitter.sequence(() => tryJoining(emitter, first, second) || tryJoining(emitter, second, first));
      if (joined.length > 0) insns.splice(position, 2, ...joined.filter(isInsn));
    }
  }
}

function tryJoining(emitter: Emitter, low: Transfer, high: Transfer): boolean {
  const { isLoad, mem } = low;
  const name = nameOf(isLoad ? 'vec_load_pair' : 'vec_store_pair', mem.mode);
  const mode = emitter.operandMode(name, isLoad ? 2 : 0);
  if (!mode || !areNeighbours(mem, high.mem)) return false;
  const [one, other] = [low, high].map(({ register }) => emitter.machine.registers.reg(registerOf(register), mem.mode));
  const isInAddress = (register: Rtl): boolean =>
    contains(mem, (part) => part.code === 'reg' && registerOf(part) === registerOf(register));
  if (isLoad && (one === other || isInAddress(one) || isInAddress(other))) return false;
  return emitter.tryNamed(name, isLoad ? [one, other, { ...mem, mode }] : [{ ...mem, mode }, one, other]);
}
