// Whether two memory accesses can touch the same bytes.
import { modeSize } from '../../rtl/modes';
import type { Rtl } from '../../runtime/rtl';
import type { Program } from '../program';
import { STACK, symbolOf, type Address } from './addresses';
import { AliasSets, provesStrictAliasing } from './alias-sets';
import type { Effects } from './effects';
import { ObjectReader, type MemoryObject } from './objects';

export interface Access {
  readonly isStore: boolean;
  readonly isVolatile: boolean;
  readonly isReadOnly: boolean;
  /** In a union or a bit-field, so that it may share bytes with other members. */
  readonly isOverlaid: boolean;
  /** Written as all of memory, but meant for the function's own frame. */
  readonly isWholeFrame: boolean;
  /** Its function is known to be compiled with strict aliasing. */
  readonly obeysTypes: boolean;
  readonly address: Address;
  /** Absent for a block of memory, which is how barriers and copies are written. */
  readonly size: number | undefined;
  readonly object: MemoryObject;
}

export const overlap = (first: Access, second: Access, shift = 0): boolean =>
  first.address.offset < second.address.offset + shift + second.size! &&
  second.address.offset + shift < first.address.offset + first.size!;

const isOutsideFrame = ({ address, object }: Access): boolean =>
  symbolOf(address) !== undefined || object.isThroughArgument;

/** Reached through one pointer, and so in structures of one type, by paths of which neither leads on from the other. */
function areDifferentMembers(first: Access, second: Access): boolean {
  const [one, other] = [first.object.path, second.object.path];
  if (one.length === 0 || one[0] !== other[0]) return false;
  if (first.isOverlaid || second.isOverlaid || first.object.aliasSet === 0 || second.object.aliasSet === 0)
    return false;
  return one.some((member, depth) => depth < other.length && member !== other[depth]);
}

export class Memory {
  private readonly objects = new ObjectReader();
  private readonly sets: AliasSets;
  private readonly isCompiled: boolean;
  /** Symbols that `.set` and the like give a second name, or define from another. */
  private readonly aliased = new Set<string>();
  private readonly defined = new Set<string>();

  constructor({ pieces, isCompiled }: Program) {
    this.isCompiled = isCompiled;
    this.sets = new AliasSets(isCompiled ? pieces : [], this.objects);
    for (const piece of pieces) {
      if (piece.kind === 'label') this.defined.add(piece.name);
      else if (piece.kind !== 'insn' && /^\s*(?:\.(?:set|equ|equiv|weakref|symver)\s|[\w.$]+\s*=)/.test(piece.line)) {
        for (const name of piece.line.split(/[^\w.$]+/)) this.aliased.add(name).add(name.replace(/\.\d+$/, ''));
      }
    }
  }

  /** Whether the insns of one function show that it was compiled with strict aliasing. */
  showsStrictAliasing(blocks: readonly (readonly Effects[])[]): boolean {
    const proves = (mem: Rtl): boolean => provesStrictAliasing(this.objects.objectOf(mem));
    return blocks.some((block) => block.some(({ loads, stores }) => loads.some(proves) || stores.some(proves)));
  }

  describe(mem: Rtl, address: Address, isStore: boolean, obeysTypes: boolean): Access {
    const flags = mem.flags ?? '';
    const isReadOnly = flags.includes('u') && !isStore;
    return {
      isStore,
      isVolatile: flags.includes('v'),
      isReadOnly,
      isOverlaid: flags.includes('j'),
      isWholeFrame: false,
      obeysTypes,
      address,
      size: modeSize(mem.mode),
      object: this.objects.objectOf(mem),
    };
  }

  /** A saved register, a spill, or a slot of which nothing is known. */
  isFrameSlot({ address, object }: Access): boolean {
    return this.sets.isPrivate(object) || (address.base === STACK && object.expression === '');
  }

  /** Whether it must stay on its side of a change to the stack pointer. A compiler puts in barriers for the rest. */
  mayUseStack({ address }: Access): boolean {
    return address.base === STACK || (!this.isCompiled && symbolOf(address) === undefined);
  }

  /** Whether `later` must stay after `earlier`. */
  conflict(earlier: Access, later: Access): boolean {
    if ((earlier.isWholeFrame && isOutsideFrame(later)) || (later.isWholeFrame && isOutsideFrame(earlier)))
      return false;
    const verdict = this.conflictAnywhere(earlier, later);
    if (verdict !== 'by address') return verdict;
    return earlier.address.base === later.address.base ? overlap(earlier, later) : !this.areApart(earlier, later);
  }

  /** The answer if it is the same for all addresses. */
  conflictAnywhere(earlier: Access, later: Access): boolean | 'by address' {
    if (earlier.isVolatile && later.isVolatile) return true;
    if ((!earlier.isStore && !later.isStore) || earlier.isReadOnly || later.isReadOnly) return false;
    return earlier.size === undefined || later.size === undefined ? true : 'by address';
  }

  /** Whether the two are in different objects. Asked only where their addresses cannot be compared. */
  areApart(earlier: Access, later: Access): boolean {
    if (this.excludes(earlier, later) || this.excludes(later, earlier)) return true;
    const areSiblings = areDifferentMembers(earlier, later);
    // An argument has one value. Any other name takes a new one in each turn of a loop, which may have been unrolled.
    if (areSiblings && earlier.object.isThroughArgument) return true;
    // Memory may change its type by a store, so types say nothing of a store that comes later.
    if (!earlier.obeysTypes || !earlier.isStore || later.isStore) return false;
    return areSiblings || this.sets.areDistinct(earlier.object, later.object);
  }

  private excludes({ address, object }: Access, other: Access): boolean {
    const [symbol, otherSymbol] = [symbolOf(address), symbolOf(other.address)];
    if (address.base === STACK && isOutsideFrame(other)) return true;
    if (this.sets.isPrivate(object))
      return otherSymbol !== undefined || (other.object.expression !== '' && !other.object.isSpill);
    // In typed assembly an offset may well reach from one label to the next.
    if (this.isCompiled && this.areDifferentNames(symbol, otherSymbol)) return true;
    // Two local variables can share a slot, so one of the two must be static.
    const isStatic = symbol !== undefined || (address.base !== STACK && this.defined.has(object.variable ?? ''));
    return isStatic && this.areDifferentNames(object.variable, other.object.variable);
  }

  private areDifferentNames(first: string | undefined, second: string | undefined): boolean {
    return (
      first !== undefined &&
      second !== undefined &&
      first !== second &&
      !this.aliased.has(first) &&
      !this.aliased.has(second)
    );
  }
}
