// Automata that are built after states have been handed out. Such a state cannot grow, so all of them share one word.
import { StateSet } from '../common/state-set';
import type { Hazards } from '../runtime/automata';

export const REFUSED = -1;

/** A state is a number, and 0 is idle. It keeps its meaning when more automata are added. */
export class LateAutomata {
  private readonly members: { readonly hazards: Hazards; readonly start: number; readonly end: number }[] = [];
  /** The members' states end to end, without the zeros at the end. */
  private readonly states = new StateSet();
  private words = 0;

  constructor() {
    this.states.add(new Int32Array(0), 0);
  }

  add(hazards: Hazards): void {
    this.members.push({ hazards, start: this.words, end: (this.words += hazards.createState().length) });
  }

  issued(state: number, reservation: number): number {
    return this.changed(state, (hazards, own) => hazards.tryIssue(own, reservation));
  }

  advanced(state: number): number {
    return this.changed(state, (hazards, own) => {
      hazards.advanceCycle(own);
      return true;
    });
  }

  private changed(state: number, tryChanging: (hazards: Hazards, own: Int32Array) => boolean): number {
    if (this.words === 0) return state;
    const words = new Int32Array(this.words);
    words.set(this.states.get(state));
    if (!this.members.every(({ hazards, start, end }) => tryChanging(hazards, words.subarray(start, end))))
      return REFUSED;
    return this.states.add(words, words.findLastIndex((word) => word !== 0) + 1);
  }
}
