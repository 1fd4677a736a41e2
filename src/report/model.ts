// What the page is told. The script in browser/ reads these types too, so this file holds nothing else.
import type { Outcome, TypeCoverage } from '../tables/coverage/model';

/** A row for each unit, and in it a character for each column: `#` held, `?` held by some alternatives, `.` free. */
export type Grid = readonly string[];

export interface ReservationChart {
  /** The units that are used, in order of declaration. */
  readonly units: readonly string[];
  /** A cycle such as `2`, or a stretch in which nothing changes, such as `3-34`. */
  readonly columns: readonly string[];
  readonly alternativeCount: number;
  /** All alternatives laid over each other. */
  readonly overlay: Grid;
  /** The first alternatives, in the order in which they are tried. */
  readonly alternatives: readonly Grid[];
}

/** As `FILE:LINE`, from the folder of the description. */
export type Place = string;

/** A top-level form, with the insns that iterators, substs and predication make of it. */
export interface FormSummary {
  /** As written. */
  readonly name: string;
  readonly directive: string;
  readonly place: Place;
  readonly source: string;
  /** `words` are those of the copy that the source does not have, for searching. */
  readonly copies: readonly (readonly [code: number, name: string, iterators: string, words: string])[];
}

export interface Expansion {
  readonly pattern: string;
  readonly condition: string;
  readonly operands: readonly (readonly [mode: string, predicate: string, constraint: string])[];
  readonly alternatives: number;
  /** One for all alternatives or one for each. */
  readonly templates: readonly string[];
  /** In place of templates. */
  readonly code: string;
  /** Those that it sets, with one value for all alternatives or one for each. */
  readonly attributes: readonly (readonly [name: string, values: readonly string[]])[];
  /** For each alternative, its place in a core's `outcomes`. None for an expander. */
  readonly groups: readonly number[];
}

export type Throughput =
  /** Each list of `limits` names units that give this rate by themselves. */
  | { readonly kind: 'steady'; readonly issues: number; readonly cycles: number; readonly limits: readonly string[][] }
  | { readonly kind: 'unlimited' | 'not alone' | 'never' | 'unknown' };

export interface ReservationSummary {
  readonly name: string;
  readonly place: Place;
  readonly latency: number;
  readonly condition: string;
  readonly expression: string;
  readonly chart: ReservationChart;
  readonly throughput: Throughput;
}

export interface BypassSummary {
  readonly place: Place;
  readonly latency: number;
  readonly guard: string;
  readonly producers: readonly number[];
  readonly consumers: readonly number[];
}

export interface CoreSummary {
  /** Empty for the implicit one. */
  readonly name: string;
  readonly reservations: readonly number[];
}

export interface CoverageCell {
  readonly status: TypeCoverage['status'];
  readonly reservations: readonly number[];
  /** How many insns surely have an alternative without a reservation, and the codes of the first. */
  readonly uncovered: number;
  readonly examples: readonly number[];
}

export interface CoverageMatrix {
  /** The attribute whose values are the rows. */
  readonly attribute: string;
  readonly rows: readonly { readonly type: string; readonly cells: readonly CoverageCell[] }[];
}

export interface UnitCost {
  readonly name: string;
  /** How far ahead it is reserved. */
  readonly cycles: number;
  /** By how much it multiplies the automaton's patterns. */
  readonly factor: number;
  /** The final states of the automaton when it is built without this unit, if that was tried. */
  readonly statesWithout?: number | 'grows';
}

export interface AutomatonCost {
  readonly name: string;
  /** If it passed the budget: what was done, as a predicate. The figures are then the sums over its tables. */
  readonly pastBudget?: string;
  readonly patterns: number;
  readonly statesBefore: number;
  readonly states: number;
  readonly arcs: number;
  readonly classes: number;
  /** Of its tables in the generated module. */
  readonly bytes: number;
  /** The costliest first. */
  readonly units: readonly UnitCost[];
}

export type Point = readonly [x: number, y: number];

/** Reservations that an automaton does not tell apart. */
export interface InsnClass {
  readonly letter: string;
  readonly reservations: readonly number[];
}

export interface Drawing {
  readonly width: number;
  readonly height: number;
  readonly classes: readonly InsnClass[];
  readonly states: readonly { readonly at: Point; readonly holds: string }[];
  readonly arcs: readonly {
    readonly from: number;
    readonly to: number;
    readonly spline: readonly Point[];
    readonly tip: Point;
    /** Empty for the advance of a cycle. */
    readonly label: string;
    readonly labelAt: Point;
  }[];
}

export interface PipelineSummary {
  readonly reservations: readonly ReservationSummary[];
  readonly bypasses: readonly BypassSummary[];
  readonly cores: readonly CoreSummary[];
  readonly automata: readonly AutomatonCost[];
}

/** The page holds each of these deflated, and unpacks it when a view first asks for it. */
export interface Blocks {
  readonly forms: readonly FormSummary[];
  readonly pipeline: PipelineSummary;
  readonly coverage: CoverageMatrix;
  /** By core and group of alternatives. */
  readonly outcomes: readonly (readonly Outcome[])[];
  /** Of the insns from a code on, up to the next block's. */
  readonly [expansions: `expansions-${number}`]: readonly Expansion[];
  /** By the number of the automaton; or else why there is none. */
  readonly drawings: readonly (Drawing | string)[];
}
