// Frees a load or store from the increment of its base: `p += 4; load [p]` becomes `load [p + 4]; p += 4`,
// or the other way round.
import { integer, rtl } from '../rtl/make';
import { replaced } from '../rtl/map';
import { modeSize } from '../rtl/modes';
import { operandOf, registerOf } from '../rtl/query';
import type { Rtl } from '../runtime/rtl';
import type { Slot } from './blocks';
import { EffectsReader, type Effects } from './dependences/effects';
import type { Registers } from './dependences/registers';
import { withAddress, type Sum } from './output/address-text';
import type { Insn } from './program';
import type { Dependence } from './result';

export interface Analyzed {
  readonly slots: readonly Slot[];
  readonly effects: readonly Effects[];
  readonly dependences: readonly Dependence[];
}

/** Of an access, where the increment is. */
export type Side = 'before' | 'after';

function asSum(rtl: Rtl): Sum | undefined {
  if (rtl.code === 'reg') return { base: rtl, offset: 0 };
  const isSum = rtl.code === 'plus' && operandOf(rtl, 0).code === 'reg' && operandOf(rtl, 1).code === 'const_int';
  return isSum ? { base: operandOf(rtl, 0), offset: Number(operandOf(rtl, 1).fields[0]) } : undefined;
}

const kindOf = ({ recognized }: Insn, mem: Rtl): string => `${recognized?.code} ${recognized?.alternative} ${mem.mode}`;

export class OffsetAdjuster {
  /** Which offsets an insn takes is decided in C, so only those within what the program shows for its kind are used. */
  private readonly ranges = new Map<string, { least: number; most: number }>();

  constructor(
    insns: readonly Insn[],
    private readonly registers: Registers,
  ) {
    const reader = new EffectsReader(registers);
    for (const insn of insns) {
      const { loads, stores } = reader.effectsOf(insn);
      for (const mem of loads.concat(stores)) {
        const offset = asSum(operandOf(mem, 0))?.offset ?? 0;
        const { least, most } = this.ranges.get(kindOf(insn, mem)) ?? { least: 0, most: 0 };
        if (offset !== 0)
          this.ranges.set(kindOf(insn, mem), { least: Math.min(least, offset), most: Math.max(most, offset) });
      }
    }
  }

  /**
   * The block with the access at `position` freed from the nearest increment on that side, in an order that computes the
   * same; nothing if it cannot be.
   */
  adjust({ slots, effects, dependences }: Analyzed, position: number, side: Side): Slot[] | undefined {
    const { insn } = slots[position];
    const { loads, stores, regs, isBarrier } = effects[position];
    if (loads.length + stores.length !== 1 || isBarrier || insn.kind !== 'plain' || insn.isFrameRelated)
      return undefined;
    const [mem] = loads.concat(stores);
    const address = asSum(operandOf(mem, 0));
    if (!address || !insn.recognized) return undefined;
    const register = registerOf(address.base);
    const overlaps = (reg: Rtl): boolean =>
      registerOf(reg) <= register && register < registerOf(reg) + this.registers.countOf(reg);
    if (regs.filter(overlaps).length > 1) return undefined;

    const changes = (at: number, changed: number): boolean =>
      effects[at].writes.includes(changed) || effects[at].clobbers.includes(changed);
    const increment =
      side === 'before'
        ? slots.findLastIndex((_, at) => at < position && changes(at, register))
        : slots.findIndex((_, at) => at > position && changes(at, register));
    const step = increment < 0 ? undefined : this.stepOf(slots[increment], address.base);
    if (!step) return undefined;
    const source = registerOf(step.base);
    if (side === 'after' && source !== register) return undefined;
    const sum = { base: step.base, offset: address.offset + (side === 'before' ? step.offset : -step.offset) };
    const adjusted = this.isInRange(insn, mem, sum.offset) && withAddress(insn, address, sum);
    if (!adjusted) return undefined;

    const [first, last] = [Math.min(increment, position), Math.max(increment, position)];
    const between = (at: number): boolean => first < at && at < last;
    if (
      slots.some(
        (_, at) => between(at) && (changes(at, source) || slots[at].insn.kind !== 'plain' || effects[at].isBarrier),
      )
    )
      return undefined;
    const newMem = { ...mem, fields: [rtl('plus', sum.base.mode, sum.base, integer(BigInt(sum.offset)))] };
    const slot = { ...slots[position], insn: { ...insn, ...adjusted, pattern: replaced(insn.pattern, mem, newMem) } };
    const changed = slots.with(position, slot);
    if (source !== register) return changed;

    // The two must now change places, so one of them has to pass all that is between them.
    if (slot.after.length > 0) return undefined;
    const [before, middle, after] = [slots.slice(0, first), slots.slice(first + 1, last), slots.slice(last + 1)];
    const pair = [changed[last], changed[first]];
    if (!dependences.some(({ from, to }) => from === first && between(to)))
      return [...before, ...middle, ...pair, ...after];
    if (!dependences.some(({ from, to }) => between(from) && to === last))
      return [...before, ...pair, ...middle, ...after];
    return undefined;
  }

  private stepOf({ insn: { pattern, isFrameRelated, isBarrier }, after }: Slot, base: Rtl): Sum | undefined {
    if (pattern.code !== 'set' || isFrameRelated || isBarrier || after.length > 0) return undefined;
    const [to, from] = [operandOf(pattern, 0), operandOf(pattern, 1)];
    const step = to.code === 'reg' && to.mode === base.mode && from.code === 'plus' ? asSum(from) : undefined;
    const { stackPointer, zero } = this.registers;
    const isOrdinary = (reg: Rtl): boolean =>
      reg.mode === base.mode && registerOf(reg) !== stackPointer && registerOf(reg) !== zero;
    return step && registerOf(to) === registerOf(base) && isOrdinary(to) && isOrdinary(step.base) ? step : undefined;
  }

  private isInRange(insn: Insn, mem: Rtl, offset: number): boolean {
    const range = this.ranges.get(kindOf(insn, mem));
    return (
      range !== undefined && range.least <= offset && offset <= range.most && offset % (modeSize(mem.mode) ?? NaN) === 0
    );
  }
}
