// A description does not say how wide its registers are or which is the stack pointer: GCC has that in C headers.
// Constants of those names settle it. Otherwise it is read from the program, erring towards more dependences.
import { modeSize } from '../../rtl/modes';
import { forEachChild, nodesOf, operandOf, registerOf, setsOf } from '../../rtl/query';
import type { Rtl } from '../../runtime/rtl';
import type { Target } from '../../target/target';
import type { Insn } from '../program';

/** For a mode whose size is not known, such as a tuple of scalable vectors. */
const MOST_REGISTERS = 8;
const USUAL_WORD = 4;

export class Registers {
  readonly wordSize: number;
  readonly stackPointer: number | undefined;
  readonly zero: number | undefined;
  private readonly names = new Map<number, string>();
  /** By bank, which is the letters of a register's name. */
  private readonly widths = new Map<string, number>();
  private readonly firstPseudo: number;

  constructor(insns: readonly Insn[], target: Target) {
    const { addressSizes, widest } = this.survey(insns);
    const declared = target.constant('UNITS_PER_WORD') ?? 0;
    this.wordSize =
      declared > 0 ? declared : addressSizes.size > 0 ? Math.min(...addressSizes) : wordFromPatterns(target);
    this.zero = target.constant('ZERO_REGNUM');
    this.firstPseudo = target.constant('FIRST_PSEUDO_REGISTER') ?? Infinity;
    this.stackPointer =
      target.constant('STACK_POINTER_REGNUM') ?? target.constant('SP_REGNUM') ?? this.findStackPointer(insns);
    if (widest > this.wordSize) for (const { pattern } of insns) this.learnWidths(pattern);
  }

  /** How many registers a `reg` covers, from its own on. */
  countOf(reg: Rtl): number {
    if (reg.mode === 'VOID' || reg.mode.startsWith('CC') || registerOf(reg) >= this.firstPseudo) return 1;
    const size = modeSize(reg.mode);
    if (size === undefined) return MOST_REGISTERS;
    return size <= this.wordSize ? 1 : Math.ceil(size / (this.widths.get(this.bankOf(reg)) ?? this.wordSize));
  }

  nameOf(register: number): string {
    return this.names.get(register) ?? `r${register}`;
  }

  private bankOf(reg: Rtl): string {
    return (reg.remark ?? String(registerOf(reg))).replace(/(?<=\D)\d+$/, '');
  }

  private survey(insns: readonly Insn[]): { addressSizes: Set<number>; widest: number } {
    const addressSizes = new Set<number>();
    // The readers share one object among all uses of a register.
    const regs = new Set<Rtl>();
    const visit = (rtl: Rtl): void => {
      if (rtl.code === 'reg') return void regs.add(rtl);
      const size = rtl.code === 'mem' && modeSize(operandOf(rtl, 0).mode);
      if (size) addressSizes.add(size);
      forEachChild(rtl, visit);
    };
    for (const { pattern } of insns) visit(pattern);
    let widest = 0;
    for (const reg of regs) {
      if (reg.remark && !this.names.has(registerOf(reg))) this.names.set(registerOf(reg), reg.remark);
      widest = Math.max(widest, modeSize(reg.mode) ?? 0);
    }
    return { addressSizes, widest };
  }

  private findStackPointer(insns: readonly Insn[]): number | undefined {
    for (const [register, name] of this.names) if (/^[%$]?[re]?sp$/.test(name)) return register;
    // The register that a prologue steps.
    for (const { pattern, isFrameRelated } of insns) {
      for (const set of isFrameRelated ? setsOf(pattern) : []) {
        const [to, from] = [operandOf(set, 0), operandOf(set, 1)];
        if (to.code === 'reg' && from.code === 'plus' && operandOf(from, 0).fields[0] === registerOf(to))
          return registerOf(to);
      }
    }
    return undefined;
  }

  /** Two values of one size that an insn reads from neighbouring registers cannot overlap, so each fits in one. */
  private learnWidths(pattern: Rtl): void {
    const isWide = ({ code, mode }: Rtl): boolean => code === 'reg' && (modeSize(mode) ?? 0) > this.wordSize;
    const wide = setsOf(pattern).flatMap((set) => nodesOf(operandOf(set, 1), isWide));
    for (const reg of wide) {
      if (!wide.some((other) => other.mode === reg.mode && registerOf(other) === registerOf(reg) + 1)) continue;
      const bank = this.bankOf(reg);
      this.widths.set(bank, Math.max(this.widths.get(bank) ?? 0, modeSize(reg.mode)!));
    }
  }
}

/** For a program that names no address: the narrowest one that the description can jump through. */
function wordFromPatterns({ insns }: Target): number {
  const sizes = insns.flatMap(
    ({ name, operands }) => (/^indirect_jump/.test(name) && modeSize(operands[0]?.mode ?? '')) || [],
  );
  return sizes.length > 0 ? Math.min(...sizes) : USUAL_WORD;
}
