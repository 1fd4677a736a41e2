// One function as RTL, from expansion to output.
import { alignUp } from '../../common/integers';
import { rtl } from '../../rtl/make';
import type { Rtl } from '../../runtime/rtl';
import type { Span } from '../../source/file';
import { Block } from './insn';
import type { DataObject, Linkage } from './program';
import { FIRST_PSEUDO, FRAME_BASES, constant, symbolRef } from './values';

/** What the functions of one file share. */
export class Module {
  readonly data: DataObject[] = [];
  private readonly pool = new Map<string, Rtl>();
  private labels = 0;

  constructor(readonly wordMode: string) {}

  newLabelName(): string {
    return `.L${++this.labels}`;
  }

  /** The address of read-only data, which requests with the same key share. */
  constantData(key: string | undefined, content: Pick<DataObject, 'size' | 'alignment' | 'items'>): Rtl {
    let address = key === undefined ? undefined : this.pool.get(key);
    if (!address) {
      const name = this.newLabelName();
      this.data.push({ ...content, name, linkage: 'internal', isReadOnly: true });
      address = symbolRef(name, this.wordMode, true, content.alignment);
      if (key !== undefined) this.pool.set(key, address);
    }
    return address;
  }
}

/** That a register holds the extension of its own low part. */
export interface Extension {
  readonly code: 'sign_extend' | 'zero_extend';
  readonly from: string;
}

/** Bounds are inclusive, and signed or not as the index is. */
export interface SwitchCase {
  readonly low: bigint;
  readonly high: bigint;
  readonly target: Block;
}

/** A switch whose dispatch is yet to be written. */
export interface PendingSwitch {
  /** Works out the index and then stops: it has no `next`. */
  readonly block: Block;
  /** A register or a constant. */
  readonly index: Rtl;
  /** `SI` or `DI`. */
  readonly mode: string;
  readonly isSigned: boolean;
  /** What the index can be, by its type before promotion. */
  readonly range: readonly [bigint, bigint];
  /** Ascending and disjoint. */
  readonly cases: readonly SwitchCase[];
  /** Absent only where no other value can occur. */
  readonly otherwise: Block | undefined;
  readonly expected?: { readonly value: bigint; readonly probability: number };
  /** Counts the switches of the function in the order of the source, from 0. */
  readonly ordinal: number;
  readonly span: Span;
}

export class RtlFunction {
  /** The first is the entry, and nothing jumps to it. */
  blocks: Block[] = [];
  /** By number less `FIRST_PSEUDO`. A pseudo is this one object wherever it appears, and may be set many times. */
  readonly pseudos: Rtl[] = [];
  /** By number: what holds of a pseudo's every value. The only source of this for one that is set from a hard register. */
  readonly extensions = new Map<number, Extension>();
  switches: PendingSwitch[] = [];
  localBytes = 0;
  outgoingBytes = 0;
  /** The stack pointer moves as it runs, so the frame pointer is set aside. */
  hasDynamicStack = false;
  /** It calls `setjmp` or the like, so it is not optimized, and no two values share a slot. */
  callsReturnsTwice = false;

  constructor(
    readonly module: Module,
    readonly name: string,
    readonly linkage: Linkage,
    readonly span: Span,
    readonly alignment = 1,
  ) {}

  newPseudo(mode: string): Rtl {
    const pseudo = rtl('reg', mode, FIRST_PSEUDO + this.pseudos.length);
    this.pseudos.push(pseudo);
    return pseudo;
  }

  newBlock(): Block {
    return new Block(this.module.newLabelName());
  }

  /** The address of new room in the frame. The alignment is at most the stack's. */
  newSlot(size: number, alignment: number): Rtl {
    const offset = alignUp(this.localBytes, alignment);
    this.localBytes = offset + size;
    return this.frameAddress('locals', offset);
  }

  frameAddress(base: keyof typeof FRAME_BASES, offset: number): Rtl {
    const { wordMode } = this.module;
    return rtl('plus', wordMode, rtl('reg', wordMode, FRAME_BASES[base]), constant(offset));
  }
}
