// The order of blocks: chains are joined along the edges that save most, as by Pettis and Hansen.
import { numberBlocks, targetsOf } from '../ir/flow';
import type { RtlFunction } from '../ir/function';
import type { Block } from '../ir/insn';
import { branchOf } from '../optimize/rewrite';

/** What taking a branch costs, where a jump costs 1. */
const TAKEN_COST = 0.1;
/** What is left of a jump's cost when a copy of its target can stand for it. */
const COPY_COST = 0.01;

interface Edge {
  readonly from: Block;
  readonly to: Block;
  /** What is saved if `to` comes straight after `from`. */
  readonly saving: number;
}

function edgesOf({ blocks }: RtlFunction, isCopied: (block: Block) => boolean): Edge[] {
  const edges: Edge[] = [];
  for (const from of blocks) {
    const { next, frequency } = from;
    if (!next) continue;
    const branch = branchOf(from);
    if (!branch) {
      edges.push({ from, to: next, saving: isCopied(next) ? frequency * COPY_COST : frequency });
      continue;
    }
    // Whichever successor follows, what is saved is the jump to the less likely one. Each has half of that.
    const taken = branch.notes.probability ?? 0.5;
    const add = (to: Block, probability: number): void => {
      const bias = to.index > from.index ? probability : -probability;
      edges.push({ from, to, saving: frequency * (Math.min(taken, 1 - taken) / 2 + TAKEN_COST * bias) });
    };
    add(next, 1 - taken);
    add(targetsOf(branch)[0], taken);
  }
  return edges;
}

/** A loop comes out rotated, since the edge back to its test saves more than the edge from it. */
export function orderBlocks(func: RtlFunction, isCopied: (block: Block) => boolean): void {
  numberBlocks(func);
  const { blocks } = func;
  const following = new Int32Array(blocks.length).fill(-1);
  const isFollower = new Uint8Array(blocks.length);
  /** For the first or last block of a chain, the one at its other end. */
  const otherEnd = Int32Array.from(blocks, ({ index }) => index);
  for (const { from, to } of edgesOf(func, isCopied).sort((a, b) => b.saving - a.saving)) {
    if (following[from.index] >= 0 || isFollower[to.index] || otherEnd[from.index] === to.index) continue;
    const [head, tail] = [otherEnd[from.index], otherEnd[to.index]];
    otherEnd[head] = tail;
    otherEnd[tail] = head;
    following[from.index] = to.index;
    isFollower[to.index] = 1;
  }
  func.blocks = [];
  for (const { index } of blocks)
    for (let at = isFollower[index] ? -1 : index; at >= 0; at = following[at]) func.blocks.push(blocks[at]);
}
