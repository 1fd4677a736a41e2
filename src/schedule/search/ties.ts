// Chooses among the orders of one length. A block does not really start on an idle pipeline, and a load can be late.
// Insns issue in order, so such a delay costs least if those on the longest paths are ahead, and no slot goes unused.
import type { Timing } from '../result';
import { MAX_SEARCHED_INSNS } from './optimal';
import { pathLengths, timeOrder, type Problem } from './problem';

/** Never longer than `known`. Each order that is tried takes one step of `budget`. */
export function breakTies(problem: Problem, known: Timing, budget: number): Timing {
  if (budget === 0 || problem.size > MAX_SEARCHED_INSNS) return known;
  const ties = new Ties(problem, known, budget);
  ties.sortByUrgency();
  ties.fillGaps();
  return ties.best;
}

class Ties {
  constructor(
    private readonly problem: Problem,
    public best: Timing,
    private steps: number,
  ) {}

  /** Each insn rises past less urgent ones, and then each sinks past more urgent ones, as far as costs no cycle. */
  sortByUrgency(): void {
    const { size, latencies } = this.problem;
    // No insn has a longer path than one that it depends on, so these moves keep the dependences.
    const heights = pathLengths(this.problem, (position) => latencies[position]);
    const slide = (from: number, direction: 1 | -1): void => {
      const { order } = this.best;
      const passes = (to: number): boolean =>
        to >= 0 && to < size && direction * (heights[order[to]] - heights[order[from]]) > 0;
      for (let to = from + direction; passes(to) && this.steps > 0; to += direction) {
        const timing = this.moved(order, from, to);
        if (timing && timing.cycles <= this.best.cycles) this.best = timing;
      }
    };
    for (let from = 1; from < size; from++) slide(from, -1);
    for (let from = size - 2; from >= 0; from--) slide(from, 1);
  }

  /** Each insn goes last in the earliest cycle that has room for it, if that delays no other. */
  fillGaps(): void {
    const { size, successors } = this.problem;
    for (let from = 1; from < size; from++) {
      const { order, cycleOf } = this.best;
      const position = order[from];
      const mayPass = (other: number): boolean => successors[other].every(({ to }) => to !== position);
      for (let to = from - 1; to > 0 && mayPass(order[to]) && this.steps > 0; to--) {
        const next = cycleOf[order[to]];
        const timing = cycleOf[order[to - 1]] < next ? this.moved(order, from, to) : undefined;
        if (timing && timing.cycleOf[position] < next && this.delaysNone(timing)) this.best = timing;
      }
    }
  }

  private delaysNone({ cycleOf }: Timing): boolean {
    return cycleOf.every((cycle, position) => cycle <= this.best.cycleOf[position]);
  }

  private moved(order: readonly number[], from: number, to: number): Timing | undefined {
    this.steps--;
    const timing = timeOrder(this.problem, order.toSpliced(from, 1).toSpliced(to, 0, order[from]));
    return typeof timing === 'number' ? undefined : timing;
  }
}
