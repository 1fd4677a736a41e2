import type { Description } from '../description/description';
import type { Reporter } from '../source/reporter';
import type { FinishedAutomaton } from '../tables/automata/tables';
import type { InsnData } from '../tables/insns/table';

export interface Surroundings {
  /** The port's C files and their kin, which may use what the description defines. */
  portTexts(): Iterable<string>;
  /** The `.md` files beside the description that are no part of it, which a build may join to it. */
  otherDescriptions(): Iterable<string>;
  /** The folders given for includes that are not there. */
  readonly missingFolders: readonly string[];
}

export interface Subject {
  readonly description: Description;
  /** By insn code, so one ahead of `description.insns`. */
  readonly insns: readonly InsnData[];
  readonly reporter: Reporter;
  /** Without them, the checks that need built automata are skipped. */
  readonly automata?: readonly FinishedAutomaton[];
  /** From `surroundingsOf` in the driver. Without them, no constant or attribute is called unused. */
  readonly surroundings?: Surroundings;
}
