// Keeps `.cfi_` directives true at every instruction. Each travels with the insn whose effect it states, and where that
// is not plain, the insns that touch the frame keep their order around it.
import { operandOf, registerOf, setsOf } from '../../rtl/query';
import type { Rtl } from '../../runtime/rtl';
import type { Slot } from '../blocks';
import type { Dependence } from '../result';
import type { Effects } from './effects';

const ABOUT_REGISTER = /^\s*\.cfi_(offset|restore)\s+([^\s,]+)/;
const CANNOT_BE_LATE = /^\s*\.cfi_(?!def_cfa|adjust_cfa|re\w+_state|restore)/;

/** The registers that an insn stores to memory, or else those that it loads from there. */
function transferred({ insn }: Slot, direction: 'offset' | 'restore'): Rtl[] {
  return setsOf(insn.pattern).flatMap((set) => {
    const [memory, reg] =
      direction === 'offset' ? [operandOf(set, 0), operandOf(set, 1)] : [operandOf(set, 1), operandOf(set, 0)];
    return memory.code === 'mem' && reg.code === 'reg' ? reg : [];
  });
}

/** Unwind information has its own numbering, which usually agrees. Where it does not, nothing matches or moves. */
const isNamed = (reg: Rtl, name: string): boolean => String(registerOf(reg)) === name || reg.remark === name;

function statesOwnEffect(slot: Slot, line: string): boolean {
  const [, direction, name] = ABOUT_REGISTER.exec(line) ?? [];
  return name !== undefined && transferred(slot, direction as 'offset' | 'restore').some((reg) => isNamed(reg, name));
}

/** Where a block's directives go if it is reordered. */
export interface UnwindLines {
  readonly atStart: readonly string[];
  /** By position. */
  readonly afterInsn: readonly string[][];
}

/** Also gives the order that must then be kept. `touchesFrame` tells the insns that save, restore or move the frame. */
export function anchorUnwindInfo(
  given: readonly Slot[],
  effects: readonly Effects[],
  touchesFrame: (position: number) => boolean,
): UnwindLines & { edges: Dependence[] } {
  const slots = given.map((slot) => ({ ...slot, after: [...slot.after] }));
  const afterInsn = slots.map(({ after }) => after);
  const first = afterInsn.find(({ length }) => length > 0);
  if (!first) return { atStart: [], afterInsn, edges: [] };
  // Nothing has changed the state before the first directive, so it can as well be remembered at the start.
  const atStart = first[0].includes('.cfi_remember_state') ? first.splice(0, 1) : [];
  returnToSaves(slots, touchesFrame);

  const edges: Dependence[] = [];
  const keep = (from: number, to: number): unknown =>
    from >= 0 && edges.push({ from, to, kind: 'order', latency: 0, through: 'unwind information' });
  const stored = new Set<number>();
  /** For a saved register, the insn after which the save is known, and the register free to change. */
  const announcedAt = new Map<number, number>();
  let anchor = -1;
  let since: number[] = [];
  slots.forEach((slot, position) => {
    for (const register of effects[position].writes.concat(effects[position].clobbers))
      keep(announcedAt.get(register) ?? -1, position);
    if (slot.after.length === 0 && !touchesFrame(position)) return;
    keep(anchor, position);
    for (const reg of transferred(slot, 'offset')) stored.add(registerOf(reg));
    const others = slot.after.filter((line) => !statesOwnEffect(slot, line));
    if (others.length === 0) return void since.push(position);
    for (const earlier of since) keep(earlier, position);
    [anchor, since] = [position, []];
    if (others.some((line) => CANNOT_BE_LATE.test(line)))
      for (const register of stored) announcedAt.set(register, position);
  });
  return { atStart, afterInsn, edges };
}

/** GCC announces a run of saves after the last of them. Giving each its own directive lets them move apart. */
function returnToSaves(slots: readonly Slot[], touchesFrame: (position: number) => boolean): void {
  let saves: { slot: Slot; reg: Rtl }[] = [];
  slots.forEach((slot, position) => {
    if (slot.insn.isFrameRelated ?? touchesFrame(position))
      for (const reg of transferred(slot, 'offset')) saves.push({ slot, reg });
    const offsets = slot.after.filter((line) => ABOUT_REGISTER.exec(line)?.[1] === 'offset');
    const owners = offsets.map((line) => saves.find(({ reg }) => isNamed(reg, ABOUT_REGISTER.exec(line)![2]))?.slot);
    const hasState = slot.after.some((line) => line.includes('_state'));
    if (!hasState && offsets.length === saves.length && owners.every((owner) => owner !== undefined)) {
      offsets.forEach((line, index) => {
        if (owners[index] !== slot) owners[index].after.push(...slot.after.splice(slot.after.indexOf(line), 1));
      });
    }
    if (hasState || offsets.length > 0) saves = [];
  });
}
