// Lower bounds on the cycles of a block, from the paths of its dependences and the demand on its units.
import { pathLengths, type Problem } from './problem';
import type { Resource } from './resources';

export const NO_PATH = -1;

interface Counted {
  readonly capacity: number;
  readonly overhang: number;
  /** By position. */
  readonly demands: readonly number[];
}

export class Bounds {
  /** For each insn, the fewest cycles from its issue to the last issue of the block. */
  readonly tails: number[];
  private readonly resources: readonly Counted[];
  private byTail: number[] = [];
  private readonly heads: Int32Array;
  private readonly demandFrom: Int32Array;
  private readonly tailFrom: Int32Array;

  /** `longest` is the length of a known schedule. No bound is worked out beyond it. */
  constructor(
    private readonly problem: Problem,
    resources: readonly Resource[],
    private readonly longest: number,
  ) {
    this.resources = resources.map(({ units, overhang, demands }) => ({
      capacity: units.length,
      overhang,
      demands: problem.reservations.map((reservation) => demands.get(reservation) ?? 0),
    }));
    this.tails = pathLengths(problem, () => 0);
    this.heads = new Int32Array(problem.size);
    this.demandFrom = new Int32Array(longest + 1);
    this.tailFrom = new Int32Array(longest + 1);
    this.sortByTail();
  }

  /** Makes each tail count the units that the insn's descendants need too (after Langevin and Cerny). */
  tighten(distances: readonly Int32Array[]): void {
    const { size, successors } = this.problem;
    const { tails, heads } = this;
    for (let position = size - 1; position >= 0; position--) {
      for (const { to, latency } of successors[position])
        tails[position] = Math.max(tails[position], latency + tails[to]);
      heads.set(distances[position]);
      this.sortByTail();
      tails[position] = Math.max(tails[position], this.byUnits(0, []) - 1);
    }
    this.sortByTail();
  }

  /**
   * For the insns not yet issued, which have the cycle of their operands in `readyAt` and the others `NO_PATH`.
   * `issuedNow` are those that have already taken units in this cycle.
   */
  lowest(cycle: number, readyAt: Int32Array, issuedNow: readonly number[]): number {
    const { size, successors } = this.problem;
    const { heads, tails } = this;
    let bound = 0;
    heads.set(readyAt);
    for (let position = 0; position < size; position++) {
      if (readyAt[position] === NO_PATH) continue;
      const head = (heads[position] = Math.max(heads[position], cycle));
      bound = Math.max(bound, head + tails[position] + 1);
      for (const { to, latency } of successors[position]) if (head + latency > heads[to]) heads[to] = head + latency;
    }
    return bound >= this.longest ? bound : Math.max(bound, this.byUnits(cycle, issuedNow));
  }

  private sortByTail(): void {
    this.byTail = this.tails.map((_, position) => position).sort((a, b) => this.tails[b] - this.tails[a]);
  }

  /** Any set of insns takes from its earliest start, through its demand, to its shortest tail. */
  private byUnits(cycle: number, issuedNow: readonly number[]): number {
    const { heads, tails, byTail, demandFrom, tailFrom, longest } = this;
    let bound = 0;
    for (const { capacity, overhang, demands } of this.resources) {
      const spent = issuedNow.reduce((sum, position) => sum + demands[position], 0);
      const finish = (head: number, demand: number, tail: number): number =>
        head + Math.ceil((demand + (head === cycle ? spent : 0)) / capacity) - overhang + tail;
      demandFrom.fill(0, cycle);
      let [demand, earliest] = [0, longest];
      // The sets of those with the longest tails.
      for (const position of byTail) {
        if (demands[position] === 0 || heads[position] === NO_PATH) continue;
        const head = Math.min(heads[position], longest);
        demand += demands[position];
        earliest = Math.min(earliest, head);
        bound = Math.max(bound, finish(earliest, demand, tails[position]));
        demandFrom[head] += demands[position];
        tailFrom[head] = tails[position];
      }
      // The sets of those that start latest.
      for (let head = longest, later = 0, tail = longest; head >= earliest; head--) {
        if (demandFrom[head] === 0) continue;
        later += demandFrom[head];
        tail = Math.min(tail, tailFrom[head]);
        bound = Math.max(bound, finish(head, later, tail));
      }
    }
    return bound;
  }
}

/** At `[from][to]`, the longest path between two insns, or `NO_PATH`. */
export function allDistances({ size, successors }: Problem): Int32Array[] {
  const distances = Array.from({ length: size }, () => new Int32Array(size).fill(NO_PATH));
  for (let from = size - 1; from >= 0; from--) {
    const row = distances[from];
    row[from] = 0;
    for (const { to, latency } of successors[from]) {
      const further = distances[to];
      for (let end = to; end < size; end++)
        if (further[end] !== NO_PATH && latency + further[end] > row[end]) row[end] = latency + further[end];
    }
  }
  return distances;
}
