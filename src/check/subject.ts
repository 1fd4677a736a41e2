import type { Description } from '../description/description';
import type { Reporter } from '../source/reporter';
import type { InsnData } from '../tables/insns/table';

export interface Subject {
  readonly description: Description;
  /** By insn code, so one ahead of `description.insns`. */
  readonly insns: readonly InsnData[];
  readonly reporter: Reporter;
}
