// The shape of the generated modules, as their users see it. It is stated here and not imported from src/,
// so that a change to the generator cannot move what it is measured against.

export interface Operand {
  predicate: string;
  constraint: string;
  mode: string;
  strictLow: boolean;
  eliminable: boolean;
  allowsMem: boolean;
}

export type Output =
  | { kind: 'none' }
  | { kind: 'single'; template: string }
  | { kind: 'multi'; templates: readonly string[] }
  | { kind: 'code' };

export interface Insn {
  name: string;
  generatorArgs: number;
  dups: number;
  alternatives: number;
  operands: readonly Operand[];
  output: Output;
}

export interface InsnsModule {
  insns: readonly Insn[];
}

export type Guard = (name: string) => boolean;

export interface AutomataModule<State = unknown> {
  automata: readonly { name: string; states: number | null }[];
  reservations: readonly { name: string; latency: number }[];
  queryUnits: readonly string[];
  createState(): State;
  tryIssue(state: State, reservation: number): boolean;
  advanceCycle(state: State): void;
  minIssueDelay(state: State, reservation: number): number;
  isDeadLocked(state: State): boolean;
  isUnitReserved(state: State, unit: string): boolean;
  latency(producer: number, consumer: number, guard: Guard): number;
  maximalLatency(producer: number): number;
  /** Exported only under collapse-ndfa. */
  collapse?(state: State): void;
}
