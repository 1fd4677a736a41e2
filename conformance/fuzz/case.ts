import type { Diagnostic } from '../machgen';

export type ReaderName =
  'descriptions' | 'reservations' | 'conditions' | 'rtl' | 'assembly' | 'profiles' | 'cache' | 'openscop' | 'c';

export interface Sample {
  /** What is mutated, one character for each byte. */
  readonly text: string;
  /** What goes with it unchanged: the description around a string, or the program of a profile. */
  readonly context?: string;
  /** A built-in target, or for the cache the name of the entry. */
  readonly target?: string;
}

export interface Case extends Sample {
  readonly reader: ReaderName;
  /** Seeds the choice of options. */
  readonly variant: number;
}

/** What one command made of a case. */
export interface Step {
  readonly diagnostics: readonly Diagnostic[];
  readonly hasResult: boolean;
  readonly printed?: string;
}

export interface Fault {
  /** The same for all cases with one cause, as far as can be told. */
  readonly kind: string;
  readonly detail?: string;
}

export type Verdict = 'result' | 'message' | Fault;
