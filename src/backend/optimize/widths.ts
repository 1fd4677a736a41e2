// How many bits an integer needs, which is what shows an extension or a mask to be idle.
import { operandOf } from '../../rtl/query';
import type { Rtl } from '../../runtime/rtl';
import { forEachWrite } from '../ir/effects';
import type { Extension, RtlFunction } from '../ir/function';
import { FIRST_PSEUDO, bitsOf, isPseudo, valueOf } from '../ir/values';
import { isComparison, isInteger, shiftCount } from './fold';
import { pseudoIndex, pseudoSetOf } from './traits';
import { countSets } from './usage';

const ANY = 64;

function bitLength(value: bigint): number {
  const number = Number(value);
  return number < 2 ** 32 ? 32 - Math.clz32(number) : 64 - Math.clz32(Number(value >> 32n));
}

/** It speaks of every value that a pseudo is ever given, so it stays true while insns are rewritten. */
export class Widths {
  private readonly unsignedOf: Uint8Array;
  private readonly signedOf: Uint8Array;

  constructor(func: RtlFunction) {
    this.unsignedOf = new Uint8Array(func.pseudos.length).fill(ANY);
    this.signedOf = this.unsignedOf.slice();
    for (const [number, extension] of func.extensions) this.assume(number, extension);
    this.measure(func);
  }

  assume(number: number, { code, from }: Extension): void {
    (code === 'zero_extend' ? this.unsignedOf : this.signedOf)[number - FIRST_PSEUDO] = bitsOf(from);
  }

  /** The value, taken as unsigned in its mode, is below 2 to this power. */
  unsigned(value: Rtl, mode: string): number {
    return Math.min(this.unsignedBound(value, mode), bitsOf(mode));
  }

  /** The value is the sign extension of this many of its bits. */
  signed(value: Rtl, mode: string): number {
    return Math.min(this.signedBound(value, mode), this.unsignedBound(value, mode) + 1, bitsOf(mode));
  }

  /** A pseudo's widths are known once all its sets have been seen. */
  private measure(func: RtlFunction): void {
    const setsLeft = countSets(func);
    const unsigned = new Uint8Array(setsLeft.length);
    const signed = new Uint8Array(setsLeft.length);
    let source: Rtl | undefined;
    const note = (reg: Rtl): void => {
      if (!isPseudo(reg) || !isInteger(reg.mode)) return;
      const index = pseudoIndex(reg);
      unsigned[index] = Math.max(unsigned[index], source ? this.unsigned(source, reg.mode) : ANY);
      signed[index] = Math.max(signed[index], source ? this.signed(source, reg.mode) : ANY);
      // Any further register that the insn writes is clobbered.
      source = undefined;
      if (--setsLeft[index] > 0) return;
      this.unsignedOf[index] = Math.min(this.unsignedOf[index], unsigned[index]);
      this.signedOf[index] = Math.min(this.signedOf[index], signed[index]);
    };
    for (const { insns } of func.blocks) {
      for (const insn of insns) {
        const set = pseudoSetOf(insn);
        source = set && isInteger(operandOf(set, 0).mode) ? operandOf(set, 1) : undefined;
        forEachWrite(insn, note);
      }
    }
  }

  private unsignedBound(value: Rtl, mode: string): number {
    const left = operandOf(value, 0);
    const right = operandOf(value, 1);
    switch (value.code) {
      case 'const_int':
        return valueOf(value)! < 0n ? ANY : bitLength(valueOf(value)!);
      case 'reg':
        return this.unsignedOf[pseudoIndex(value)] ?? ANY;
      case 'subreg':
        return isLowPart(value) ? this.unsigned(left, left.mode) : ANY;
      case 'zero_extend':
        return this.unsigned(left, left.mode);
      case 'sign_extend':
        return this.unsigned(left, left.mode) < bitsOf(left.mode) ? this.unsigned(left, left.mode) : ANY;
      case 'and':
        return Math.min(this.unsigned(left, mode), this.unsigned(right, mode));
      case 'ior':
      case 'xor':
        return Math.max(this.unsigned(left, mode), this.unsigned(right, mode));
      case 'plus':
        return Math.max(this.unsigned(left, mode), this.unsigned(right, mode)) + 1;
      case 'mult':
        return this.unsigned(left, mode) + this.unsigned(right, mode);
      case 'ashift':
        return this.unsigned(left, mode) + (shiftCount(right, mode) ?? ANY);
      case 'ashiftrt':
      case 'lshiftrt': {
        const width = this.unsigned(left, mode);
        if (value.code === 'ashiftrt' && width === bitsOf(mode)) return ANY;
        return Math.max(width - (shiftCount(right, mode) ?? 0), 0);
      }
      case 'udiv':
      case 'umod':
        return this.unsigned(left, mode);
      default:
        return isComparison(value) ? 1 : ANY;
    }
  }

  private signedBound(value: Rtl, mode: string): number {
    const left = operandOf(value, 0);
    const right = operandOf(value, 1);
    switch (value.code) {
      case 'const_int':
        return valueOf(value)! < 0n ? bitLength(~valueOf(value)!) + 1 : ANY;
      case 'reg':
        return this.signedOf[pseudoIndex(value)] ?? ANY;
      case 'subreg':
        return isLowPart(value) ? this.signed(left, left.mode) : ANY;
      case 'sign_extend':
      case 'not':
        return this.signed(left, left.mode);
      case 'and':
      case 'ior':
      case 'xor':
        return Math.max(this.signed(left, mode), this.signed(right, mode));
      case 'plus':
      case 'minus':
        return Math.max(this.signed(left, mode), this.signed(right, mode)) + 1;
      case 'neg':
        return this.signed(left, mode) + 1;
      case 'ashiftrt':
        return Math.max(this.signed(left, mode) - (shiftCount(right, mode) ?? 0), 1);
      default:
        return ANY;
    }
  }
}

const isLowPart = (subreg: Rtl): boolean =>
  isInteger(operandOf(subreg, 0).mode) && bitsOf(operandOf(subreg, 0).mode) >= bitsOf(subreg.mode);
