// Branches and jumps whose targets are out of reach. Every one starts at its longest and shrinks, so the sizes are
// safe after any number of rounds.
import { numberBlocks, targetsOf } from '../ir/flow';
import type { Block, Insn } from '../ir/insn';
import { lastOf, retargeted } from '../optimize/rewrite';
import type { Jumps } from './jumps';

const MAX_ROUNDS = 4;

/** How a branch or jump gets there: by itself, with the help of a jump, or through a register. */
enum Way {
  Direct,
  Jump,
  Register,
}

const isLimited = (insn: Insn | undefined): insn is Insn => insn?.kind === 'branch' || insn?.kind === 'jump';

/** By the index of a block. Absent if everything is in reach. */
function chooseWays(jumps: Jumps): Way[] | undefined {
  const { machine, func } = jumps;
  const { blocks } = func;
  const lengthOf = (insns: readonly Insn[]): number => insns.reduce((sum, insn) => sum + machine.lengthOf(insn), 0);
  const sizes = blocks.map(({ insns }) => lengthOf(insns));
  const reaches = blocks.map(lastOf).map((last) => (isLimited(last) ? machine.reachOf(last) : Infinity));
  const total = sizes.reduce((sum, size) => sum + size, 0);
  if (reaches.every((reach) => reach >= total)) return undefined;

  const jump = jumps.to(blocks[0]);
  const [jumpLength, jumpReach] = [machine.lengthOf(jump), machine.reachOf(jump)];
  const mayBeFar = total + blocks.length * 2 * jumpLength > jumpReach;
  const farLength = mayBeFar ? lengthOf(jumps.farTo(blocks[0])) : jumpLength;
  const growths = [0, 2 * jumpLength, jumpLength + farLength];
  const ways = reaches.map((reach): Way => (reach === Infinity ? Way.Direct : Way.Register));
  const starts = new Float64Array(blocks.length + 1);
  for (let round = 0, hasShrunk = true; hasShrunk && round < MAX_ROUNDS; round++) {
    hasShrunk = false;
    sizes.forEach((size, index) => (starts[index + 1] = starts[index] + size + growths[ways[index]]));
    ways.forEach((way, index) => {
      if (way === Way.Direct) return;
      const last = lastOf(blocks[index])!;
      const [end, target] = [starts[index + 1], starts[targetsOf(last)[0].index]];
      const distance = target >= end ? target - end + growths[way] + machine.lengthOf(last) : end - target;
      if (distance <= reaches[index]) ways[index] = Way.Direct;
      else if (last.kind === 'branch' && distance <= jumpReach) ways[index] = Way.Jump;
      hasShrunk ||= ways[index] !== way;
    });
  }
  return ways;
}

/** Control already falls from each block into the one after it. */
export function bringInReach(jumps: Jumps): void {
  const { func } = jumps;
  numberBlocks(func);
  const ways = chooseWays(jumps);
  if (!ways) return;
  const blocks: Block[] = [];
  const add = (insns: Insn[]): Block => {
    const block = func.newBlock();
    block.insns = insns;
    blocks.push(block);
    return block;
  };
  for (const block of func.blocks) {
    blocks.push(block);
    const way = ways[block.index];
    if (way === Way.Direct) continue;
    const last = lastOf(block)!;
    const target = targetsOf(last)[0];
    const onward = way === Way.Jump ? [jumps.to(target)] : jumps.farTo(target);
    if (last.kind === 'jump') block.insns.splice(-1, 1, ...onward);
    else if (block.next && jumps.tryInverting(block)) block.next = add(onward);
    else {
      block.next = add(block.next ? [jumps.to(block.next)] : []);
      const stub = add(onward);
      block.insns[block.insns.length - 1] = retargeted(last, () => stub);
    }
  }
  func.blocks = blocks;
}
