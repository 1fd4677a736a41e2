import type { Rtx } from '../../rtl/rtx';
import type { Span } from '../../source/file';
import type { Reporter } from '../../source/reporter';

export const AUTOMATA_OPTIONS = [
  'ndfa',
  'collapse-ndfa',
  'no-minimization',
  'no-comb-vect',
  'w',
  'v',
  'stats',
  'time',
  'progress',
] as const;
export type AutomataOption = (typeof AUTOMATA_OPTIONS)[number];

export interface Automaton {
  /** Empty for the implicit one. */
  readonly name: string;
  readonly span: Span;
}

export interface Unit {
  readonly name: string;
  readonly automaton: number;
  readonly isQuery: boolean;
  readonly span: Span;
}

/** One way to make a reservation: its uses, each `cycle * units.length + unit`, ascending. */
export type Alternative = readonly number[];

export interface Reservation {
  readonly name: string;
  readonly latency: number;
  readonly condition: Rtx;
  /** As written. */
  readonly expression: string;
  /** In the order in which they are tried, and all different. */
  readonly alternatives: readonly Alternative[];
  readonly span: Span;
  readonly expressionSpan: Span;
}

/**
 * What must hold in a cycle for `unit` to be reserved in it. A pattern is a set of units, and is present if all are.
 * An exclusion is two absences. A final rule looks at the state with the new reservation added.
 */
export interface UnitRule {
  readonly kind: 'presence' | 'absence';
  readonly isFinal: boolean;
  readonly unit: number;
  /** For presence one must be there, for absence none. */
  readonly patterns: readonly (readonly number[])[];
}

export interface Bypass {
  readonly latency: number;
  readonly producers: readonly number[];
  readonly consumers: readonly number[];
  /** Empty for none. */
  readonly guard: string;
  readonly guardSpan: Span;
  readonly span: Span;
}

export interface Pipeline {
  readonly options: ReadonlySet<AutomataOption>;
  readonly automata: readonly Automaton[];
  readonly units: readonly Unit[];
  readonly reservations: readonly Reservation[];
  readonly rules: readonly UnitRule[];
  /** For each unit, a cycle before which no reservation uses it. */
  readonly earliestUse: readonly number[];
  /** The cycles of the longest reservation as written, a closing `nothing` included. */
  readonly longestReservation: number;
  /** The first that applies to a pair of insns wins. */
  readonly bypasses: readonly Bypass[];
  /** For each reservation, the greatest of its own latency and those of its bypasses. */
  readonly maximalLatencies: readonly number[];
}

/** Reports a fault that `(automata_option "w")` makes a warning. */
export type Complain = Reporter['error'];

/** The name of those warnings. Unlike others they show in `generate`, since the description asked for them. */
export const TOLERATED = 'tolerated-by-w';

export const complainer = (options: ReadonlySet<AutomataOption>, reporter: Reporter): Complain =>
  options.has('w')
    ? (...message) => reporter.warning(TOLERATED, ...message)
    : (...message) => reporter.error(...message);

/** These options ask to see automata being built, so no earlier result may stand in. */
export const observesBuilding = (options: ReadonlySet<AutomataOption>): boolean =>
  options.has('time') || options.has('progress');
