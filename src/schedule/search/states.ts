import type { Automata } from '../../target/target';

export const IDLE = 0;
export const REFUSED = -1;
/** The reservation of an insn that has none. */
export const NO_RESERVATION = -1;

/** Numbers the joint states of all automata as they are met, so that a search can copy and compare them as integers. */
export class PipelineStates {
  private readonly states: Int32Array[] = [];
  private readonly numbers = new Map<string, number>();
  /** For each state, by reservation plus one; the advance of a cycle is at 0. */
  private readonly arcs: (number | undefined)[][] = [];

  constructor(private readonly automata: Automata) {
    this.numberOf(automata.createState());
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

  private explore(state: number, arc: number): number {
    const next = this.states[state].slice();
    if (arc === 0) this.automata.advanceCycle(next);
    const target = arc === 0 || this.automata.tryIssue(next, arc - 1) ? this.numberOf(next) : REFUSED;
    this.arcs[state][arc] = target;
    return target;
  }

  private numberOf(state: Int32Array): number {
    let key = '';
    for (let index = 0; index < state.length; index++) if (state[index] !== 0) key += `${index}:${state[index]},`;
    if (!this.numbers.has(key)) {
      this.numbers.set(key, this.states.push(state) - 1);
      this.arcs.push([]);
    }
    return this.numbers.get(key)!;
  }
}
