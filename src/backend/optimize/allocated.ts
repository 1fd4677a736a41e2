// What can be saved once registers are allocated and insns are split.
import { contains, operandOf, registerOf } from '../../rtl/query';
import { rtlEqual } from '../../runtime/match';
import type { Rtl } from '../../runtime/rtl';
import { forEachWrite } from '../ir/effects';
import { numberBlocks, successorsOf } from '../ir/flow';
import type { RtlFunction } from '../ir/function';
import type { Insn } from '../ir/insn';
import type { Machine } from '../machine/machine';
import { joinNeighbours } from '../vectors/join-neighbours';
import { mergeSteps } from '../vectors/merge-steps';
import { cleanFlow } from './clean-flow';
import { NONE } from './graph';
import { keepInsns } from './rewrite';
import { HAS_EFFECT, MAY_TRAP, plainSetOf, traitsOf } from './traits';

/** How many values are remembered. */
const MAX_KNOWN = 6;
const SEVERAL = NONE - 1;
const NOTHING: readonly Rtl[] = [];

export function optimizeAllocated(machine: Machine, func: RtlFunction): void {
  removeRepeatedSets(machine, func);
  joinNeighbours(machine, func);
  mergeSteps(machine, func);
  if (func.blocks.some(({ insns, next }) => next && insns.length === 0)) cleanFlow(func);
}

const mentions = (value: Rtl, number: number): boolean =>
  contains(value, (part) => part.code === 'reg' && registerOf(part) === number);

/** The `set` of an insn after which its register equals its source. */
function equationOf(insn: Insn): Rtl | undefined {
  const set = plainSetOf(insn);
  if (!set || operandOf(set, 0).code !== 'reg' || set !== insn.pattern) return undefined;
  const source = operandOf(set, 1);
  return traitsOf(source) & (HAS_EFFECT | MAY_TRAP) || mentions(source, registerOf(operandOf(set, 0)))
    ? undefined
    : set;
}

/** By the index of a block. Negative where there are none or several. */
function onlyPredecessors(func: RtlFunction): Int32Array {
  numberBlocks(func);
  const sources = new Int32Array(func.blocks.length).fill(NONE);
  for (const block of func.blocks)
    for (const { index } of successorsOf(block)) sources[index] = sources[index] === NONE ? block.index : SEVERAL;
  return sources;
}

/** Deletes the insns that set a register to what it holds, as known from the one way into their block. */
function removeRepeatedSets(machine: Machine, func: RtlFunction): void {
  const sources = onlyPredecessors(func);
  const atEnds: (readonly Rtl[])[] = [];
  let known: readonly Rtl[] = [];
  const forget = (reg: Rtl): void => {
    const isLost = (set: Rtl): boolean => mentions(set, registerOf(reg));
    if (known.some(isLost)) known = known.filter((set) => !isLost(set));
  };
  const isLostInCalls = (part: Rtl): boolean =>
    part.code === 'reg' && !machine.isKeptByCalls(registerOf(part), part.mode);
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
    const source = sources[block.index];
    known = source >= 0 && source < block.index ? atEnds[source] : NOTHING;
    keepInsns(block, isNeeded);
    atEnds.push(known);
  }
}
