// A pipeline simulated on bit vectors. States are numbered as they are met, and each step is worked out once: a lazy
// subset construction. So a simulated pipeline is used exactly like a generated one.
import { BitLayout, fits, type PackedAlternative } from './bit-vectors';
import { STALLS, machineOf, type Machine, type Stepper } from './machine';
import type { AutomatonModel, PipelineModel } from './model';

export type { Machine };

interface State {
  /** One vector, or under `ndfa` one for each way that the choices so far could have gone. */
  readonly members: readonly bigint[];
  /** By group, as far as known. */
  readonly issued: (number | undefined)[];
  advanced?: number;
}

class SimulatedAutomaton implements Stepper {
  readonly groups: AutomatonModel['groups'];
  private readonly layout: BitLayout;
  private readonly packed: (readonly PackedAlternative[] | undefined)[] = [];
  private readonly states: State[] = [];
  private readonly numbers = new Map<string, number>();

  constructor(
    private readonly model: AutomatonModel,
    private readonly choice: PipelineModel['choice'],
  ) {
    this.groups = model.groups;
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

export const simulate = ({ choice, automata }: PipelineModel): Machine =>
  machineOf(automata.map((model) => new SimulatedAutomaton(model, choice)));
