// A compiled file, ready to be printed or run. Symbols and labels share one space of names.
import type { Span } from '../../source/file';
import type { Block } from './insn';

export type Linkage = 'internal' | 'external' | 'weak';

/** In order of offset, without overlap. The bytes between items are zero. */
export type DataItem = { readonly offset: number } & (
  | { readonly kind: 'bytes'; readonly bytes: Uint8Array }
  /** A word. */
  | { readonly kind: 'address'; readonly of: string; readonly addend: bigint }
  | { readonly kind: 'difference'; readonly size: number; readonly of: string; readonly from: string }
);

export interface DataObject {
  readonly name: string;
  readonly linkage: Linkage;
  readonly size: number;
  readonly alignment: number;
  readonly isReadOnly: boolean;
  readonly items: readonly DataItem[];
}

export interface CompiledFunction {
  readonly name: string;
  readonly linkage: Linkage;
  readonly alignment: number;
  /** In their final order: control falls from each into the one after it. Every insn has hard registers only. */
  readonly blocks: readonly Block[];
  readonly span: Span;
}

export interface Program {
  readonly functions: readonly CompiledFunction[];
  /** With the jump tables. */
  readonly data: readonly DataObject[];
  /** Symbols that the file uses and that need not exist; their address is then 0. */
  readonly weakReferences: readonly string[];
  /** That of `asm` outside functions. */
  readonly assembly: readonly { readonly text: string; readonly span: Span }[];
}
