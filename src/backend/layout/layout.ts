// From a graph of blocks to a sequence, in which control falls from each block into the one after it.
import { endsBlock, numberBlocks, removeUnreachable, targetsOf } from '../ir/flow';
import type { RtlFunction } from '../ir/function';
import type { Block } from '../ir/insn';
import type { Machine } from '../machine/machine';
import { copyOf, lastOf } from '../optimize/rewrite';
import type { Goal } from '../options';
import { copyLimit, duplicateTargets, isShortReturn } from './duplicate';
import { Jumps } from './jumps';
import { orderBlocks } from './order';
import { bringInReach } from './reach';

export function layOutBlocks(machine: Machine, func: RtlFunction, goal: Goal): void {
  const limit = goal.optimizes ? copyLimit(func, goal.prefersSize) : 0;
  if (goal.optimizes) {
    orderBlocks(func, (block) => isShortReturn(block, limit));
    duplicateTargets(func, limit);
    removeUnreachable(func);
  }
  const jumps = new Jumps(machine, func);
  const blocks: Block[] = [];
  func.blocks.forEach((block, index) => {
    blocks.push(block);
    const added = fallInto(jumps, block, func.blocks.at(index + 1), limit);
    if (added) blocks.push(added);
  });
  func.blocks = blocks;
  bringInReach(jumps);
  numberBlocks(func);
}

/** Gives the new block that must come after it to hold a jump, if any. */
function fallInto(jumps: Jumps, block: Block, following: Block | undefined, limit: number): Block | undefined {
  let { next } = block;
  if (!next || next === following) return undefined;
  const last = lastOf(block);
  if (last?.kind === 'branch') {
    const [target] = targetsOf(last);
    const prefersOpposite = target === following || (last.notes.probability ?? 0.5) < 0.5;
    if (prefersOpposite && jumps.tryInverting(block)) block.next = next = target;
    if (next === following) return undefined;
  }
  const onward = isShortReturn(next, limit) ? next.insns.map(copyOf) : [jumps.to(next)];
  if (!last || !endsBlock(last)) {
    block.insns.push(...onward);
    block.next = undefined;
    return undefined;
  }
  block.next = jumps.func.newBlock();
  block.next.insns = onward;
  block.next.frequency = Math.min(block.frequency, next.frequency);
  return block.next;
}
