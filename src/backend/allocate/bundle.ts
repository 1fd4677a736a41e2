import type { Rtl } from '../../runtime/rtl';
import type { Insn } from '../ir/insn';
import type { RegisterClass } from './classes';

/** Ranges that get one register, or none. */
export class Bundle {
  register: number | undefined = undefined;
  /** Its claim to a register: it may evict those that together weigh less. */
  weight = 0;
  /** The length of its ranges, as of its weighing. */
  size = 0;
  evictions = 0;
  /** Once it is spilled: by point, the piece that stands in for it. Where there is none, the slot does, or nothing. */
  pieces: Map<number, Bundle> | undefined = undefined;
  /** Of a piece: the spilled bundle. */
  whole: Bundle | undefined = undefined;
  /** Of a piece for a whole loop: the points before which it is loaded, the loads that it saves, and the loop's points. */
  loop: { entries: readonly number[]; saving: number; start: number; end: number } | undefined = undefined;
  /** The one insn that sets it, if that can be repeated anywhere. */
  recipe: Insn | undefined = undefined;

  /** No list is in order while bundles are being merged. */
  constructor(
    readonly pseudos: Rtl[],
    readonly ranges: number[],
    /** Those of the insns that name it. */
    public points: number[],
    public allowed: RegisterClass,
    /** How often a call is made while it is live. */
    public callFrequency: number,
  ) {}

  piece(ranges: number[], points: number[], allowed: RegisterClass): Bundle {
    const piece = new Bundle(this.pseudos, ranges, points, allowed, 0);
    piece.whole = this;
    piece.recipe = this.recipe;
    return piece;
  }
}
