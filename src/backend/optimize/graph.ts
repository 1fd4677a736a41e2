// The flow graph by block index, with its dominator tree, found by the algorithm of Lengauer and Tarjan.
import { numberBlocks, successorsOf } from '../ir/flow';
import type { RtlFunction } from '../ir/function';
import type { Block } from '../ir/insn';

export const NONE = -1;

/** Lists of numbers, one for each of some keys, in three flat arrays. The latest addition comes first. */
export class Lists {
  private readonly heads: Int32Array;
  private readonly links: number[] = [];
  private readonly items: number[] = [];

  constructor(keyCount: number) {
    this.heads = new Int32Array(keyCount).fill(NONE);
  }

  add(key: number, item: number): void {
    this.links.push(this.heads[key]);
    this.heads[key] = this.items.push(item) - 1;
  }

  latest(key: number): number {
    return this.heads[key] === NONE ? NONE : this.items[this.heads[key]];
  }

  hasSeveral(key: number): boolean {
    return this.heads[key] !== NONE && this.links[this.heads[key]] !== NONE;
  }

  forEach(key: number, visit: (item: number) => void): void {
    for (let at = this.heads[key]; at !== NONE; at = this.links[at]) visit(this.items[at]);
  }
}

/** What it says of dominance stays true when edges are removed. Blocks that cannot be reached are in neither order. */
export class FlowGraph {
  readonly blocks: readonly Block[];
  readonly successors: readonly (readonly Block[])[];
  readonly predecessors: Lists;
  /** Reverse postorder: but for loops, each block comes after its predecessors. */
  readonly order: number[] = [];
  readonly dominator: Int32Array;
  /** A preorder of the dominator tree. */
  readonly treeOrder: Int32Array;
  private readonly treePlace: Int32Array;
  private readonly treeSize: Int32Array;

  constructor(func: RtlFunction) {
    numberBlocks(func);
    const count = func.blocks.length;
    this.blocks = func.blocks;
    this.successors = func.blocks.map(successorsOf);
    this.predecessors = new Lists(count);
    this.dominator = new Int32Array(count).fill(NONE);
    const parent = new Int32Array(count);
    this.findDominators(this.search(parent), parent);

    const { order, dominator } = this;
    const size = (this.treeSize = new Int32Array(count).fill(1));
    const place = (this.treePlace = new Int32Array(count).fill(NONE));
    for (let at = order.length - 1; at > 0; at--) size[dominator[order[at]]] += size[order[at]];
    this.treeOrder = new Int32Array(order.length);
    const taken = new Int32Array(count);
    place[0] = 0;
    for (let at = 1; at < order.length; at++) {
      const block = order[at];
      place[block] = place[dominator[block]] + 1 + taken[dominator[block]];
      taken[dominator[block]] += size[block];
      this.treeOrder[place[block]] = block;
    }
  }

  dominates(above: number, below: number): boolean {
    const distance = this.treePlace[below] - this.treePlace[above];
    return distance >= 0 && distance < this.treeSize[above];
  }

  /** Depth first. Gives the blocks in preorder. */
  private search(parent: Int32Array): number[] {
    const preorder = [0];
    const visited = new Int32Array(parent.length).fill(NONE);
    visited[0] = 0;
    parent[0] = NONE;
    for (let block = 0; block !== NONE;) {
      if (visited[block] === this.successors[block].length) {
        this.order.push(block);
        block = parent[block];
        continue;
      }
      const { index } = this.successors[block][visited[block]++];
      this.predecessors.add(index, block);
      if (visited[index] !== NONE) continue;
      visited[index] = 0;
      parent[index] = block;
      preorder.push((block = index));
    }
    this.order.reverse();
    return preorder;
  }

  private findDominators(preorder: readonly number[], parent: Int32Array): void {
    const { dominator } = this;
    const semi = new Int32Array(parent.length);
    const best = new Int32Array(parent.length);
    const ancestor = new Int32Array(parent.length).fill(NONE);
    const [bucket, bucketLink] = [ancestor.slice(), ancestor.slice()];
    preorder.forEach((block, number) => {
      semi[block] = number;
      best[block] = block;
    });
    const path: number[] = [];
    const lowestAbove = (block: number): number => {
      for (let at = block; ancestor[at] !== NONE && ancestor[ancestor[at]] !== NONE; at = ancestor[at]) path.push(at);
      for (let at = path.pop(); at !== undefined; at = path.pop()) {
        if (semi[best[ancestor[at]]] < semi[best[at]]) best[at] = best[ancestor[at]];
        ancestor[at] = ancestor[ancestor[at]];
      }
      return best[block];
    };
    let block = 0;
    const lowerSemi = (from: number): void => void (semi[block] = Math.min(semi[block], semi[lowestAbove(from)]));
    for (let number = preorder.length - 1; number > 0; number--) {
      block = preorder[number];
      this.predecessors.forEach(block, lowerSemi);
      bucketLink[block] = bucket[preorder[semi[block]]];
      bucket[preorder[semi[block]]] = block;
      const above = (ancestor[block] = parent[block]);
      for (let waiting = bucket[above]; waiting !== NONE; waiting = bucketLink[waiting]) {
        const lowest = lowestAbove(waiting);
        dominator[waiting] = semi[lowest] < semi[waiting] ? lowest : above;
      }
      bucket[above] = NONE;
    }
    for (const each of preorder)
      if (each !== 0 && dominator[each] !== preorder[semi[each]]) dominator[each] = dominator[dominator[each]];
  }
}
