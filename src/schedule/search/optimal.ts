// Branch and bound. At each step it issues an insn or starts the next cycle, which covers every order and more, so an
// exhausted search is a proof. It assumes nothing of the automata, not even that an idle unit never hurts.
import type { Timing } from '../result';
import { Bounds, NO_PATH, allDistances } from './bounds';
import { pathLengths, timeOrder, type Problem } from './problem';
import type { Resource } from './resources';
import { IDLE, NO_RESERVATION, REFUSED } from './states';

/** Longer blocks are only held against the bound: the search needs the distance between every two insns. */
export const MAX_SEARCHED_INSNS = 400;
/** The search recurses once for each insn and each cycle. */
const MAX_CYCLES = 2000;

interface Outcome {
  readonly timing: Timing;
  readonly optimal: boolean;
}

/** `budget` counts the steps of the search, so the result is the same on any machine. */
export function improve(
  problem: Problem,
  resources: () => readonly Resource[],
  known: Timing,
  budget: number,
): Outcome {
  // The longest path settles most blocks, and costs far less than counting units.
  if (pathLengths(problem, () => 1).includes(known.cycles)) return { timing: known, optimal: true };
  const bounds = new Bounds(problem, resources(), known.cycles);
  if (bounds.lowest(0, new Int32Array(problem.size), []) >= known.cycles) return { timing: known, optimal: true };
  if (budget === 0 || problem.size > MAX_SEARCHED_INSNS || known.cycles > MAX_CYCLES)
    return { timing: known, optimal: false };
  const distances = allDistances(problem);
  bounds.tighten(distances);
  return new Search(problem, bounds, distances, known, budget).run();
}

class Search {
  /** Only schedules shorter than this are sought. */
  private limit: number;
  private readonly order: number[] = [];
  private readonly unmet: Int32Array;
  private readonly byUrgency: number[];
  /** For each situation, the earliest cycle at which it has been searched. */
  private readonly seen = new Map<string, number>();

  constructor(
    private readonly problem: Problem,
    private readonly bounds: Bounds,
    private readonly distances: readonly Int32Array[],
    private best: Timing,
    private steps: number,
  ) {
    const { tails } = bounds;
    const heights = pathLengths(problem, (position) => problem.latencies[position]);
    this.limit = best.cycles;
    this.unmet = Int32Array.from(problem.predecessorCounts);
    this.byUrgency = Array.from(tails.keys()).sort((a, b) => tails[b] - tails[a] || heights[b] - heights[a] || a - b);
  }

  run(): Outcome {
    this.visit(0, IDLE, new Int32Array(this.problem.size), []);
    // A schedule that needs a deliberate pause cannot be had from an order. If the shortest is such, nothing is proved.
    return { timing: this.best, optimal: this.steps >= 0 && this.best.cycles === this.limit };
  }

  private visit(cycle: number, state: number, readyAt: Int32Array, issuedNow: readonly number[]): void {
    const { size, reservations, states } = this.problem;
    if (this.order.length === size) return this.record(cycle + 1);
    if (--this.steps < 0 || !this.isNew(cycle, state, readyAt)) return;
    const bound = this.bounds.lowest(cycle, readyAt, issuedNow);
    if (bound >= this.limit) return;

    const ready = this.byUrgency.filter(
      (position) => this.unmet[position] === 0 && readyAt[position] !== NO_PATH && readyAt[position] <= cycle,
    );
    const free = ready.find((position) => reservations[position] === NO_RESERVATION);
    if (free !== undefined) return this.issue(free, cycle, state, readyAt, issuedNow);
    const tried: number[] = [];
    for (const position of ready) {
      const next = states.issue(state, reservations[position]);
      if (next === REFUSED || tried.some((other) => this.covers(other, position))) continue;
      tried.push(position);
      this.issue(position, cycle, next, readyAt, issuedNow);
      if (bound >= this.limit || this.steps < 0) return;
    }
    this.visit(cycle + 1, states.advance(state), readyAt, []);
  }

  private issue(
    position: number,
    cycle: number,
    state: number,
    readyAt: Int32Array,
    issuedNow: readonly number[],
  ): void {
    const successors = this.problem.successors[position];
    const later = readyAt.slice();
    later[position] = NO_PATH;
    for (const { to, latency } of successors) {
      later[to] = Math.max(later[to], cycle + latency);
      this.unmet[to]--;
    }
    this.order.push(position);
    this.visit(cycle, state, later, [...issuedNow, position]);
    this.order.pop();
    for (const { to } of successors) this.unmet[to]++;
  }

  /** Whether the two can change places in any schedule that issues `second` first, so that trying `first` is enough. */
  private covers(first: number, second: number): boolean {
    const { reservations, successors } = this.problem;
    return (
      reservations[first] === reservations[second] &&
      successors[second].every(({ to, latency }) => this.distances[first][to] >= latency)
    );
  }

  private isNew(cycle: number, state: number, readyAt: Int32Array): boolean {
    const waits = Array<number>(readyAt.length);
    for (let position = 0; position < waits.length; position++)
      waits[position] = readyAt[position] === NO_PATH ? 0 : 1 + Math.max(readyAt[position] - cycle, 0);
    const key = String.fromCharCode(...waits) + state;
    if ((this.seen.get(key) ?? Infinity) <= cycle) return false;
    this.seen.set(key, cycle);
    return true;
  }

  private record(cycles: number): void {
    const timing = timeOrder(this.problem, [...this.order]);
    if (typeof timing !== 'number' && timing.cycles < this.best.cycles) this.best = timing;
    this.limit = Math.min(this.limit, cycles, this.best.cycles);
  }
}
