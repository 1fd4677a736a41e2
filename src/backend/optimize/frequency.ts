// How often each block runs, from the probabilities of branches, as by Wu and Larus.
import { targetsOf } from '../ir/flow';
import type { Block } from '../ir/insn';
import type { FlowGraph } from './graph';
import { encloses, type Loop, type Loops } from './loops';
import { branchOf, lastOf, testOf } from './rewrite';

const LOOP_EXIT = 1 / 16;
const DEAD_END = 1 / 1000;
const EQUALITY = 0.35;
const MAX_TRIPS = 64;
const MAX_FREQUENCY = 1e12;
/** Loops with more levels within them are not measured, since each level reads all its blocks again. */
const MAX_MEASURED_HEIGHT = 6;

const isDeadEnd = (block: Block, graph: FlowGraph): boolean =>
  graph.successors[block.index].length === 0 && lastOf(block)?.kind !== 'return';

function guessProbability(block: Block, graph: FlowGraph, { innermost }: Loops): number {
  const branch = branchOf(block)!;
  const [[target], next] = [targetsOf(branch), block.next];
  if (!next) return 1;
  if (isDeadEnd(target, graph) !== isDeadEnd(next, graph)) return isDeadEnd(target, graph) ? DEAD_END : 1 - DEAD_END;
  const loop = innermost[block.index];
  const [targetStays, nextStays] = [target, next].map(({ index }) => !loop || encloses(loop, innermost[index]));
  if (targetStays !== nextStays) return targetStays ? 1 - LOOP_EXIT : LOOP_EXIT;
  const { code } = testOf(branch);
  return code === 'eq' ? EQUALITY : code === 'ne' ? 1 - EQUALITY : 0.5;
}

/** After the frequencies are estimated. */
export function edgeFrequency(from: Block, to: Block): number {
  const last = lastOf(from);
  const targets = last ? targetsOf(last) : [];
  const taken =
    last?.kind === 'branch' ? last.notes.probability! : targets.length / (targets.length + (from.next ? 1 : 0));
  const share = targets.filter((target) => target === to).length / Math.max(targets.length, 1);
  return from.frequency * (taken * share + (from.next === to ? 1 - taken : 0));
}

/** Also gives a probability to each branch that has none. */
export function estimateFrequencies(graph: FlowGraph, loops: Loops): void {
  const { blocks, order } = graph;
  for (const index of order) {
    const block = blocks[index];
    const branch = branchOf(block);
    if (!branch || branch.notes.probability !== undefined) continue;
    const notes = { ...branch.notes, probability: guessProbability(block, graph, loops) };
    block.insns[block.insns.length - 1] = { ...branch, notes };
  }

  const trips = new Float64Array(blocks.length).fill(1);
  const inflow = new Float64Array(blocks.length);
  /** Sends one run through some blocks, and gives how much of it comes back to the first. */
  const spread = (region: readonly number[]): number => {
    for (const index of region) inflow[index] = 0;
    inflow[region[0]] = 1;
    for (const index of region) {
      const block = blocks[index];
      const frequency = (block.frequency = Math.min(inflow[index] * trips[index], MAX_FREQUENCY));
      const last = lastOf(block);
      if (last?.kind === 'branch') {
        inflow[targetsOf(last)[0].index] += frequency * last.notes.probability!;
        if (block.next) inflow[block.next.index] += frequency * (1 - last.notes.probability!);
      } else {
        const targets = last?.kind === 'dispatch' ? targetsOf(last) : graph.successors[index];
        for (const target of targets) inflow[target.index] += frequency / targets.length;
      }
    }
    return inflow[region[0]] - 1;
  };

  const isMeasured = (loop: Loop | undefined): loop is Loop => !!loop && loop.height <= MAX_MEASURED_HEIGHT;
  const members = loops.all.map((): number[] => []);
  for (const index of order)
    for (let loop = loops.innermost[index]; isMeasured(loop); loop = loop.parent) members[loop.place].push(index);
  for (const loop of loops.all)
    trips[loop.header] = isMeasured(loop)
      ? 1 / Math.max(1 - spread(members[loop.place]), 1 / MAX_TRIPS)
      : 1 / LOOP_EXIT;
  spread(order);
}
