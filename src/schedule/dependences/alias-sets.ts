// Different alias sets still conflict if one is a structure that holds the other, and a dump does not say which hold
// which. So a set counts only once the program shows it to be a scalar's.
import { CODES } from '../../rtl/codes';
import { modeSize } from '../../rtl/modes';
import { forEachChild, operandOf, registerOf, setsOf } from '../../rtl/query';
import type { Rtl } from '../../runtime/rtl';
import type { Insn, Piece } from '../program';
import type { MemoryObject, ObjectReader } from './objects';

/** What no structure is an operand of. Shifts and masks are left out, since they pick members from small structures. */
const ARITHMETIC = new Set([
  'plus',
  'minus',
  'mult',
  'div',
  'udiv',
  'mod',
  'umod',
  'neg',
  'compare',
  'fma',
  'float_extend',
]);
const isArithmetic = ({ code }: Rtl): boolean => ARITHMETIC.has(code) || CODES.get(code)?.kind === 'comparison';
const withoutExtension = (rtl: Rtl): Rtl =>
  rtl.code === 'sign_extend' || rtl.code === 'zero_extend' ? operandOf(rtl, 0) : rtl;

/** `MEM[(TYPE *)p + 4B]` has the alias set of the type that it names. */
const NAMED_TYPE = /^MEM(?: <.*>)? ?\[\(([^()]*)\*\)[^[\]]*\]$/;

export class AliasSets {
  /** That of the slots in which registers are saved. */
  private readonly frameSets = new Set<number>();
  private readonly pointers = new Set<number>();
  private readonly namedScalars = new Set<number>();
  /** The most bytes that are computed with as one value. */
  private readonly valueSizes = new Map<number, number>();
  /** How far into an object any access reaches. */
  private readonly extents = new Map<number, number>();

  constructor(
    pieces: readonly Piece[],
    private readonly objects: ObjectReader,
  ) {
    /** For each register, the load or the computation that it has its value from. */
    const sources = new Map<number, Rtl>();
    for (const piece of pieces) {
      if (piece.kind === 'insn') this.survey(piece.insn, sources);
      if (piece.kind === 'insn' ? piece.insn.kind === 'call' : piece.kind === 'label' || piece.kind === 'opaque')
        sources.clear();
    }
  }

  /** A spill slot or a saved register: no pointer of the program's can reach it. */
  isPrivate({ isSpill, expression, aliasSet }: MemoryObject): boolean {
    return isSpill || (expression === '' && this.frameSets.has(aliasSet));
  }

  /** By C's rules on types, which say only that a load cannot see a store. */
  areDistinct(first: MemoryObject, second: MemoryObject): boolean {
    if (!this.isScalar(first.aliasSet) || !this.isScalar(second.aliasSet)) return false;
    if (first.member && second.member && first.member !== second.member) return true;
    // The set of `void *` holds those of all other pointers, and looks like any of them.
    return (
      first.aliasSet !== second.aliasSet && !(this.pointers.has(first.aliasSet) && this.pointers.has(second.aliasSet))
    );
  }

  private isScalar(set: number): boolean {
    if (set === 0) return false;
    return (
      this.pointers.has(set) || this.namedScalars.has(set) || (this.valueSizes.get(set) ?? 0) >= this.extents.get(set)!
    );
  }

  private noteValue(mem: Rtl): void {
    const { aliasSet } = this.objects.objectOf(mem);
    this.valueSizes.set(aliasSet, Math.max(this.valueSizes.get(aliasSet) ?? 0, modeSize(mem.mode) ?? 0));
  }

  private survey({ pattern, isFrameRelated }: Insn, sources: Map<number, Rtl>): void {
    const visitOperand = (rtl: Rtl): void => visit(rtl, true);
    const visitOther = (rtl: Rtl): void => visit(rtl, false);
    const visit = (rtl: Rtl, isOperand: boolean): void => {
      const source = rtl.code === 'reg' ? sources.get(registerOf(rtl)) : rtl;
      if (isOperand && source?.code === 'mem') this.noteValue(source);
      if (rtl.code === 'mem') this.examine(rtl);
      const passesOn = isArithmetic(rtl) || (isOperand && withoutExtension(rtl) !== rtl);
      if (rtl.code !== 'call') forEachChild(rtl, passesOn ? visitOperand : visitOther);
    };
    visit(pattern, false);

    for (const set of setsOf(pattern)) {
      const [to, from] = [operandOf(set, 0), withoutExtension(operandOf(set, 1))];
      if (to.code === 'reg') sources.set(registerOf(to), from);
      if (to.code !== 'mem' || from.code !== 'reg') continue;
      const { aliasSet, expression } = this.objects.objectOf(to);
      if (isFrameRelated && expression === '' && aliasSet !== 0) this.frameSets.add(aliasSet);
      const source = sources.get(registerOf(from));
      if (source && isArithmetic(source)) this.noteValue(to);
    }
  }

  private examine(mem: Rtl): void {
    const { aliasSet, expression, offset } = this.objects.objectOf(mem);
    const type = NAMED_TYPE.exec(expression)?.[1];
    const isAggregate = type !== undefined && !/\*\s*$/.test(type) && /\b(?:struct|union|class|complex)\b/.test(type);
    if (type === undefined ? mem.flags?.includes('f') : /\*\s*$/.test(type)) this.pointers.add(aliasSet);
    else if (type !== undefined && !isAggregate) this.namedScalars.add(aliasSet);

    // A structure shows by being larger than any value in it, or by its bit-fields, which have the flag `j`.
    const extent =
      isAggregate || mem.flags?.includes('j') ? Infinity : Math.abs(offset) + (modeSize(mem.mode) ?? Infinity);
    this.extents.set(aliasSet, Math.max(this.extents.get(aliasSet) ?? 0, extent));
  }
}
