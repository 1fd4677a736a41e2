// What an insn reads and writes, from its RTL.
import { CODES } from '../../rtl/codes';
import { isFloatMode } from '../../rtl/modes';
import { forEachChild, operandOf, registerOf } from '../../rtl/query';
import type { Rtl } from '../../runtime/rtl';
import type { Insn } from '../program';
import type { Registers } from './registers';

export interface Effects {
  readonly reads: number[];
  readonly writes: number[];
  /** Left with no useful value, so two insns that clobber one register may change places. */
  readonly clobbers: number[];
  readonly loads: Rtl[];
  readonly stores: Rtl[];
  /** Every `reg` in it. */
  readonly regs: Rtl[];
  isBarrier: boolean;
  /** It computes from registers alone, cannot trap, and does not depend on a mode that a call could change. */
  isPure: boolean;
}

const MAY_TRAP = new Set(['div', 'udiv', 'mod', 'umod', 'ss_div', 'us_div', 'unspec', 'asm_operands']);

export function effectsOf(insn: Insn, registers: Registers): Effects {
  const isBarrier = insn.isBarrier === true || insn.kind === 'jump';
  const effects: Effects = {
    reads: [],
    writes: [],
    clobbers: [],
    loads: [],
    stores: [],
    regs: [],
    isBarrier,
    isPure: insn.kind === 'plain' && !insn.isFrameRelated,
  };

  function note(reg: Rtl, list: number[]): void {
    effects.regs.push(reg);
    if (registerOf(reg) === registers.zero) return;
    for (let offset = registers.countOf(reg) - 1; offset >= 0; offset--) list.push(registerOf(reg) + offset);
  }

  function access(mem: Rtl, list: Rtl[]): void {
    list.push(mem);
    effects.isPure = false;
    read(operandOf(mem, 0));
  }

  /** `isPartial` if some of the old value may remain. */
  function write(to: Rtl, list: number[], isPartial: boolean): void {
    if (to.code === 'reg') {
      note(to, list);
      if (isPartial) note(to, effects.reads);
    } else if (to.code === 'mem') access(to, effects.stores);
    else if (['subreg', 'strict_low_part', 'zero_extract', 'sign_extract'].includes(to.code)) {
      write(operandOf(to, 0), list, true);
      for (const field of to.fields.slice(1)) if (typeof field === 'object') read(field as Rtl);
    } else {
      // A value returned in several registers, or a destination of a kind we do not know.
      forEachChild(to, (part) => write(part, list, isPartial || (to.code !== 'parallel' && to.code !== 'expr_list')));
    }
  }

  function read(rtl: Rtl): void {
    const { code } = rtl;
    if (MAY_TRAP.has(code) || isFloatMode(rtl.mode)) effects.isPure = false;
    if (code === 'reg') return note(rtl, effects.reads);
    if (code === 'mem') return access(rtl, effects.loads);
    if (code === 'set' || code === 'clobber' || code === 'cond_exec') return carryOut(rtl, false);
    if (code === 'call') {
      // The callee's `mem` is only an address; what the call does to memory is the business of the graph.
      const callee = operandOf(rtl, 0);
      return callee.code === 'mem' ? read(operandOf(callee, 0)) : read(callee);
    }
    const isVolatileAsm = code === 'asm_operands' && rtl.flags?.includes('v');
    if (code === 'unspec_volatile' || code === 'trap_if' || isVolatileAsm || !CODES.has(code)) effects.isBarrier = true;
    // Within asm_operands an asm_input is a constraint, and has a mode.
    if (code === 'asm_input' && rtl.mode === 'VOID') effects.isBarrier = true;
    if (CODES.get(code)?.kind === 'autoincrement') write(operandOf(rtl, 0), effects.writes, false);
    forEachChild(rtl, read);
  }

  function carryOut(rtl: Rtl, isConditional: boolean): void {
    if (rtl.code === 'set') {
      read(operandOf(rtl, 1));
      write(operandOf(rtl, 0), effects.writes, isConditional);
    } else if (rtl.code === 'clobber') write(operandOf(rtl, 0), effects.clobbers, false);
    else if (rtl.code === 'parallel') forEachChild(rtl, (part) => carryOut(part, isConditional));
    else if (rtl.code === 'cond_exec') {
      read(operandOf(rtl, 0));
      carryOut(operandOf(rtl, 1), true);
    } else read(rtl);
  }

  carryOut(insn.pattern, false);
  // A `set` among a call's usage only remarks that the callee returns its argument.
  for (const usage of insn.usage ?? []) carryOut(usage.code === 'set' ? operandOf(usage, 1) : usage, false);
  return effects;
}
