// Different alias sets still conflict if one is a structure that holds the other, and a dump does not say which hold
// which. A structure of one member even has that member's mode, and is computed with as it is. So a set counts only
// where the dump states its type.
import { forEachChild, operandOf, setsOf } from '../../rtl/query';
import type { Rtl } from '../../runtime/rtl';
import type { Piece } from '../program';
import type { MemoryObject, ObjectReader } from './objects';

/** `MEM[(TYPE *)p + 4B]` has the alias set of the type that it names, even if read as `MEM <OTHER> [...]`. */
const NAMED_TYPE = /^MEM(?: <[^<>]*> )?\[\(([\w ]+?(?: \*)*) \*\)[^[\]]*\]$/;
const AGGREGATE = /\b(?:struct|union|class|complex)\b/;
/** An access of another size than the type that it names, or one with a scaled index. */
const RETYPED = /^MEM(?: <[^<>]*> \[[^[\]]*|\[[^[\]]* \* \d+(?: \+ -?\d+B)?)\]$/;

/**
 * A dump has alias sets even at -O1 or with -fno-strict-aliasing, where they bind nobody, and it does not name its
 * flags. But there GCC gives these accesses set 0, so one that has another shows that its function obeys C's rules.
 */
export const provesStrictAliasing = ({ aliasSet, expression }: MemoryObject): boolean =>
  aliasSet !== 0 && RETYPED.test(expression);

export class AliasSets {
  /** That of the slots in which registers are saved. */
  private readonly frameSets = new Set<number>();
  private readonly scalars = new Set<number>();
  private readonly pointers = new Set<number>();
  /** Sets that also stand for the parts of their objects, such as bit-fields. */
  private readonly wholes = new Set<number>();

  constructor(
    pieces: readonly Piece[],
    private readonly objects: ObjectReader,
  ) {
    const visit = (rtl: Rtl): void => {
      if (rtl.code === 'mem') this.learnType(rtl);
      forEachChild(rtl, visit);
    };
    for (const piece of pieces) {
      if (piece.kind !== 'insn') continue;
      visit(piece.insn.pattern);
      if (piece.insn.isFrameRelated) for (const set of setsOf(piece.insn.pattern)) this.learnSave(operandOf(set, 0));
    }
  }

  /** A spill slot or a saved register: no pointer of the program's can reach it. */
  isPrivate({ isSpill, expression, aliasSet }: MemoryObject): boolean {
    return isSpill || (expression === '' && this.frameSets.has(aliasSet));
  }

  /** By C's rules on types, which say only that a load cannot see a store. */
  areDistinct(first: MemoryObject, second: MemoryObject): boolean {
    const areScalars = this.scalars.has(first.aliasSet) && this.scalars.has(second.aliasSet);
    // One member can lie in another only if that is a structure, and of another type.
    const cannotNest =
      areScalars || (first.aliasSet === second.aliasSet && first.aliasSet !== 0 && !this.wholes.has(first.aliasSet));
    if (cannotNest && first.member && second.member && first.member !== second.member) return true;
    if (!areScalars) return false;
    // The set of `void *` holds those of all other pointers, and looks like any of them.
    return (
      first.aliasSet !== second.aliasSet && !(this.pointers.has(first.aliasSet) && this.pointers.has(second.aliasSet))
    );
  }

  private learnSave(to: Rtl): void {
    const { aliasSet, expression } = this.objects.objectOf(to);
    if (to.code === 'mem' && expression === '' && aliasSet !== 0) this.frameSets.add(aliasSet);
  }

  /** The flag `f` marks a pointer, and `j` a part that has the alias set of the whole. */
  private learnType(mem: Rtl): void {
    const { aliasSet, expression } = this.objects.objectOf(mem);
    if (mem.flags?.includes('j')) this.wholes.add(aliasSet);
    if (aliasSet === 0 || expression === '' || mem.flags?.includes('j')) return;
    const isMarkedPointer = mem.flags?.includes('f') === true;
    // What is read through a cast may be a piece of the type that the cast names.
    const isCast = expression.startsWith('MEM') && expression.endsWith(']');
    const type = isCast ? NAMED_TYPE.exec(expression)?.[1] : undefined;
    const isPointer = type?.endsWith('*');
    if (isCast ? type === undefined || (!isPointer && AGGREGATE.test(type)) : !isMarkedPointer) return;
    this.scalars.add(aliasSet);
    if (isPointer || isMarkedPointer) this.pointers.add(aliasSet);
  }
}
