// A pipeline simulated on bit vectors. States are numbered as they are met, and each step is worked out once: a lazy
// subset construction. So a simulated pipeline is used exactly like a generated one.
import { BitLayout, fits, type PackedAlternative } from './bit-vectors';
import type { AutomatonModel, PipelineModel } from './model';

/** As in a generated automata.ts. A state is copied with `slice` or `set`, and equal numbers mean an equal state. */
export interface Machine {
  createState(): Int32Array;
  /** Issues in this cycle and returns true, or leaves the state alone and returns false. */
  tryIssue(state: Int32Array, reservation: number): boolean;
  advanceCycle(state: Int32Array): void;
}

const STALLS = -1;

interface State {
  /** One vector, or under `ndfa` one for each way that the choices so far could have gone. */
  readonly members: readonly bigint[];
  /** By group, as far as known. */
  readonly issued: (number | undefined)[];
  advanced?: number;
}

class SimulatedAutomaton {
  private readonly layout: BitLayout;
  private readonly packed: (readonly PackedAlternative[] | undefined)[] = [];
  private readonly states: State[] = [];
  private readonly numbers = new Map<string, number>();

  constructor(
    private readonly model: AutomatonModel,
    private readonly choice: PipelineModel['choice'],
  ) {
    this.layout = new BitLayout(model);
    this.numberOf([0n]);
  }

  issue(number: number, group: number): number {
    const state = this.states[number];
    return (state.issued[group] ??= this.numberOf(this.outcomes(state.members, group)));
  }

  advance(number: number): number {
    const state = this.states[number];
    return (state.advanced ??= this.numberOf(state.members.map((member) => this.layout.advance(member))));
  }

  private outcomes(members: readonly bigint[], group: number): bigint[] {
    const { layout, model } = this;
    const alternatives = (this.packed[group] ??= model.groups[group].alternatives.map((uses) => layout.pack(uses)));
    const outcomes: bigint[] = [];
    for (const member of members) {
      for (const alternative of alternatives) {
        if (!fits(member, alternative)) continue;
        outcomes.push(member | alternative.reserves);
        if (this.choice === 'first-fit') return outcomes;
      }
    }
    return outcomes;
  }

  private numberOf(vectors: readonly bigint[]): number {
    if (vectors.length === 0) return STALLS;
    // By text, since a Map hashes only the lowest word of a bigint.
    const byText = new Map(vectors.map((vector) => [vector.toString(32), vector]));
    const key = [...byText.keys()].sort().join();
    let number = this.numbers.get(key);
    if (number === undefined)
      this.numbers.set(key, (number = this.states.push({ members: [...byText.values()], issued: [] }) - 1));
    return number;
  }
}

export function simulate({ choice, automata: models }: PipelineModel): Machine {
  const automata = models.map((model) => new SimulatedAutomaton(model, choice));
  const stepsOf: { automaton: number; group: number }[][] = [];
  models.forEach(({ groups }, automaton) =>
    groups.forEach(({ reservations }, group) => {
      for (const reservation of reservations) (stepsOf[reservation] ??= []).push({ automaton, group });
    }),
  );
  const pending = new Int32Array(automata.length);

  return {
    createState: () => new Int32Array(automata.length),
    tryIssue(state, reservation) {
      const steps = stepsOf[reservation] ?? [];
      for (const { automaton, group } of steps) {
        pending[automaton] = automata[automaton].issue(state[automaton], group);
        if (pending[automaton] === STALLS) return false;
      }
      for (const { automaton } of steps) state[automaton] = pending[automaton];
      return true;
    },
    advanceCycle(state) {
      for (let index = 0; index < state.length; index++) state[index] = automata[index].advance(state[index]);
    },
  };
}
