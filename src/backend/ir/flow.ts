// The edges between blocks.
import { operandOf } from '../../rtl/query';
import type { Rtl } from '../../runtime/rtl';
import { partsOf } from './effects';
import type { RtlFunction } from './function';
import { blockOf, type Block, type Insn } from './insn';

const NOWHERE: readonly Block[] = [];

const setsPc = (part: Rtl): boolean => part.code === 'set' && operandOf(part, 0).code === 'pc';

/** What a branch, jump or dispatch sets the `pc` to. */
export const destinationOf = (pattern: Rtl): Rtl | undefined =>
  (setsPc(pattern) ? pattern : partsOf(pattern).find(setsPc))?.fields[1] as Rtl | undefined;

export const endsBlock = ({ kind, notes }: Insn): boolean =>
  kind === 'asm' ? notes.asm!.labels.length > 0 : kind !== 'plain' && kind !== 'call' && kind !== 'frame address';

export const fallsThrough = ({ kind }: Insn): boolean => kind !== 'dispatch' && kind !== 'jump' && kind !== 'return';

/** May repeat a block. A branch always has the form `(if_then_else TEST (label_ref) (pc))`. */
export function targetsOf({ kind, pattern, notes }: Insn): readonly Block[] {
  if (kind === 'branch') return [blockOf(operandOf(destinationOf(pattern)!, 1))!];
  if (kind === 'jump') return [blockOf(destinationOf(pattern)!)!];
  return (kind === 'dispatch' ? notes.table!.entries : notes.asm?.labels) ?? NOWHERE;
}

/** Each once. */
export function successorsOf({ insns, next }: Block): readonly Block[] {
  const targets = insns.length > 0 ? targetsOf(insns[insns.length - 1]) : NOWHERE;
  if (targets.length > 1) return [...new Set(next ? [...targets, next] : targets)];
  return !next || targets[0] === next ? targets : [...targets, next];
}

export function numberBlocks({ blocks }: { readonly blocks: readonly Block[] }): void {
  blocks.forEach((block, index) => (block.index = index));
}

/** A block whose address is taken stays as a label, even if it must be emptied. */
export function removeUnreachable(func: RtlFunction): void {
  numberBlocks(func);
  const isReached = new Uint8Array(func.blocks.length);
  // Blocks are taken in order where that is possible, since jumping about a large function misses the cache.
  const passed: Block[] = [];
  let sweep = 0;
  const reach = (block: Block): void => {
    if (!isReached[block.index] && block.index < sweep) passed.push(block);
    isReached[block.index] = 1;
  };
  for (isReached[0] = 1; sweep < isReached.length; sweep++) {
    for (let block = isReached[sweep] ? func.blocks[sweep] : undefined; block; block = passed.pop()) {
      if (block.insns.length > 0) targetsOf(block.insns[block.insns.length - 1]).forEach(reach);
      if (block.next) reach(block.next);
    }
  }
  if (!isReached.includes(0)) return;
  func.blocks = func.blocks.filter((block) => {
    if (!isReached[block.index]) [block.insns, block.next] = [[], undefined];
    return isReached[block.index] || block.isAddressTaken;
  });
  numberBlocks(func);
}
