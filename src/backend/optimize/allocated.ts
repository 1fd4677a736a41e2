// What can be saved once registers are allocated and insns are split.
import { contains, operandOf, registerOf } from '../../rtl/query';
import { rtlEqual } from '../../runtime/match';
import type { Rtl } from '../../runtime/rtl';
import { forEachRegister, forEachWrite } from '../ir/effects';
import { predecessorsOf } from '../ir/flow';
import type { RtlFunction } from '../ir/function';
import type { Insn } from '../ir/insn';
import type { Machine } from '../machine/machine';
import { cleanFlow } from './clean-flow';
import { HAS_EFFECT, MAY_TRAP, plainSetOf, traitsOf } from './traits';

/** How many values are remembered. */
const MAX_KNOWN = 8;

export function optimizeAllocated(machine: Machine, func: RtlFunction): void {
  removeRepeatedSets(machine, func);
  cleanFlow(func);
}

function mentions(value: Rtl, number: number): boolean {
  let isFound = false;
  forEachRegister(value, (reg) => (isFound ||= registerOf(reg) === number));
  return isFound;
}

/** The `set` of an insn after which its register equals its source. */
function equationOf(insn: Insn): Rtl | undefined {
  const set = plainSetOf(insn);
  if (!set || operandOf(set, 0).code !== 'reg' || set !== insn.pattern) return undefined;
  const source = operandOf(set, 1);
  return traitsOf(source) & (HAS_EFFECT | MAY_TRAP) || mentions(source, registerOf(operandOf(set, 0)))
    ? undefined
    : set;
}

/** Deletes the insns that set a register to what it holds, as known from the one way into their block. */
function removeRepeatedSets({ registers }: Machine, func: RtlFunction): void {
  const predecessors = predecessorsOf(func);
  const atEnds: (readonly Rtl[])[] = [];
  let known: readonly Rtl[] = [];
  const forget = (reg: Rtl): void => {
    if (known.length > 0) known = known.filter((set) => !mentions(set, registerOf(reg)));
  };
  const isLostInCalls = (part: Rtl): boolean => part.code === 'reg' && !registers.callSaved.has(registerOf(part));
  const isNeeded = (insn: Insn): boolean => {
    const equation = equationOf(insn);
    if (equation && known.some((set) => rtlEqual(set, equation))) return false;
    if (insn.kind === 'call') known = known.filter((set) => !contains(set, isLostInCalls));
    else if (insn.kind === 'asm' || traitsOf(insn.pattern) & HAS_EFFECT) known = [];
    forEachWrite(insn, forget);
    if (equation) known = [...known.slice(1 - MAX_KNOWN), equation];
    return true;
  };
  for (const block of func.blocks) {
    const from = predecessors[block.index];
    known = (from.length === 1 && atEnds.at(from[0].index)) || [];
    block.insns = block.insns.filter(isNeeded);
    atEnds.push(known);
  }
}
