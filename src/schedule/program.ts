// What the readers of input make, whatever its form.
import type { Rtl } from '../runtime/rtl';
import type { Span } from '../source/file';
import type { Issuable } from '../target/target';

export interface Insn extends Issuable {
  /** The compiler's number for it, or else its line. */
  readonly uid: number;
  readonly kind: 'plain' | 'call' | 'jump';
  /** For display: one line, without comments. */
  readonly text: string;
  /** The lines of the input that move with it, the comments before it included. One string may hold several. */
  readonly lines: readonly string[];
  readonly span: Span;
  /** The `use`s and `clobber`s that a call has besides its pattern. */
  readonly usage?: readonly Rtl[];
  /** The compiler marks the insns that build and take down the frame. */
  readonly isFrameRelated?: boolean;
  /** Nothing may move across it, whatever its RTL says. */
  readonly isBarrier?: boolean;
}

/** Writing the lines of all pieces in order gives back the input. */
export type Piece =
  | { readonly kind: 'insn'; readonly insn: Insn }
  | { readonly kind: 'label'; readonly name: string; readonly line: string }
  /** `name` includes the dot. */
  | { readonly kind: 'directive'; readonly name: string; readonly line: string }
  /** Comments and blank lines that belong to no insn. */
  | { readonly kind: 'comment'; readonly line: string }
  /** Code of unknown meaning, such as inline assembly. */
  | { readonly kind: 'opaque'; readonly line: string };

export interface Program {
  readonly pieces: readonly Piece[];
  /** True if a compiler wrote it, and so has put in the barriers that its stack frames need. */
  readonly isCompiled: boolean;
}
