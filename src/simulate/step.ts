import type { Span } from '../source/file';
import type { Issue } from './timing';

/** Gives where control goes, unless that is the next step. */
export type Action = () => Step | undefined;

export interface Behavior {
  readonly action: Action;
  readonly instructions: number;
  /** Absent if it takes no time. */
  readonly issue: Issue | undefined;
}

/** A place that control can reach: an insn, a function of the library, or the end of a function. */
export class Step {
  next: Step | undefined = undefined;
  /** Most insns of a large program never run, so this is made when first needed. */
  behavior: Behavior | undefined = undefined;

  constructor(
    readonly address: number,
    /** Absent in the library, where a fault is blamed on the call. */
    readonly span: Span | undefined,
    readonly prepare: (step: Step) => Behavior,
  ) {}
}

export const untimed = (action: Action, instructions = 0): Behavior => ({ action, instructions, issue: undefined });
