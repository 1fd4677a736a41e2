// What `diff --json` prints. Its fields are a promise: they may grow but not change.

export interface Both<Value> {
  readonly old: Value;
  readonly new: Value;
}

export const mapBoth = <Value, Result>(
  both: Both<Value>,
  change: (value: Value, side: keyof Both<Value>) => Result,
): Both<Result> => ({ old: change(both.old, 'old'), new: change(both.new, 'new') });

/** The texts are in a standard layout, without comments. */
export interface FieldChange extends Both<string> {
  readonly field: string;
}

export interface Changed {
  /** The new one. */
  readonly name: string;
  /** Of a pattern, as `FILE:LINE` without the folder: on the new side if that is a description, or else on the old. */
  readonly place?: string;
  readonly fields: readonly FieldChange[];
}

export interface Changes {
  readonly added: readonly string[];
  readonly removed: readonly string[];
  readonly changed: readonly Changed[];
  /** `first` is now tried before `second`, and both may apply to one insn. */
  readonly reordered: readonly { readonly first: string; readonly second: string }[];
}

export interface AttributeValueChange extends Both<string> {
  readonly attribute: string;
  /** Alternatives count from 0, on the new side. `null` stands for all. */
  readonly insns: readonly { readonly name: string; readonly alternatives: readonly number[] | null }[];
}

export interface LatencyChange extends Both<number> {
  readonly reservation: string;
}

/** The first that applies wins; an empty guard always does. If none does, the producer's own latency holds. */
export type Bypasses = readonly { readonly latency: number; readonly guard: string }[];

/** From each of the producers to each of the consumers. */
export interface BypassChange extends Both<Bypasses> {
  readonly producers: readonly string[];
  readonly consumers: readonly string[];
}

interface HazardSubject {
  /** Those that differ. */
  readonly automata: readonly string[];
  /** Their reservations that are written differently, with the expressions. */
  readonly expressions: readonly (Both<string> & { readonly reservation: string })[];
}

export type HazardChange = HazardSubject &
  (
    | {
        readonly kind: 'different';
        /** Both sides take all but the last, which only `acceptedBy` takes. */
        readonly sequence: readonly { readonly reservation: string; readonly cycle: number }[];
        readonly acceptedBy: 'old' | 'new';
        /** Those that have all of these reservations; `null` if the description has no choice of cores. */
        readonly cores: readonly string[] | null;
      }
    | { readonly kind: 'undecided'; readonly agreedSteps: number }
  );

export interface Size {
  readonly states: number;
  readonly tableSlots: number;
  /** Of an automaton that has any. They add nothing to the other figures. */
  readonly simulatedParts?: number;
}

export interface Sizes {
  /** Only those that changed. A side that lacks the automaton has `null`. */
  readonly automata: readonly (Both<Size | null> & { readonly name: string })[];
  readonly total: Both<Size>;
}

export interface BlockTiming {
  readonly cycles: number;
  /** In the order given. */
  readonly cyclesBefore: number;
}

export interface BlockChanges {
  readonly file: string;
  readonly compared: number;
  readonly changed: readonly (Both<BlockTiming> & {
    readonly function: string;
    /** Counts from 1 within the function. */
    readonly block: number;
    readonly label: string | null;
  })[];
}

export interface Difference {
  readonly version: 1;
  readonly differs: boolean;
  /** With expanders and `define_peephole`s. */
  readonly insns: Changes;
  readonly splits: Changes;
  readonly peephole2s: Changes;
  readonly predicates: Changes;
  readonly constraints: Changes;
  readonly constants: Changes;
  readonly attributes: Changes;
  readonly attributeValues: readonly AttributeValueChange[];
  readonly delays: Changes;
  readonly reservations: Changes;
  readonly latencies: readonly LatencyChange[];
  readonly bypasses: readonly BypassChange[];
  readonly hazards: readonly HazardChange[];
  readonly sizes: Sizes;
  /** What a generated folder does not hold, if a side is one. */
  readonly notCompared: readonly string[];
  /** With `--on`. */
  readonly blocks?: BlockChanges;
}
