// A part whose state is one vector of reserved units.
import type { AlternativeData, PipelineState, SimulatedData } from './automata-data';
import { reachesFor, relaxedDelay, wantsPresence } from './automata-help';
import type { Part } from './automata-search';
import { advanceVector, firstFit, setAll } from './automata-vectors';

export class Simulator implements Part {
  readonly words: readonly number[];
  protected readonly data: SimulatedData;
  /** Where the vector starts in a pipeline's state. */
  protected readonly at: number;
  private readonly help: ({ reaches: number[]; helpers: AlternativeData[] } | undefined)[] = [];

  constructor(data: SimulatedData, at: number) {
    this.data = data;
    this.at = at;
    this.words = Array.from({ length: data.words + (data.isNondeterministic ? 1 : 0) }, (_, word) => at + word);
  }

  accepts(state: PipelineState, insnClass: number): boolean {
    return firstFit(state, this.at, this.data.alternatives[insnClass]!) !== undefined;
  }

  issue(state: PipelineState, insnClass: number): void {
    setAll(state, this.at, firstFit(state, this.at, this.data.alternatives[insnClass]!)![0]);
  }

  advance(state: PipelineState): void {
    advanceVector(state, this.at, this.data);
  }

  /** One vector leaves nothing to settle. */
  collapse(state: PipelineState): void;
  collapse(): void {}

  isReserved(state: PipelineState, unit: number): boolean {
    const bit = this.data.queryBits[unit]!;
    return bit >= 0 && this.vectorsOf(state).some((vector) => (vector[bit >> 5]! & (1 << bit)) !== 0);
  }

  canBeHelped(insnClass: number): boolean {
    return this.data.alternatives[insnClass]!.some(wantsPresence);
  }

  leastDelay(state: PipelineState, insnClass: number): number {
    const goals = this.data.alternatives[insnClass]!;
    const helpers = goals.some(wantsPresence) ? this.helpFor(insnClass).helpers : [];
    return this.vectorsOf(state).reduce(
      (least, vector) => (least === 0 ? 0 : Math.min(least, relaxedDelay(this.data, vector, goals, helpers))),
      Infinity,
    );
  }

  reach(helper: number, goal: number): number {
    return this.helpFor(goal).reaches[helper]!;
  }

  /** Copies of the vectors that the state stands for. */
  protected vectorsOf(state: PipelineState): Int32Array[] {
    return [state.slice(this.at, this.at + this.data.words)];
  }

  private helpFor(goal: number): { reaches: number[]; helpers: AlternativeData[] } {
    const known = this.help[goal];
    if (known) return known;
    const reaches = reachesFor(this.data, goal);
    const helpers = this.data.alternatives.filter((_, insnClass) => reaches[insnClass]! >= 0).flat();
    return (this.help[goal] = { reaches, helpers });
  }
}
