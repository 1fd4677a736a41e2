// What the loop optimizers are given, and what they say of their work.
import type { BasicTypes } from '../c/meaning/basic-types';
import type { SourceFile, Span } from '../source/file';
import type { Reporter } from '../source/reporter';
import type { VectorUnit } from './vectorize/vector-unit';

export interface LoopSettings {
  /** Whether floating-point sums, products and extremes may be reordered. */
  readonly reordersFloats: boolean;
  /** 1 for none. */
  readonly threads: number;
  /** Whether no transform is chosen for locality. */
  readonly transformsOnlyOnRequest?: boolean;
  /** The texts of `--transform`. */
  readonly transforms?: readonly string[];
  /** Scatterings to check and apply. */
  readonly openScop?: SourceFile;
}

export type Optimizer = 'transform' | 'threads' | 'vectorize';

export interface Remark {
  readonly pass: Optimizer;
  /** That of the source's loop. A loop that an optimizer makes keeps the span of the one that it stands for. */
  readonly loop: Span;
  readonly isDone: boolean;
  /** What was done, or why it was not, as a clause. */
  readonly text: string;
  /** The cause, where that is not the loop itself. */
  readonly at?: Span;
  /** The loops of which an earlier refusal to transform no longer holds. */
  readonly overrules?: readonly Span[];
}

export interface LoopContext {
  readonly types: BasicTypes;
  readonly settings: LoopSettings;
  readonly vectors: VectorUnit;
  readonly remarks: Remark[];
  /** For a request of the user's that cannot be met. */
  readonly reporter: Reporter;
}
