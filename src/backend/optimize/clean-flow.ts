// Tidies the flow graph. It works before allocation and after.
import { singleSetOf } from '../ir/effects';
import { endsBlock, numberBlocks, removeUnreachable, targetsOf } from '../ir/flow';
import type { RtlFunction } from '../ir/function';
import type { Block } from '../ir/insn';
import { branchOf, lastOf, redirect } from './rewrite';
import { HAS_EFFECT, traitsOf } from './traits';

/** Removing a branch can empty a block, which calls for another round. */
const MAX_ROUNDS = 3;

export function cleanFlow(func: RtlFunction): void {
  for (let round = 0; round < MAX_ROUNDS; round++) {
    bypassEmptyBlocks(func);
    if (!removeIdleBranches(func)) break;
  }
  removeUnreachable(func);
  mergeBlocks(func);
}

/** Replaces the branch that ends a block with the edge that it is known to take. */
export function settleBranch(block: Block, isTaken: boolean): void {
  const branch = block.insns.pop()!;
  if (isTaken) [block.next] = targetsOf(branch);
}

const isEmpty = ({ insns, isAddressTaken }: Block): boolean => insns.length === 0 && !isAddressTaken;
const isBypassed = (block: Block): boolean => isEmpty(block) && block.next !== undefined;
const isNeverReached = (block: Block | undefined): boolean => !block || (isEmpty(block) && !block.next);

function bypassEmptyBlocks(func: RtlFunction): void {
  numberBlocks(func);
  if (!func.blocks.some(isBypassed)) return;
  const ends = new Array<Block | undefined>(func.blocks.length).fill(undefined);
  const endOf = (start: Block): Block => {
    if (!isBypassed(start)) return start;
    const path: Block[] = [];
    let block = start;
    // Each block stands for itself at first, so an empty loop ends the search.
    for (; isBypassed(block) && !ends[block.index]; block = block.next!) path.push((ends[block.index] = block));
    const end = ends[block.index] ?? block;
    for (const { index } of path) ends[index] = end;
    return end;
  };
  for (const block of func.blocks) redirect(block, endOf);
}

/** Says whether that left a block empty. */
function removeIdleBranches({ blocks }: RtlFunction): boolean {
  let hasEmptied = false;
  for (const block of blocks) {
    const branch = branchOf(block);
    if (!branch) continue;
    const target = targetsOf(branch)[0];
    if (target !== block.next && !isNeverReached(target) && !isNeverReached(block.next)) continue;
    if (!singleSetOf(branch.pattern) || traitsOf(branch.pattern) & HAS_EFFECT) continue;
    settleBranch(block, isNeverReached(block.next));
    hasEmptied ||= block.insns.length === 0;
  }
  return hasEmptied;
}

function mergeBlocks(func: RtlFunction): void {
  const entries = new Int32Array(func.blocks.length);
  for (const block of func.blocks) {
    const last = lastOf(block);
    if (last) for (const { index } of targetsOf(last)) entries[index]++;
    if (block.next) entries[block.next.index]++;
  }
  const isAbsorbed = new Uint8Array(func.blocks.length);
  for (const block of func.blocks) {
    const last = lastOf(block);
    const next = last && endsBlock(last) ? undefined : block.next;
    if (next && entries[next.index] === 1 && !next.isAddressTaken) isAbsorbed[next.index] = 1;
  }
  func.blocks = func.blocks.filter(({ index }) => !isAbsorbed[index]);
  for (const block of func.blocks)
    for (; block.next && isAbsorbed[block.next.index]; block.next = block.next.next)
      for (const insn of block.next.insns) block.insns.push(insn);
  numberBlocks(func);
}
