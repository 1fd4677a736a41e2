// Answers for any pipeline, simulated parts included. A generated automata.ts carries a copy of this class, or of the
// simplest of its base classes that will do.
import { ChoiceSimulator } from './automata-choices';
import type { PipelineData, PipelineState, SimulatedData } from './automata-data';
import { JointHazards } from './automata-joint';
import type { Part } from './automata-search';
import { Simulator } from './automata-simulator';

export class Hazards extends JointHazards {
  /** By part. */
  private readonly simulatorOf: readonly (Simulator | undefined)[];
  private readonly simulators: readonly Simulator[];
  private readonly stateWords: number;

  constructor(data: PipelineData) {
    super(data);
    let words = data.parts.length;
    this.simulatorOf = data.parts.map((part) => {
      if (part.kind === 'table') return undefined;
      const simulator = simulatorFor(part, words, data.collapses);
      words += simulator.words.length;
      return simulator;
    });
    this.simulators = this.simulatorOf.flatMap((simulator) => simulator ?? []);
    this.stateWords = words;
  }

  override createState(): PipelineState {
    return new Int32Array(this.stateWords);
  }

  override tryIssue(state: PipelineState, reservation: number): boolean {
    if (this.simulators.length === 0) return super.tryIssue(state, reservation);
    const { simulatorOf } = this;
    const steps = this.reservation(reservation)[3];
    for (let at = 0; at < steps.length; at += 2)
      if (simulatorOf[steps[at]!]?.accepts(state, steps[at + 1]!) === false) return false;
    if (!super.tryIssue(state, reservation)) return false;
    for (let at = 0; at < steps.length; at += 2) simulatorOf[steps[at]!]?.issue(state, steps[at + 1]!);
    return true;
  }

  override advanceCycle(state: PipelineState): void {
    super.advanceCycle(state);
    for (let index = 0; index < this.simulators.length; index++) this.simulators[index]!.advance(state);
  }

  override collapse(state: PipelineState): void {
    super.collapse(state);
    for (const simulator of this.simulators) simulator.collapse(state);
  }

  protected override isReserved(part: number, unit: number, state: PipelineState): boolean {
    return this.simulatorOf[part]?.isReserved(state, unit) ?? super.isReserved(part, unit, state);
  }

  protected override part(index: number): Part {
    return this.simulatorOf[index] ?? super.part(index);
  }
}

/** `at` is where its words start in a state. */
export function simulatorFor(data: SimulatedData, at: number, collapses: boolean): Simulator {
  return data.isNondeterministic ? new ChoiceSimulator(data, at, collapses) : new Simulator(data, at);
}
