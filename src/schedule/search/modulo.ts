// Iterative modulo scheduling (Rau). In place of a modulo reservation table, a kernel is run through the automata until
// its state repeats.
import type { Units } from '../../target/target';
import type { LoopDependence, ModuloSchedule } from '../result';
import { heightsAt, recurrenceBound } from './recurrences';
import type { Resource } from './resources';
import { IDLE, REFUSED, type PipelineStates } from './states';

export const MAX_LOOP_INSNS = 200;
const PLACEMENTS_PER_INSN = 8;
const UNPLACED = -1;
const MAX_INTERVAL = 100_000;
/** Of one loop's search, a second or two. A step is a row, an insn or a dependence looked at. */
const MAX_STEPS = 100_000_000;
/** A new state is worked out and kept, and that of a simulated automaton can have thousands of words. */
const STEPS_PER_NEW_WORD = 16;

interface Loop {
  readonly reservations: readonly number[];
  readonly dependences: readonly LoopDependence[];
  /** Whether the last insn is the branch, which must end the kernel. */
  readonly endsInBranch: boolean;
  /** Of one iteration alone. */
  readonly cycles: number;
}

/** Counts steps, not time, so that the result is the same on any machine. */
class Effort {
  steps = 0;
  private readonly wordsBefore: number;

  constructor(private readonly states: PipelineStates) {
    this.wordsBefore = states.words;
  }

  get isSpent(): boolean {
    return this.steps + STEPS_PER_NEW_WORD * (this.states.words - this.wordsBefore) > MAX_STEPS;
  }
}

/** The schedule, or why there is none. */
export function moduloSchedule(
  loop: Loop,
  resources: readonly Resource[],
  units: Units,
  states: PipelineStates,
): ModuloSchedule | string {
  const { reservations, dependences } = loop;
  let resourceBound: ModuloSchedule['resourceBound'] = { interval: 1, units: [] };
  let pressure = 0;
  for (const resource of resources) {
    const demand =
      reservations.reduce((sum, reservation) => sum + (resource.demands.get(reservation) ?? 0), 0) /
      resource.units.length;
    if (demand <= pressure) continue;
    pressure = demand;
    resourceBound = { interval: Math.ceil(demand), units: resource.units.map((unit) => units.units[unit].name) };
  }
  const recurrence = recurrenceBound(reservations.length, dependences);
  const least = Math.max(resourceBound.interval, recurrence.interval);

  if (least > MAX_INTERVAL) return `its interval would pass the limit of ${MAX_INTERVAL} cycles`;

  const effort = new Effort(states);
  // By then iterations no longer overlap at all.
  for (let interval = least; interval <= 2 * least + loop.cycles; interval++) {
    if (effort.isSpent) return `the search for a kernel reached its limit of steps at an interval of ${interval - 1}`;
    const attempt = new Attempt(loop, interval, states, effort);
    if (!attempt.run()) continue;
    const { cycleOf, kernel } = attempt;
    const stagesSkipped = Math.floor(Math.min(...cycleOf) / interval);
    const lifetimes = dependences.map(({ from, to, distance, through }) =>
      through === 'memory' ? 0 : cycleOf[to] + distance * interval - cycleOf[from],
    );
    return {
      interval,
      resourceBound,
      recurrenceBound: recurrence,
      kernel,
      cycleOf: cycleOf.map((cycle) => cycle - stagesSkipped * interval),
      dependences,
      copies: lifetimes.reduce((most, lifetime) => Math.max(most, Math.ceil(lifetime / interval)), 1),
    };
  }
  return 'no kernel was found that the automata accept';
}

class Attempt {
  readonly cycleOf: number[];
  readonly kernel: number[][];
  private readonly lastTried: number[];
  private readonly branch: number;

  constructor(
    private readonly loop: Loop,
    private readonly interval: number,
    private readonly states: PipelineStates,
    private readonly effort: Effort,
  ) {
    effort.steps += interval;
    this.cycleOf = loop.reservations.map(() => UNPLACED);
    this.lastTried = [...this.cycleOf];
    this.kernel = Array.from({ length: interval }, () => []);
    this.branch = loop.endsInBranch ? loop.reservations.length - 1 : -1;
  }

  run(): boolean {
    const { cycleOf, branch } = this;
    const { heights } = heightsAt(cycleOf.length, this.loop.dependences, this.interval) as { heights: number[] };
    // The branch has only one row to go in, so it goes first; the insns that it waits for push it to a later stage.
    const byUrgency = Array.from(heights.keys()).sort(
      (a, b) => Number(b === branch) - Number(a === branch) || heights[b] - heights[a] || a - b,
    );
    for (let budget = PLACEMENTS_PER_INSN * cycleOf.length; budget > 0 && !this.effort.isSpent; budget--) {
      const position = byUrgency.find((other) => cycleOf[other] === UNPLACED);
      if (position === undefined) return this.repeats();
      if (!this.place(position, byUrgency.toReversed())) return false;
    }
    return false;
  }

  private place(position: number, leastUrgentFirst: readonly number[]): boolean {
    const { cycleOf, interval } = this;
    let earliest = 0;
    for (const { from, to, latency, distance } of this.loop.dependences) {
      if (to === position && cycleOf[from] !== UNPLACED)
        earliest = Math.max(earliest, cycleOf[from] + latency - distance * interval);
    }
    const isBranch = position === this.branch;
    const cycles = isBranch
      ? [earliest + interval - 1 - (earliest % interval)]
      : Array.from({ length: interval }, (_, delay) => earliest + delay);

    if (!cycles.some((cycle) => this.insert(position, cycle))) {
      // Never the same cycle twice running, or two insns would evict each other for ever.
      const cycle = isBranch ? cycles[0] : Math.max(earliest, this.lastTried[position] + 1);
      const rowsAway = (other: number): number =>
        Math.min(
          (cycleOf[other] - cycle + interval * 1e6) % interval,
          (cycle - cycleOf[other] + interval * 1e6) % interval,
        );
      const victims = leastUrgentFirst
        .filter((other) => cycleOf[other] !== UNPLACED)
        .sort((a, b) => rowsAway(a) - rowsAway(b));
      if (!this.displaceOne(position, cycle, victims)) {
        const makesRoom = (victim: number): boolean => (this.remove(victim), this.insert(position, cycle));
        if (!victims.some(makesRoom)) return false;
      }
    }
    this.lastTried[position] = cycleOf[position];
    for (const { from, to, latency, distance } of this.loop.dependences) {
      if (from === position && cycleOf[to] !== UNPLACED && cycleOf[to] + distance * interval < cycleOf[from] + latency)
        this.remove(to);
    }
    return true;
  }

  private displaceOne(position: number, cycle: number, victims: readonly number[]): boolean {
    return victims.some((victim) => {
      const was = this.cycleOf[victim];
      const index = this.remove(victim);
      if (this.insert(position, cycle)) return true;
      this.kernel[was % this.interval].splice(index, 0, victim);
      this.cycleOf[victim] = was;
      return false;
    });
  }

  /** Gives the place that it had in its row. */
  private remove(position: number): number {
    const row = this.kernel[this.cycleOf[position] % this.interval];
    const index = row.indexOf(position);
    row.splice(index, 1);
    this.cycleOf[position] = UNPLACED;
    return index;
  }

  /** Tries each place in the row that keeps the order of insns which depend on each other within one cycle. */
  private insert(position: number, cycle: number): boolean {
    const { cycleOf, interval, branch, effort } = this;
    if (effort.isSpent) return false;
    effort.steps += this.loop.dependences.length;
    const row = this.kernel[cycle % interval];
    let [first, last] = [position === branch ? row.length : 0, row.length - (row.includes(branch) ? 1 : 0)];
    for (const { from, to, latency, distance } of this.loop.dependences) {
      if (latency > 0) continue;
      if (to === position && row.includes(from) && cycleOf[from] === cycle + distance * interval)
        first = Math.max(first, row.indexOf(from) + 1);
      if (from === position && row.includes(to) && cycle === cycleOf[to] + distance * interval)
        last = Math.min(last, row.indexOf(to));
    }
    for (let index = last; index >= first; index--) {
      row.splice(index, 0, position);
      if (this.repeats()) {
        cycleOf[position] = cycle;
        return true;
      }
      row.splice(index, 1);
    }
    return false;
  }

  private repeats(): boolean {
    const seen = new Set<number>();
    for (let state = IDLE; seen.size < seen.add(state).size;) {
      if (this.effort.isSpent) return false;
      for (const row of this.kernel) {
        this.effort.steps += 1 + row.length;
        for (const position of row)
          if ((state = this.states.issue(state, this.loop.reservations[position])) === REFUSED) return false;
        state = this.states.advance(state);
      }
    }
    return true;
  }
}
