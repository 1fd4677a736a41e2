import { StateSet } from '../../common/state-set';
import type { Automata } from '../../target/target';

export const IDLE = 0;
export const REFUSED = -1;
/** The reservation of an insn that has none. */
export const NO_RESERVATION = -1;

/** Numbers the joint states of all automata as they are met, so that a search can copy and compare them as integers. */
export class PipelineStates {
  private readonly states = new StateSet();
  private readonly scratch: Int32Array;
  /** For each state, by reservation plus one; the advance of a cycle is at 0. */
  private readonly arcs: (number | undefined)[][] = [];

  constructor(private readonly automata: Automata) {
    this.scratch = automata.createState();
    this.numberOf(this.scratch);
  }

  /** The state after the issue, or `REFUSED`. */
  issue(state: number, reservation: number): number {
    return reservation === NO_RESERVATION
      ? state
      : (this.arcs[state][reservation + 1] ?? this.explore(state, reservation + 1));
  }

  advance(state: number): number {
    return this.arcs[state][0] ?? this.explore(state, 0);
  }

  /** The words of all the states met so far. */
  get words(): number {
    return this.states.size * this.scratch.length;
  }

  private explore(state: number, arc: number): number {
    const next = this.scratch;
    next.set(this.states.get(state));
    if (arc === 0) this.automata.advanceCycle(next);
    const target = arc === 0 || this.automata.tryIssue(next, arc - 1) ? this.numberOf(next) : REFUSED;
    this.arcs[state][arc] = target;
    return target;
  }

  private numberOf(state: Int32Array): number {
    const number = this.states.add(state, state.length);
    this.arcs[number] ??= [];
    return number;
  }
}
