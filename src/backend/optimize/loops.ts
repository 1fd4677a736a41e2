// Natural loops, and how they nest.
import type { FlowGraph } from './graph';

export interface Loop {
  readonly header: number;
  /** Those that are in no loop within it, in reverse postorder. */
  readonly blocks: number[];
  parent: Loop | undefined;
  /** 1 if there is no loop within it. */
  height: number;
  /** With `size`, its place in a preorder of the loops. */
  place: number;
  size: number;
}

export interface Loops {
  /** Each before those around it. */
  readonly all: readonly Loop[];
  /** By the index of a block. */
  readonly innermost: readonly (Loop | undefined)[];
}

export const encloses = (outer: Loop, inner: Loop | undefined): boolean =>
  inner !== undefined && inner.place >= outer.place && inner.place < outer.place + outer.size;

export function findLoops(graph: FlowGraph): Loops {
  const all: Loop[] = [];
  const innermost = new Array<Loop | undefined>(graph.blocks.length).fill(undefined);
  /** Leads from a block to the header of the outermost loop yet found around it. */
  const leader = new Int32Array(graph.blocks.length).map((_, index) => index);
  const waiting: number[] = [];
  const wait = (block: number): void => void waiting.push(block);
  let header = 0;
  const waitIfLatch = (block: number): void => void (graph.dominates(header, block) && waiting.push(block));
  for (let at = graph.order.length - 1; at >= 0; at--) {
    header = graph.order[at];
    graph.predecessors.forEach(header, waitIfLatch);
    if (waiting.length === 0) continue;
    const loop: Loop = { header, blocks: [], parent: undefined, height: 1, place: 0, size: 1 };
    all.push((innermost[header] = loop));
    for (let block = waiting.pop(); block !== undefined; block = waiting.pop()) {
      while (leader[block] !== block) block = leader[block] = leader[leader[block]];
      if (block === header) continue;
      leader[block] = header;
      const inner = (innermost[block] ??= loop);
      if (inner !== loop) {
        inner.parent = loop;
        inner.place = loop.size;
        loop.size += inner.size;
        loop.height = Math.max(loop.height, inner.height + 1);
      }
      graph.predecessors.forEach(block, wait);
    }
  }
  let placed = 0;
  for (const loop of all.toReversed()) {
    loop.place += loop.parent?.place ?? placed;
    if (!loop.parent) placed += loop.size;
  }
  for (const block of graph.order) innermost[block]?.blocks.push(block);
  return { all, innermost };
}
