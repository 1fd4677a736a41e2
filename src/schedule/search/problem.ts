import type { Dependence, Timing } from '../result';
import { IDLE, REFUSED, type PipelineStates } from './states';

/** A block as the schedulers see it. Positions are in an order that keeps the dependences. */
export interface Problem {
  readonly size: number;
  readonly reservations: readonly number[];
  /** Until each insn's result is there for later blocks: its latency without bypasses, or 0 if it sets no register. */
  readonly latencies: readonly number[];
  readonly successors: readonly (readonly Dependence[])[];
  readonly predecessorCounts: readonly number[];
  readonly states: PipelineStates;
}

export function makeProblem(
  reservations: readonly number[],
  latencies: readonly number[],
  dependences: readonly Dependence[],
  states: PipelineStates,
): Problem {
  const successors = reservations.map((): Dependence[] => []);
  const predecessorCounts = reservations.map(() => 0);
  for (const dependence of dependences) {
    successors[dependence.from].push(dependence);
    predecessorCounts[dependence.to]++;
  }
  return { size: reservations.length, reservations, latencies, successors, predecessorCounts, states };
}

/** For each insn the longest path from it, on which the last insn counts as `atEnd` says. */
export function pathLengths({ size, successors }: Problem, atEnd: (position: number) => number): number[] {
  const lengths = successors.map(() => 0);
  for (let position = size - 1; position >= 0; position--) {
    lengths[position] = atEnd(position);
    for (const { to, latency } of successors[position])
      lengths[position] = Math.max(lengths[position], latency + lengths[to]);
  }
  return lengths;
}

/**
 * Issues the insns in this order, each as soon as it can. An insn may need the company of another, by a presence set;
 * if one waits in vain, the result is its position.
 */
export function timeOrder({ reservations, successors, states }: Problem, order: readonly number[]): Timing | number {
  const cycleOf = reservations.map(() => 0);
  let cycle = 0;
  let state = IDLE;
  for (const position of order) {
    // Until the insn issues, its entry holds the cycle in which its operands are ready.
    for (; cycle < cycleOf[position]; cycle = state === IDLE ? cycleOf[position] : cycle + 1)
      state = states.advance(state);
    let next = states.issue(state, reservations[position]);
    for (; next === REFUSED; next = states.issue(state, reservations[position]), cycle++) {
      if (state === IDLE) return position;
      state = states.advance(state);
    }
    state = next;
    cycleOf[position] = cycle;
    for (const { to, latency } of successors[position]) cycleOf[to] = Math.max(cycleOf[to], cycle + latency);
  }
  return { order, cycleOf, cycles: cycle + 1 };
}

/** Fewer cycles, or as many with less latency left over at the end, for which the next block may have to wait. */
export function isBetter({ latencies }: Problem, candidate: Timing, other: Timing): boolean {
  const leftOver = ({ cycleOf, cycles }: Timing): number =>
    cycleOf.reduce((sum, cycle, position) => sum + Math.max(cycle + latencies[position] - cycles + 1, 0), 0);
  return (candidate.cycles - other.cycles || leftOver(candidate) - leftOver(other)) < 0;
}
