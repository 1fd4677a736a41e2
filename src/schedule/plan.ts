// The best order that can be found for one block.
import type { Slot } from './blocks';
import type { Effects } from './dependences/effects';
import { findAccesses, findDependences, ownLatency, type Surroundings } from './dependences/graph';
import { anchorUnwindInfo, type UnwindLines } from './dependences/unwind';
import type { Analyzed } from './offsets';
import type { ScheduledBlock, Timing } from './result';
import { listSchedule } from './search/list';
import { improve } from './search/optimal';
import { isBetter, makeProblem, timeOrder, type Problem } from './search/problem';
import type { Resources } from './search/resources';
import { NO_RESERVATION, type PipelineStates } from './search/states';
import { breakTies } from './search/ties';

export interface AnalyzedBlock extends Analyzed, UnwindLines {}

export function analyzeBlock(
  slots: readonly Slot[],
  effects: readonly Effects[],
  surroundings: Surroundings,
): AnalyzedBlock {
  const { memory, registers } = surroundings;
  const insns = slots.map(({ insn }) => insn);
  const accesses = findAccesses(insns, effects, surroundings);
  const touchesFrame = (position: number): boolean =>
    insns[position].isFrameRelated === true ||
    insns[position].kind === 'call' ||
    effects[position].writes.includes(registers.stackPointer ?? -1) ||
    accesses[position].some((access) => memory.isFrameSlot(access));
  const { edges, atStart, afterInsn } = anchorUnwindInfo(slots, effects, touchesFrame);
  return {
    slots,
    effects,
    atStart,
    afterInsn,
    dependences: findDependences(insns, effects, accesses, surroundings, edges),
  };
}

export interface Plan extends Pick<ScheduledBlock, 'optimal' | 'method'> {
  readonly block: AnalyzedBlock;
  readonly problem: Problem;
  readonly given: Timing;
  readonly timing: Timing;
}

export interface Search {
  readonly target: Surroundings['target'];
  readonly states: PipelineStates;
  readonly resources: Resources;
  readonly keepOrder: boolean;
  readonly budget: number;
}

/** Where the given order cannot issue, the result is the position of the insn that is stuck. */
export function planBlock(
  block: AnalyzedBlock,
  { target, states, resources, keepOrder, budget }: Search,
): Plan | number {
  const { slots, effects, dependences } = block;
  const reservations = slots.map(({ insn }) => insn.reservation ?? NO_RESERVATION);
  const latencies = slots.map(({ insn }, position) =>
    effects[position].writes.length > 0 ? ownLatency(insn, target) : 0,
  );
  const problem = makeProblem(reservations, latencies, dependences, states);
  const given = timeOrder(
    problem,
    slots.map((_, position) => position),
  );
  if (typeof given === 'number') return given;
  if (slots.length === 1) return { block, problem, given, timing: given, optimal: true, method: 'given order' };

  const order = keepOrder ? undefined : listSchedule(problem);
  const listed = order && timeOrder(problem, order);
  const first = typeof listed === 'object' && isBetter(problem, listed, given) ? listed : given;
  const { timing, optimal } = improve(problem, () => resources.of(reservations), first, keepOrder ? 0 : budget);
  // Whoever chose the given order may have known more than the description says.
  if (timing === given) return { block, problem, given, timing, optimal, method: 'given order' };
  const method = timing === first ? 'list' : 'branch and bound';
  return { block, problem, given, timing: breakTies(problem, timing, budget), optimal, method };
}
