// Insns and blocks. An insn and its RTL never change; a pass puts a new insn in the block's list.
import type { Rtl } from '../../runtime/rtl';
import type { Span } from '../../source/file';
import type { Recognized } from '../../target/target';

/** The code of an insn that is no pattern of the description. */
export const NO_CODE = -1;

export type InsnKind =
  | 'plain'
  /** Sets its one operand to a place in the frame, as `(plus BASE offset)`. Laying out the frame makes it plain. */
  | 'frame address'
  /** With targets it is an `asm goto`, which ends its block and may also go on to the next. */
  | 'asm'
  /** Besides its pattern, it clobbers memory and every register that is not call-saved. */
  | 'call'
  /** Goes to its one target, or on to the next block. */
  | 'branch'
  /** Always goes to one of its targets, through a register. */
  | 'dispatch'
  /** Always goes to its one target. Until blocks are laid out, `Block.next` stands for this. */
  | 'jump'
  /** Also a sibling call. The epilogue goes before it. */
  | 'return';

/** What an insn has besides its pattern, and keeps when that is rewritten. */
export interface InsnNotes {
  readonly span: Span;
  /** The hard registers of a call's arguments, or of a return's value. */
  readonly uses?: readonly Rtl[];
  /** That a branch is taken. */
  readonly probability?: number;
  /** Where a dispatch goes: the entries of its table, or else every label whose address is taken. */
  readonly table?: JumpTable;
  readonly asm?: InlineAsm;
}

/** Before allocation, `alternative` is only the first that the constants, memory and hard registers allow. */
export interface Insn extends Recognized {
  readonly kind: InsnKind;
  readonly pattern: Rtl;
  readonly notes: InsnNotes;
}

/** Its insn has the outputs as operands, and then the inputs. A `+` output has an input of its own that matches it. */
export interface InlineAsm {
  /** Text, operands to print, labels, and `%=`. */
  readonly template: readonly (
    | string
    | { readonly kind: 'operand'; readonly operand: number; readonly letter: string }
    | { readonly kind: 'label'; readonly label: number }
    | { readonly kind: 'unique' }
  )[];
  readonly constraints: readonly string[];
  readonly outputCount: number;
  /** Hard registers, and `(mem:BLK (scratch))` for all of memory. */
  readonly clobbers: readonly Rtl[];
  readonly labels: readonly Block[];
  readonly isVolatile: boolean;
  /** For a profile: the number of the switch whose index is its one operand. */
  readonly probe?: number;
}

export interface JumpTable {
  /** A `code_label` without a block. */
  readonly label: Rtl;
  readonly entries: Block[];
}

export interface BlockLabel extends Rtl {
  readonly block: Block;
}

/** Only its last insn may go elsewhere. */
export class Block {
  /** `(code_label NAME)`, which stands inside a `label_ref`. */
  readonly label: BlockLabel;
  insns: Insn[] = [];
  /** Where control goes from its end. Absent if it never gets there. */
  next: Block | undefined = undefined;
  /** How often it runs for one entry of the function. */
  frequency = 1;
  /** Such a block is never removed, merged or bypassed. */
  isAddressTaken = false;
  /** Its place in the function, as of the last `numberBlocks`. */
  index = -1;

  constructor(readonly name: string) {
    this.label = { code: 'code_label', mode: 'VOID', fields: [name], block: this };
  }
}

/** The block that a `label_ref` names, unless that is a table's. */
export const blockOf = (reference: Rtl): Block | undefined => (reference.fields[0] as Partial<BlockLabel>).block;
