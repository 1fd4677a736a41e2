// A block, or the kernel of a loop, as a straight run of insns to explain.
import { Bookings } from '../schedule/checker/bookings';
import type { Insn } from '../schedule/program';
import type { Dependence, ModuloSchedule, ScheduledBlock } from '../schedule/result';
import type { Units } from '../target/target';
import type { Issue } from './explain';

export interface Run {
  /** Positions in the block, in order of issue. `issues` goes through them once, or for a kernel several times. */
  readonly order: readonly number[];
  readonly issues: readonly Issue[];
  /** The cycles to show. Without an `end`, up to the last in which a unit is held. */
  readonly start: number;
  readonly end?: number;
}

export const stageOf = ({ cycleOf, interval }: ModuloSchedule, position: number): number =>
  Math.floor(cycleOf[position] / interval);

export const stageCount = (modulo: ModuloSchedule): number =>
  modulo.cycleOf.reduce((most, _, position) => Math.max(most, stageOf(modulo, position) + 1), 1);

function ranksIn(order: readonly number[]): number[] {
  const ranks = new Array<number>(order.length);
  order.forEach((position, rank) => (ranks[position] = rank));
  return ranks;
}

export function runOfBlock({ insns, order, cycleOf, dependences }: ScheduledBlock): Run {
  const ranks = ranksIn(order);
  const issues = order.map((position) => ({
    reservation: insns[position].reservation,
    cycle: cycleOf[position],
    dependences: [] as Dependence[],
  }));
  for (const dependence of dependences) {
    const [from, to] = [ranks[dependence.from], ranks[dependence.to]];
    issues[to].dependences.push({ ...dependence, from, to });
  }
  return { order, issues, start: 0 };
}

/** Repeats the kernel until the pipeline is full, shows the next pass, and adds one more for its last stalls. */
export function runOfKernel(modulo: ModuloSchedule, insns: readonly Insn[], units: Units): Run {
  const { interval, kernel, cycleOf, dependences } = modulo;
  const order = kernel.flat();
  const ranks = ranksIn(order);
  const passesBack = dependences.map(
    ({ from, to, distance }) => distance + stageOf(modulo, to) - stageOf(modulo, from),
  );
  let lastHeld = 0;
  for (const { reservation } of insns)
    for (const { alternatives } of Bookings.of(units).choicesOf(reservation))
      for (const uses of alternatives) for (const { cycle } of uses) lastHeld = Math.max(lastHeld, cycle);
  const shown = passesBack.reduce((most, back) => Math.max(most, back), Math.ceil(lastHeld / interval) + 1);

  const issues = Array.from({ length: shown + 2 }, (_, pass) =>
    order.map((position) => ({
      reservation: insns[position].reservation,
      cycle: pass * interval + (cycleOf[position] % interval),
      dependences: [] as Dependence[],
    })),
  ).flat();
  for (const pass of [shown, shown + 1]) {
    dependences.forEach((dependence, index) => {
      const from = (pass - passesBack[index]) * order.length + ranks[dependence.from];
      const to = pass * order.length + ranks[dependence.to];
      issues[to].dependences.push({ ...dependence, from, to });
    });
  }
  return { order, issues, start: shown * interval, end: (shown + 1) * interval };
}
