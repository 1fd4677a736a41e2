import type { Rtl, Truth, Unknown } from '../runtime/rtl';
import { isUnknown } from '../runtime/truth';

/** The insn that C calls `insn`. */
export interface InsnValue {
  readonly code: number;
  readonly alternative: number;
  readonly operands: readonly Rtl[];
}

/** A string is a mode (`SI`), an rtx code (`plus`) or a register class. */
export type Known = bigint | string | Rtl | readonly Rtl[] | InsnValue;
export type Value = Known | Unknown;

export const isRtlValue = (value: Value | undefined): value is Rtl => typeof value === 'object' && 'fields' in value;

export const fromTruth = (truth: Truth): Value => (isUnknown(truth) ? truth : truth ? 1n : 0n);

/** As in the compiler, `VOIDmode` is zero. */
export const toTruth = (value: Value): Truth => (isUnknown(value) ? value : value !== 0n && value !== 'VOID');
