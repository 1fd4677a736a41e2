// What passes between the server and the thread that does the full reading.
import type { Diagnostic } from '../../source/diagnostic';
import type { Sources } from '../roots';
import type { ExpansionsByPlace } from './expansions';

export interface Place {
  /** With links followed. */
  readonly path: string;
  readonly offset: number;
}

export interface Job extends Sources {
  /** The editor's texts, by real path. */
  readonly buffers: ReadonlyMap<string, string>;
  /** Where the text last changed. */
  readonly edited: Place | undefined;
  /** The names of warnings to leave out. */
  readonly disable: readonly string[];
  readonly stateBudget?: number;
  /** Shared memory, which the server sets to 1 when the result is no longer wanted. */
  readonly cancelled: Int32Array;
}

/** Each stage gives all that is known by then: the errors so far, and from the checks on the warnings too. */
export type Findings = { readonly diagnostics: readonly Diagnostic[] } & (
  | { readonly stage: 'early' | 'checks' | 'automata' }
  | { readonly stage: 'patterns'; readonly expansions: ExpansionsByPlace }
);

export type Reply = Findings | { readonly stage: 'ended' };
