// Hands the blocks of compiled functions to the scheduler.
import { rtl } from '../rtl/make';
import { registerOf } from '../rtl/query';
import type { Insn as ScheduledInsn, Piece } from '../schedule/program';
import { scheduleProgram } from '../schedule/schedule';
import type { Reporter } from '../source/reporter';
import { forEachWrite } from './ir/effects';
import { endsBlock } from './ir/flow';
import { NO_CODE, type Block, type Insn } from './ir/insn';
import type { CompiledFunction } from './ir/program';
import type { Machine } from './machine/machine';

/** The steps of branch and bound on each block. */
const BUDGET = 300;
/** In a larger function only the blocks that run most often are scheduled, up to this many insns. */
const MAX_INSNS = 20_000;

const movableCount = ({ insns }: Block): number =>
  insns.length - (insns.length > 0 && endsBlock(insns.at(-1)!) ? 1 : 0);

function blocksToSchedule({ blocks }: CompiledFunction): Block[] {
  const hottestFirst = blocks.filter((block) => movableCount(block) > 1).sort((a, b) => b.frequency - a.frequency);
  let total = 0;
  const last = hottestFirst.findIndex(({ insns }) => (total += insns.length) >= MAX_INSNS);
  return last < 0 ? hottestFirst : hottestFirst.slice(0, last + 1);
}

function describe(machine: Machine, insn: Insn, uid: number): ScheduledInsn {
  const { code, kind, pattern, notes } = insn;
  // Nothing says which pointers lead into the frame, so no access may pass a change of its size.
  let isBarrier = kind === 'asm';
  forEachWrite(insn, (reg) => (isBarrier ||= registerOf(reg) === machine.registers.stackPointer));
  return {
    uid,
    kind: endsBlock(insn) ? 'jump' : kind === 'call' ? 'call' : 'plain',
    pattern,
    recognized: code === NO_CODE ? undefined : insn,
    reservation: code === NO_CODE ? undefined : machine.target.reservationOf(insn),
    usage: notes.uses?.map((reg) => rtl('use', 'VOID', reg)),
    isBarrier,
    span: notes.span,
    text: '',
    lines: [],
  };
}

export function scheduleFunctions(machine: Machine, functions: readonly CompiledFunction[], reporter: Reporter): void {
  const blocks = functions.flatMap(blocksToSchedule);
  const pieces = blocks.flatMap(({ name, insns }, uid): Piece[] => [
    { kind: 'label', name, line: '' },
    ...insns.map((insn) => ({ kind: 'insn' as const, insn: describe(machine, insn, uid) })),
  ]);
  const schedule = scheduleProgram(
    { pieces, isCompiled: true, isList: false },
    machine.target,
    { budget: BUDGET },
    reporter,
  );
  for (const { insns, order } of schedule.functions.flatMap((func) => func.blocks)) {
    const block = blocks[insns[0].uid];
    block.insns = order.map((position) => block.insns[position]);
  }
}
