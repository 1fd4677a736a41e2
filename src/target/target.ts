// The one door between the two halves: all that a consumer knows of a machine.
import type { Output } from '../rtl/templates';
import type { Rtl } from '../runtime/rtl';

/** As in insns.ts. */
export interface InsnInfo {
  readonly name: string;
  readonly alternatives: number;
  readonly operands: readonly { readonly predicate: string; readonly constraint: string; readonly mode: string }[];
  readonly output: Output;
}

/** As in automata.ts. */
export interface Automata {
  readonly reservations: readonly { readonly name: string; readonly latency: number }[];
  createState(): Int32Array;
  tryIssue(state: Int32Array, reservation: number): boolean;
  advanceCycle(state: Int32Array): void;
}

export interface UnitUse {
  readonly unit: number;
  /** Counted from the cycle of issue. */
  readonly cycle: number;
}

/** As in units.ts: the pipeline before it became automata, by which a schedule is checked and explained. */
export interface Units {
  readonly units: readonly { readonly name: string; readonly automaton: number }[];
  /** For `unit` to be reserved in a cycle, one of the patterns must be (or none may be) wholly reserved in it. */
  readonly rules: readonly {
    readonly kind: 'presence' | 'absence';
    /** Whether the reservation being added counts too. */
    readonly isFinal: boolean;
    readonly unit: number;
    readonly patterns: readonly (readonly number[])[];
  }[];
  /** Under `ndfa` all alternatives stay open; otherwise the first that fits is taken. */
  readonly isNondeterministic: boolean;
  /** The reservation's expression as written. */
  expressionOf(reservation: number): string;
  /** For each automaton that has a say over the reservation, its alternatives there, in the order they are tried. */
  choicesOf(reservation: number): readonly {
    readonly automaton: number;
    readonly alternatives: readonly (readonly UnitUse[])[];
  }[];
}

/** An insn's RTL, matched to a pattern of the description. */
export interface Recognized {
  readonly code: number;
  readonly operands: readonly Rtl[];
  readonly alternative: number;
}

/** One end of a dependence. */
export interface Issuable {
  readonly pattern: Rtl;
  /** Absent if none applies. Such an insn takes no unit and has no latency. */
  readonly reservation: number | undefined;
  readonly recognized?: Recognized;
}

/** An unknown that decided a reservation or a bypass, and the safe choice that was made. */
export interface Assumption {
  readonly unknown: string;
  readonly message: string;
}

export interface Target {
  /** As the user named it. */
  readonly name: string;
  readonly insns: readonly InsnInfo[];
  readonly automata: Automata;
  readonly units: Units;
  /** The most that any `define_delay` has. */
  readonly delaySlots: number;

  /** A number from `define_constants`, an enum or `-D`. */
  constant(name: string): number | undefined;
  /** The names of a `define_enum` or `define_c_enum` as written, with their numbers; empty if there is no such enum. */
  enumeration(name: string): ReadonlyMap<string, number>;

  /** The pattern of a `define_insn`, as one expression with its `match_operand`s. Absent for other codes. */
  patternOf(code: number): Rtl | undefined;
  /** The first insn that the RTL can be, through the decision tree. A predicate or condition that is unknown passes. */
  recognize(pattern: Rtl): Recognized | undefined;
  /** As `recognize`, where the compiler has named the insn and perhaps its alternative, and is believed. */
  identify(pattern: Rtl, name: string, alternative: number | undefined): Recognized | undefined;
  /** Whether the insn's predicates and condition, and the constraints of that alternative, may hold of the operands. */
  accepts(insn: Recognized): boolean;

  /** On the chosen core. */
  reservationOf(insn: Recognized): number | undefined;
  /** Of a true dependence, with bypasses and their guards. */
  latency(producer: Issuable, consumer: Issuable): number;
  /** One for each unknown that has mattered so far. */
  assumptions(): readonly Assumption[];
}
