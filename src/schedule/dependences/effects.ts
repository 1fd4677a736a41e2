// What an insn reads and writes, from its RTL.
import { CODES } from '../../rtl/codes';
import { isFloatMode } from '../../rtl/modes';
import { elementsOf, forEachChild, operandOf, registerOf } from '../../rtl/query';
import type { Rtl } from '../../runtime/rtl';
import type { Insn } from '../program';
import type { Registers } from './registers';

export interface Effects {
  readonly reads: readonly number[];
  readonly writes: readonly number[];
  /** Left with no useful value, so two insns that clobber one register may change places. */
  readonly clobbers: readonly number[];
  readonly loads: readonly Rtl[];
  readonly stores: readonly Rtl[];
  /** Every `reg` in it. */
  readonly regs: readonly Rtl[];
  readonly isBarrier: boolean;
  /** It computes from registers alone, cannot trap, and does not depend on a mode that a call could change. */
  readonly isPure: boolean;
}

const MAY_TRAP = new Set(['div', 'udiv', 'mod', 'umod', 'ss_div', 'us_div', 'unspec', 'asm_operands']);
const PARTS = new Set(['subreg', 'strict_low_part', 'zero_extract', 'sign_extract']);
const NONE: readonly never[] = [];

/** Collects into one array that it reuses, since an array that grows by `push` takes room for seventeen. */
class Collector<T> {
  private readonly items: T[] = [];
  private count = 0;

  add(item: T): void {
    this.items[this.count++] = item;
  }

  take(): readonly T[] {
    const taken = this.count === 0 ? NONE : this.items.slice(0, this.count);
    this.count = 0;
    return taken;
  }
}

export class EffectsReader {
  private readonly reads = new Collector<number>();
  private readonly writes = new Collector<number>();
  private readonly clobbers = new Collector<number>();
  private readonly loads = new Collector<Rtl>();
  private readonly stores = new Collector<Rtl>();
  private readonly regs = new Collector<Rtl>();
  private isBarrier = false;
  private isPure = false;

  constructor(private readonly registers: Registers) {}

  effectsOf(insn: Insn): Effects {
    this.isBarrier = insn.isBarrier === true || insn.kind === 'jump';
    this.isPure = insn.kind === 'plain' && !insn.isFrameRelated;
    this.carryOut(insn.pattern, false);
    // A `set` among a call's usage only remarks that the callee returns its argument.
    for (const usage of insn.usage ?? NONE) this.carryOut(usage.code === 'set' ? operandOf(usage, 1) : usage, false);
    return {
      reads: this.reads.take(),
      writes: this.writes.take(),
      clobbers: this.clobbers.take(),
      loads: this.loads.take(),
      stores: this.stores.take(),
      regs: this.regs.take(),
      isBarrier: this.isBarrier,
      isPure: this.isPure,
    };
  }

  private carryOut(rtl: Rtl, isConditional: boolean): void {
    if (rtl.code === 'set') {
      this.read(operandOf(rtl, 1));
      this.write(operandOf(rtl, 0), this.writes, isConditional);
    } else if (rtl.code === 'clobber') this.write(operandOf(rtl, 0), this.clobbers, false);
    else if (rtl.code === 'parallel') for (const part of elementsOf(rtl)) this.carryOut(part, isConditional);
    else if (rtl.code === 'cond_exec') {
      this.read(operandOf(rtl, 0));
      this.carryOut(operandOf(rtl, 1), true);
    } else this.read(rtl);
  }

  private readonly read = (rtl: Rtl): void => {
    const { code } = rtl;
    if (code === 'const_int') return;
    if (MAY_TRAP.has(code) || isFloatMode(rtl.mode)) this.isPure = false;
    if (code === 'reg') return this.note(rtl, this.reads);
    if (code === 'mem') return this.access(rtl, this.loads);
    if (code === 'set' || code === 'clobber' || code === 'cond_exec') return this.carryOut(rtl, false);
    if (code === 'call') {
      // The callee's `mem` is only an address; what the call does to memory is the business of the graph.
      const callee = operandOf(rtl, 0);
      return this.read(callee.code === 'mem' ? operandOf(callee, 0) : callee);
    }
    const kind = CODES.get(code)?.kind;
    // Within asm_operands an asm_input is a constraint, and has a mode.
    const isVolatileAsm =
      code === 'asm_operands' ? rtl.flags?.includes('v') : code === 'asm_input' && rtl.mode === 'VOID';
    if (code === 'unspec_volatile' || code === 'trap_if' || isVolatileAsm || kind === undefined) this.isBarrier = true;
    if (kind === 'autoincrement') this.noteStepped(operandOf(rtl, 0));
    forEachChild(rtl, this.read);
  };

  /** Only the write. Reading its address here too would double the work at each level of nested auto-increments. */
  private noteStepped(stepped: Rtl): void {
    if (stepped.code === 'reg') this.note(stepped, this.writes);
    else if (stepped.code === 'mem') this.stores.add(stepped);
    else if (PARTS.has(stepped.code)) this.noteStepped(operandOf(stepped, 0));
    else this.isBarrier = true;
  }

  /** `isPartial` if some of the old value may remain. */
  private write(to: Rtl, list: Collector<number>, isPartial: boolean): void {
    if (to.code === 'reg') {
      this.note(to, list);
      if (isPartial) this.note(to, this.reads);
    } else if (to.code === 'mem') this.access(to, this.stores);
    else if (PARTS.has(to.code)) {
      this.write(operandOf(to, 0), list, true);
      for (const field of to.fields.slice(1)) if (typeof field === 'object') this.read(field as Rtl);
    } else {
      // A value returned in several registers, or a destination of a kind we do not know.
      forEachChild(to, (part) =>
        this.write(part, list, isPartial || (to.code !== 'parallel' && to.code !== 'expr_list')),
      );
    }
  }

  private note(reg: Rtl, list: Collector<number>): void {
    this.regs.add(reg);
    if (registerOf(reg) === this.registers.zero) return;
    for (let offset = this.registers.countOf(reg) - 1; offset >= 0; offset--) list.add(registerOf(reg) + offset);
  }

  private access(mem: Rtl, list: Collector<Rtl>): void {
    list.add(mem);
    this.isPure = false;
    this.read(operandOf(mem, 0));
  }
}
