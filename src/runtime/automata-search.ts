// The delay of an insn in an automaton that has no one table to look it up in. Where other insns may make room for it,
// this is the A* search of Hart, Nilsson and Raphael, in which only a new cycle has a cost.
import type { PipelineState } from './automata-data';

/** A part of either kind. It works on its own words of a pipeline's state. */
export interface Part {
  /** Which words those are. */
  readonly words: readonly number[];
  accepts(state: PipelineState, insnClass: number): boolean;
  /** Only for a class that it accepts. */
  issue(state: PipelineState, insnClass: number): void;
  advance(state: PipelineState): void;
  collapse(state: PipelineState): void;
  /** Whether anything but waiting can bring the class's turn nearer. */
  canBeHelped(insnClass: number): boolean;
  /** No more than the class's delay, and exactly that unless it can be helped. `Infinity` proves that it has no turn. */
  leastDelay(state: PipelineState, insnClass: number): number;
  /** The most cycles before `goal` issues at which `helper` can still be of use to it. Negative if it never is. */
  reach(helper: number, goal: number): number;
}

/** What a reservation does in one automaton. */
export type Move = readonly { readonly part: Part; readonly insnClass: number }[];

/** The search gives up once the states that it has met take this many words, counting 32 for the keeping of each. */
export const SEARCH_WORDS = 2 ** 23;

export const acceptsMove = (state: PipelineState, move: Move): boolean =>
  move.every(({ part, insnClass }) => part.accepts(state, insnClass));

const leastDelayOf = (state: PipelineState, move: Move): number =>
  move.reduce((most, { part, insnClass }) => Math.max(most, part.leastDelay(state, insnClass)), 0);

interface SearchNode {
  readonly state: PipelineState;
  readonly cycles: number;
  /** The goal must issue within so many more cycles, or one of the insns issued on the way was of no use. */
  readonly slack: number;
}

export class DelaySearch {
  private readonly parts: readonly Part[];
  private readonly moves: readonly Move[];
  private readonly collapses: boolean;
  private readonly words: readonly number[];

  /** `moves` are all that the automaton has. */
  constructor(parts: readonly Part[], moves: readonly Move[], collapses: boolean) {
    this.parts = parts;
    this.moves = moves;
    this.collapses = collapses;
    this.words = parts.flatMap(({ words }) => words);
  }

  /** `Infinity` if the move can never be made. A search that gives up returns the delay that it had not ruled out. */
  delayOf(state: PipelineState, goal: Move): number {
    const canBeHelped = goal.some(({ part, insnClass }) => part.canBeHelped(insnClass));
    return canBeHelped ? this.search(state, goal) : this.wait(state, goal);
  }

  /** A part may be free in one cycle and busy in the next, so this goes on until all are free at once. */
  private wait(start: PipelineState, goal: Move): number {
    let cycles = 0;
    for (let state = start; ;) {
      const least = leastDelayOf(state, goal);
      cycles += least;
      if (least === 0 || goal.length === 1) return cycles;
      state = this.after(state, least);
    }
  }

  private search(start: PipelineState, goal: Move): number {
    const helpers = this.helpersOf(goal);
    const longestReach = helpers.reduce((most, { reach }) => Math.max(most, reach), 0);
    const earliest = new Map<string, number>();
    /** Stacks of nodes, by the least delay that a path through them can have. */
    const open: (SearchNode[] | undefined)[] = [];
    const meet = (bound: number, node: SearchNode): void => {
      const key = `${node.slack} ${this.words.map((word) => node.state[word]).join()}`;
      if ((earliest.get(key) ?? Infinity) <= node.cycles) return;
      earliest.set(key, node.cycles);
      (open[Math.max(bound, node.cycles)] ??= []).push(node);
    };

    meet(0, { state: start, cycles: 0, slack: Infinity });
    for (let bound = 0; bound < open.length; bound++) {
      for (let node; (node = open[bound]?.pop());) {
        const { state, cycles, slack } = node;
        if (acceptsMove(state, goal) || earliest.size * (start.length + 32) > SEARCH_WORDS) return bound;
        const least = leastDelayOf(state, goal);
        if (least > slack || least === Infinity) continue;
        if (cycles + least > bound) {
          (open[cycles + least] ??= []).push(node);
          continue;
        }
        // What is met last is tried first: waiting while that is needed, and then helping.
        const idle = Math.max(least - longestReach, 1);
        const wait = (): void => {
          if (idle <= slack)
            meet(bound, { state: this.after(state, idle), cycles: cycles + idle, slack: slack - idle });
        };
        if (least === 0) wait();
        if (this.collapses) meet(bound, { state: this.collapsed(state), cycles, slack });
        for (const { move, reach } of helpers) {
          if (reach < least || !acceptsMove(state, move)) continue;
          const next = state.slice();
          for (const { part, insnClass } of move) part.issue(next, insnClass);
          meet(bound, { state: next, cycles, slack: Math.min(slack, reach) });
        }
        if (least > 0) wait();
      }
    }
    return Infinity;
  }

  /** A part knows only its own helpers. Among several parts, an insn may also help by steering another's choice. */
  private helpersOf(goal: Move): { move: Move; reach: number }[] {
    const { part, insnClass } = goal[0]!;
    return this.moves
      .map((move) => ({ move, reach: this.parts.length > 1 ? Infinity : part.reach(move[0]!.insnClass, insnClass) }))
      .filter(({ reach }) => reach >= 0);
  }

  private after(state: PipelineState, cycles: number): PipelineState {
    const later = state.slice();
    for (const part of this.parts) for (let cycle = 0; cycle < cycles; cycle++) part.advance(later);
    return later;
  }

  private collapsed(state: PipelineState): PipelineState {
    const settled = state.slice();
    for (const part of this.parts) part.collapse(settled);
    return settled;
  }
}
