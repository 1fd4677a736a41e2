// Which registers a call leaves alone is in the C headers of a port, not its description, so it is read from the code.
import { modeSize } from '../../rtl/modes';
import { operandOf, registerOf, setsOf } from '../../rtl/query';
import type { Block } from '../blocks';
import type { Insn } from '../program';
import type { Effects } from './effects';

/**
 * For one function, the registers that its prologue saves and that it also keeps a value in across some call, each with
 * the bytes saved. Either sign alone would mislead: interrupt handlers save every register, and GCC keeps values across
 * a call in any register that it knows that callee not to touch.
 */
export function findPreserved(blocks: readonly Block[], effects: readonly (readonly Effects[])[]): Map<number, number> {
  const saved = new Map<number, number>();
  const preserved = new Map<number, number>();
  /** The registers written since the last call, while control can fall through from it. */
  let written: Set<number> | undefined;
  const follow = ({ pattern, kind, isFrameRelated }: Insn, { reads, writes, clobbers }: Effects): void => {
    for (const set of isFrameRelated ? setsOf(pattern) : []) {
      const [to, from] = [operandOf(set, 0), operandOf(set, 1)];
      if (to.code === 'mem' && from.code === 'reg') saved.set(registerOf(from), modeSize(from.mode) ?? 0);
    }

    for (const register of written && !isFrameRelated ? reads : []) {
      if (saved.has(register) && !written!.has(register)) preserved.set(register, saved.get(register)!);
    }
    if (kind === 'call') written = new Set();
    else if (kind === 'jump' && !setsOf(pattern).some((set) => operandOf(set, 1).code === 'if_then_else'))
      written = undefined;
    for (const register of writes) written?.add(register);
    for (const register of clobbers) written?.add(register);
  };
  blocks.forEach(({ slots }, block) => slots.forEach(({ insn, index }) => follow(insn, effects[block][index])));
  return preserved;
}

export const mayCrossCalls = (
  { isPure, regs }: Effects,
  preserved: ReadonlyMap<number, number>,
  stackPointer: number | undefined,
): boolean =>
  isPure &&
  regs.every(
    (reg) =>
      registerOf(reg) === stackPointer || (modeSize(reg.mode) ?? Infinity) <= (preserved.get(registerOf(reg)) ?? 0),
  );
