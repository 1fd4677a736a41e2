// Longest paths in a loop, where an edge of distance d is shorter by d initiation intervals (Bellman and Ford).
import type { LoopDependence, ModuloSchedule } from '../result';

/** Each insn's longest path to the end of its iteration, or a cycle that is too long for this interval. */
export function heightsAt(
  size: number,
  edges: readonly LoopDependence[],
  interval: number,
): { heights: number[] } | { cycle: number[] } {
  const heights = Array<number>(size).fill(0);
  const next = Array<number>(size).fill(-1);
  let raised = -1;
  for (let round = 0; round <= size; round++) {
    raised = -1;
    for (let index = edges.length - 1; index >= 0; index--) {
      const { from, to, latency, distance } = edges[index];
      const height = heights[to] + latency - distance * interval;
      if (height > heights[from]) [heights[from], next[from], raised] = [height, to, from];
    }
    if (raised < 0) return { heights };
  }
  // A path that still grows leads into a cycle.
  for (let step = 0; step < size; step++) raised = next[raised];
  const cycle = [raised];
  for (let position = next[raised]; position !== raised; position = next[position]) cycle.push(position);
  return { cycle: cycle.sort((a, b) => a - b) };
}

export function recurrenceBound(size: number, edges: readonly LoopDependence[]): ModuloSchedule['recurrenceBound'] {
  let [low, high] = [0, edges.reduce((sum, { latency }) => sum + latency, 0)];
  let insns: number[] = [];
  while (low < high) {
    const middle = Math.floor((low + high) / 2);
    const found = heightsAt(size, edges, middle);
    if ('cycle' in found) [low, insns] = [middle + 1, found.cycle];
    else high = middle;
  }
  return { interval: low, insns };
}
