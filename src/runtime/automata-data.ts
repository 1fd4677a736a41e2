// What a pipeline's hazards are made of. An automaton is one or more parts, and a part is a table or is simulated.

/** A minimized automaton. Each line of its text stands alone, and holds `perLine` whole entries. */
export interface TableData {
  readonly kind: 'table';
  readonly states: number;
  /** How many classes of equivalent insns it tells apart. */
  readonly classes: number;
  readonly queryUnits: readonly string[];
  /** If false, an insn's delay is found by waiting until it can issue. If true, another insn may make room sooner. */
  readonly hasDelays: boolean;
  /** The length of the comb vector in which the rows overlap, or 0 if they lie side by side. */
  readonly combSlots: number;
  /**
   * A count, then what states have in common: for each class whether it issues, or else its delay; a flag for a dead
   * lock; a flag for each query unit.
   */
  readonly profiles: readonly string[];
  /**
   * For each state: its profile; its place in the comb, if any; the targets of the classes that issue, of the next
   * cycle and of a collapse, if any. All but the profile are signed differences from the last number of their kind
   * in the line, or else from the line's first state.
   */
  readonly rows: readonly string[];
}

/** Some bits of a vector, as pairs of a word's index and its bits (signed). Words without any are left out. */
export type Mask = readonly number[];

/**
 * It fits a vector that has no bit of `collidesWith` and meets every condition; to issue it is to set the bits of
 * `reserves`. A condition holds if at least one of its masks is wholly in the vector (an empty mask always is), or,
 * where `wantsPresence` is false, if none is. Exclusion sets and the final forms are already folded into these.
 */
export type AlternativeData = readonly [
  reserves: Mask,
  collidesWith: Mask,
  conditions: readonly (readonly [wantsPresence: boolean, masks: readonly Mask[]])[],
];

/**
 * A part that is computed as it goes, on a vector with a bit for each unit and cycle. Bit `b` is `1 << (b & 31)` of
 * word `b >> 5`. To start a cycle, shift the whole vector towards bit 0 by one and keep only `keptOnAdvance`.
 */
export interface SimulatedData {
  readonly kind: 'simulated';
  readonly words: number;
  /** One entry for each word. */
  readonly keptOnAdvance: readonly number[];
  /** For each class of insns, its alternatives. The first that fits is taken. */
  readonly alternatives: readonly (readonly AlternativeData[])[];
  /**
   * If true, a state is a set of vectors, and an issue takes every alternative that fits on every member. It is refused
   * if that leaves none. Under `collapses`, a collapse or a new cycle keeps one member, any one.
   */
  readonly isNondeterministic: boolean;
  /**
   * The bits that a presence set or a query may come to read. A member of a set can be dropped if it has all the bits
   * of another, and none of these besides.
   */
  readonly observed: Mask;
  readonly queryUnits: readonly string[];
  /** For each query unit, the bit that says it is reserved now (in any member), or -1 if it never is. */
  readonly queryBits: readonly number[];
  /** As for a table: whether another insn may make room for one sooner than waiting does. It takes a search. */
  readonly hasDelays: boolean;
}

export type PartData = TableData | SimulatedData;

/**
 * An automaton as declared. It takes a reservation if all its parts do. Its delay for one is the fewest cycles until
 * they all do at once, or 0 if that never happens. Unless a part in the reservation's steps `hasDelays`, waiting finds
 * it; otherwise any reservations may issue, and collapses happen, on the way.
 */
export interface AutomatonData {
  readonly name: string;
  /** Indices into the pipeline's `parts`. */
  readonly parts: readonly number[];
  /** If true, it is dead locked when it takes none of the reservations that have a step in it. If false, never. */
  readonly canLock: boolean;
}

export interface PipelineData {
  readonly collapses: boolean;
  readonly queryUnits: readonly string[];
  /**
   * `steps` are pairs of a part that has a say over the reservation, and its class there, by ascending part. A
   * reservation that can never issue in an automaton has no step in any of its parts.
   */
  readonly reservations: readonly (readonly [
    name: string,
    latency: number,
    maximal: number,
    steps: readonly number[],
  ])[];
  /** The first that applies wins. */
  readonly bypasses: readonly (readonly [
    latency: number,
    guard: string,
    from: readonly number[],
    to: readonly number[],
  ])[];
  /** In order of declaration. The delay of a reservation is the greatest of theirs. */
  readonly automata: readonly AutomatonData[];
  /** Those of the first automaton, then those of the second, and so on. */
  readonly parts: readonly PartData[];
}

/** A word for each part, and then the vectors of those simulated. All zero is idle. Copy it with `slice` or `set`. */
export type PipelineState = Int32Array;

/** The sum over the automaton's parts, or null if one is simulated. */
export function countStates({ parts }: PipelineData, automaton: AutomatonData): number | null {
  let sum = 0;
  for (const index of automaton.parts) {
    const part = parts[index]!;
    if (part.kind !== 'table') return null;
    sum += part.states;
  }
  return sum;
}
