// A vector loop of a few trips becomes that many copies of its body. Its counters are then constants in addresses.
import { asCountedLoop, firstValueOf, knowledgeOf, type Knowledge } from '../optimize/counters';
import type { FlowGraph } from '../optimize/graph';
import type { Loops } from '../optimize/loops';
import { copyOf } from '../optimize/rewrite';
import type { Selection } from '../optimize/selection';
import { targetsOf } from '../ir/flow';
import { isVectorMemory } from './merge-steps';

const MAX_TRIPS = 16;
/** Of all the copies, before they are combined. */
const MAX_INSNS = 200;

/** It leaves the graph out of date. */
export function unrollShortLoops(selection: Selection, graph: FlowGraph, loops: Loops): void {
  let knowledge: Knowledge | undefined;
  for (const loop of loops.all) {
    const body = graph.blocks[loop.header];
    if (loop.blocks.length > 1 || !body.insns.some(({ operands }) => operands.some(isVectorMemory))) continue;
    const counted = asCountedLoop(loop, (knowledge ??= knowledgeOf(selection, graph)));
    if (counted?.relation !== 'ne') continue;
    const { counter, preheader, bound, step } = counted;
    const [first, end] = [firstValueOf(counter, preheader, knowledge), knowledge.constantOf(bound)];
    if (first === undefined || end === undefined || (end - first) % step !== 0n) continue;
    const [trips, insns] = [Number((end - first) / step), body.insns.slice(0, -1)];
    if (trips < 1 || trips > MAX_TRIPS || trips * insns.length > MAX_INSNS) continue;
    if (body.next === body) [body.next] = targetsOf(body.insns.at(-1)!);
    body.insns = Array.from({ length: trips }, () => insns.map(copyOf)).flat();
  }
}
