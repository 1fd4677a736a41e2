// A spilled bundle may still have a register throughout an innermost loop. It is loaded on the way in, and each write
// also goes to the slot, so that nothing is needed on the way out.
import { addTo } from '../../common/collections';
import { endsBlock } from '../ir/flow';
import type { RtlFunction } from '../ir/function';
import { countUpTo, readAt } from '../ir/liveness';
import { FlowGraph } from '../optimize/graph';
import { findLoops } from '../optimize/loops';
import type { Allocation } from './allocation';
import type { Bundle } from './bundle';

/** Each spilled bundle goes through these, so their number is bounded. */
const MAX_BLOCKS = 64;

/** By the indexes of blocks. */
export interface InnerLoop {
  readonly header: number;
  readonly blocks: readonly number[];
  /** The blocks outside that lead to the header. */
  readonly entries: readonly number[];
}

/** By the index of a block. */
export function innerLoopsOf(func: RtlFunction): Map<number, InnerLoop> {
  const graph = new FlowGraph(func);
  const { all, innermost } = findLoops(graph);
  const byBlock = new Map<number, InnerLoop>();
  for (const loop of all) {
    const { header, blocks, height } = loop;
    const entries: number[] = [];
    graph.predecessors.forEach(header, (block) => innermost[block] === loop || entries.push(block));
    if (height > 1 || blocks.length + entries.length > MAX_BLOCKS) continue;
    const inner = { header, blocks, entries };
    for (const block of blocks) byBlock.set(block, inner);
  }
  return byBlock;
}

/** For each loop that a bundle enters alive, and in which it is read more often than that and lives through no call. */
export function loopPiecesOf(
  allocation: Allocation,
  loops: ReadonlyMap<number, InnerLoop>,
  whole: Bundle,
  points: readonly number[],
): Bundle[] {
  const byLoop = new Map<InnerLoop, number[]>();
  for (const point of points) {
    const loop = loops.get(allocation.liveness.blockAt[point]);
    if (loop) addTo(byLoop, loop, point);
  }
  return [...byLoop].flatMap(([loop, within]) => pieceFor(allocation, whole, loop, within) ?? []);
}

function pieceFor(allocation: Allocation, whole: Bundle, loop: InnerLoop, points: number[]): Bundle | undefined {
  const { starts } = allocation.liveness;
  const { insns, frequencies } = allocation;
  const isLiveAt = (position: number): boolean => countUpTo(whole.ranges, position) % 2 === 1;
  if (!loop.entries.every((block) => isLiveAt(readAt(starts[block + 1] - 1))) || !isLiveAt(readAt(starts[loop.header])))
    return undefined;
  const ranges: number[] = [];
  for (const block of loop.blocks) {
    const [start, end] = [readAt(starts[block]), readAt(starts[block + 1])];
    for (let index = countUpTo(whole.ranges, start) & ~1; whole.ranges[index] < end; index += 2)
      ranges.push(Math.max(whole.ranges[index], start), Math.min(whole.ranges[index + 1], end));
  }
  const entries = loop.entries.map((block) => {
    const end = starts[block + 1] - 1;
    const point = end > starts[block] && endsBlock(insns[end - 1]!) ? end - 1 : end;
    ranges.push(readAt(point), readAt(end + 1));
    return point;
  });
  const reads = points.filter((point) => allocation.accessAt(whole, point).read);
  const sum = (some: readonly number[]): number => some.reduce((total, point) => total + frequencies[point], 0);
  const saving = sum(reads) - sum(entries);
  if (saving <= 0 || allocation.callFrequencyIn(ranges) > 0) return undefined;
  const piece = whole.piece(ranges, points, whole.allowed);
  const [first, last] = [Math.min(...loop.blocks), Math.max(...loop.blocks)];
  piece.loop = { entries, saving, start: starts[first], end: starts[last + 1] };
  return piece;
}
