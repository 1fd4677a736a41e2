// Cuts a program into functions and basic blocks. Labels, inline assembly and most directives stay where they are.
import type { Insn, Piece } from './program';

export interface Slot {
  /** Its place in the block as given. */
  readonly index: number;
  readonly insn: Insn;
  /** `.loc` directives and comments, which describe the insn that follows them. */
  readonly before: readonly string[];
  /** `.cfi_` directives, which describe the frame after the insn. */
  readonly after: string[];
}

export interface Block {
  readonly functionName: string;
  /** All that stand between the last insn and this block. */
  readonly labels: readonly string[];
  /** Only comments stand between the last insn and this block, so nothing else leads here. */
  readonly isFallThrough: boolean;
  readonly slots: Slot[];
}

/** A line that stays put, or a block. */
export type Segment = string | Block;

const LOCAL_LABEL = /^(?:\.|\$?L[A-Z]*\d|\d+$)/;
const FRAME_DIRECTIVE = /^\.cfi_(?!startproc|endproc|sections|personality|lsda)/;

export function findBlocks(pieces: readonly Piece[], delaySlots: number): Segment[] {
  const segments: Segment[] = [];
  const isFunction = functionTest(pieces);
  let functionName = '';
  let labels: string[] = [];
  let block: Block | undefined;
  let waiting: string[] = [];
  /** Whatever follows a jump or a call may be in its delay slots. */
  let pinned = 0;
  let isFallThrough = false;

  for (const piece of pieces) {
    if (piece.kind === 'insn') {
      const { insn } = piece;
      if (!block) segments.push((block = { functionName, labels, isFallThrough, slots: [] }));
      block.slots.push({ index: block.slots.length, insn, before: waiting, after: [] });
      [labels, waiting] = [[], []];
      isFallThrough = delaySlots === 0;
      const hasSlots = delaySlots > 0 && insn.kind !== 'plain';
      if (insn.kind === 'jump' || hasSlots || pinned > 0) block = undefined;
      pinned = hasSlots ? delaySlots : Math.max(pinned - 1, 0);
    } else if (piece.kind === 'comment' || (piece.kind === 'directive' && piece.name === '.loc')) {
      if (block) waiting.push(piece.line);
      else segments.push(piece.line);
    } else if (block && piece.kind === 'directive' && FRAME_DIRECTIVE.test(piece.name)) {
      block.slots.at(-1)!.after.push(piece.line);
    } else {
      for (const line of waiting) segments.push(line);
      segments.push(piece.line);
      [block, waiting] = [undefined, []];
      isFallThrough = false;
      if (piece.kind === 'opaque') labels = [];
      if (piece.kind !== 'label') continue;
      labels.push(piece.name);
      if (isFunction(piece.name)) functionName = piece.name;
    }
  }
  return segments.concat(waiting);
}

/** Where a file declares its functions, a label such as `loop` is not taken for one. */
function functionTest(pieces: readonly Piece[]): (label: string) => boolean {
  const declared = new Set<string>();
  for (const piece of pieces) {
    const name = piece.kind === 'directive' && /^\s*\.(?:type|globa?l|weak)\s+([^\s,]+)/.exec(piece.line)?.[1];
    if (name) declared.add(name);
  }
  return (label) => declared.has(label) || (declared.size === 0 && !LOCAL_LABEL.test(label));
}

/** A label such as `.LFB3` only marks an address for a table, and says nothing to a reader. */
export const nameOf = ({ labels }: Block): string | undefined =>
  labels.findLast((label) => !/^\.L[A-Z]{2,}\d+$/.test(label));

/** Whether the block ends in a jump to its own start. */
export function isLoop({ labels, slots }: Block): boolean {
  const { kind, text } = slots.at(-1)!.insn;
  const words = text.split(/[\s,;]+/).slice(1);
  return kind === 'jump' && labels.some((label) => words.includes(/^\d+$/.test(label) ? `${label}b` : label));
}
