// Finds the insn for a changed `set`, and says what insns cost.
import { rtl } from '../../rtl/make';
import { replaced } from '../../rtl/map';
import { contains, operandOf, registerOf } from '../../rtl/query';
import type { Rtl } from '../../runtime/rtl';
import { forEachRead, forEachWrite } from '../ir/effects';
import type { RtlFunction } from '../ir/function';
import type { Insn } from '../ir/insn';
import { bitsOf, isHardRegister, isPseudo, isRegister, set } from '../ir/values';
import type { Machine } from '../machine/machine';
import type { Goal } from '../options';
import { isComparison, isExtension } from './fold';
import { neighbourOf } from './simplify-comparison';
import { HAS_EFFECT, traitsOf } from './traits';
import type { Widths } from './widths';

/** The allocator removes most copies. */
export const COPY_COST = 1;
/** Of four bytes and one cycle. */
export const SIMPLE_COST = 5;

const isMalformed = (part: Rtl): boolean => part.code === 'subreg' && !isPseudo(operandOf(part, 0));

export class Selection {
  private readRegisters: Set<number> | undefined;

  constructor(
    readonly machine: Machine,
    readonly func: RtlFunction,
    readonly goal: Goal,
  ) {}

  costOf(insn: Insn): number {
    const { pattern } = insn;
    if (pattern.code === 'set' && isRegister(operandOf(pattern, 0)) && isRegister(operandOf(pattern, 1)))
      return COPY_COST;
    const [length, latency] = [this.machine.lengthOf(insn), this.machine.latencyOf(insn)];
    return length + (this.goal.prefersSize ? 1 + (latency - 1) / 64 : latency);
  }

  /** An insn to stand where `old` does. */
  select(old: Insn, to: Rtl, from: Rtl): Insn | undefined {
    const pattern = set(to, from);
    if (contains(pattern, isMalformed) || (traitsOf(old.pattern) & ~traitsOf(pattern) & HAS_EFFECT) !== 0)
      return undefined;
    const insn = this.machine.selectWithClobbers(pattern, old.notes);
    return insn && (insn.pattern === pattern || this.mayClobber(insn, old)) ? insn : undefined;
  }

  /** As `select`, for a simplified source, which it also tries in another form that means the same. */
  selectBest(old: Insn, to: Rtl, from: Rtl, widths: Widths): Insn | undefined {
    const insn = this.select(old, to, from);
    if (insn && (insn.kind === 'branch' || this.costOf(insn) <= SIMPLE_COST)) return insn;
    const form = otherFormOf(from, widths);
    const other = form && this.select(old, to, form);
    return other && (!insn || this.costOf(other) < this.costOf(insn)) ? other : insn;
  }

  /** Whether an insn clobbers no hard register that could be live, beyond those that `old` did. */
  mayClobber(insn: Insn, old?: Insn): boolean {
    const written = new Set<number>();
    forEachWrite(insn, (reg) => isHardRegister(reg) && written.add(registerOf(reg)));
    if (old) forEachWrite(old, (reg) => written.delete(registerOf(reg)));
    return [...written].every((number) => !(this.readRegisters ??= hardRegistersRead(this.func)).has(number));
  }
}

function otherFormOf(source: Rtl, widths: Widths): Rtl | undefined {
  const first = operandOf(source, 0);
  if (isComparison(source)) return neighbourOf(source);
  if (source.code === 'if_then_else') {
    const test = neighbourOf(first);
    return test && replaced(source, first, test);
  }
  if (!isExtension(source) || widths.unsigned(first, first.mode) === bitsOf(first.mode)) return undefined;
  return rtl(source.code === 'sign_extend' ? 'zero_extend' : 'sign_extend', source.mode, first);
}

function hardRegistersRead({ blocks }: RtlFunction): Set<number> {
  const numbers = new Set<number>();
  const note = (reg: Rtl): void => void (isHardRegister(reg) && numbers.add(registerOf(reg)));
  for (const { insns } of blocks) for (const insn of insns) forEachRead(insn, note);
  return numbers;
}
