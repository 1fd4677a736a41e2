// The ways into loops.
import { targetsOf } from '../ir/flow';
import type { RtlFunction } from '../ir/function';
import type { Block } from '../ir/insn';
import type { FlowGraph } from './graph';
import { encloses, type Loop, type Loops } from './loops';
import { branchOf, copyOf, redirect } from './rewrite';

const MAX_COPIED_TEST = 10;

/** Puts a new block on the edges into each loop that `wants` one. Gives them by header. */
function addEntries(
  func: RtlFunction,
  graph: FlowGraph,
  loops: Loops,
  wants: (loop: Loop) => boolean,
): Map<Block, Block> {
  const entries = new Map<Block, Block>();
  const outside = new Set<number>();
  for (const loop of loops.all) {
    const header = graph.blocks[loop.header];
    if (header.isAddressTaken || !wants(loop)) continue;
    const entry = func.newBlock();
    entry.next = header;
    entries.set(header, entry);
    graph.predecessors.forEach(loop.header, (from) => graph.dominates(loop.header, from) || outside.add(from));
  }
  for (const index of outside) {
    const block = graph.blocks[index];
    const targetFor = (old: Block): Block =>
      entries.has(old) && !graph.dominates(old.index, index) ? entries.get(old)! : old;
    redirect(block, targetFor);
  }
  func.blocks = func.blocks.flatMap((block) => (entries.has(block) ? [entries.get(block)!, block] : block));
  return entries;
}

/** Afterwards a loop's header is dominated by a block that leads only to it, unless its address is taken. */
export function addPreheaders(func: RtlFunction, graph: FlowGraph, loops: Loops): void {
  addEntries(func, graph, loops, () => true);
}

/** A loop that starts with its test gets a copy of that before it, which constants may settle. */
export function copyLoopTests(func: RtlFunction, graph: FlowGraph, loops: Loops): void {
  const startsWithTest = (loop: Loop): boolean => {
    const header = graph.blocks[loop.header];
    const branch = branchOf(header);
    if (!branch || !header.next || header.insns.length > MAX_COPIED_TEST) return false;
    const successors = [targetsOf(branch)[0], header.next];
    const staying = successors.filter(({ index }) => encloses(loop, loops.innermost[index]));
    const isCopyable = header.insns.every(({ kind }) => kind !== 'asm' && kind !== 'call');

    return isCopyable && staying.length === 1 && staying[0] !== header;
  };
  for (const [header, entry] of addEntries(func, graph, loops, startsWithTest)) {
    entry.insns = header.insns.map(copyOf);
    entry.next = header.next;
  }
}
