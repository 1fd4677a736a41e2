// The passes that improve a function before its registers are allocated.
import { FIRST_PSEUDO } from '../ir/values';
import type { RtlFunction } from '../ir/function';
import type { Machine } from '../machine/machine';
import type { Goal } from '../options';
import { splitInsns } from '../split';
import { stepPointers } from '../vectors/step-pointers';
import { unrollShortLoops } from '../vectors/unroll';
import { cleanFlow } from './clean-flow';
import { combine } from './combine';
import { delaySteps, setDirectly } from './copies';
import { removeDeadCode } from './dead-code';
import { estimateFrequencies } from './frequency';
import { FlowGraph } from './graph';
import { hoistInvariants } from './hoist';
import { reduceInductions } from './induction';
import { addPreheaders, copyLoopTests } from './loop-entries';
import { findLoops, type Loops } from './loops';
import { propagate } from './propagate';
import { Selection } from './selection';
import { sinkFirstValues } from './sink';
import { reduceStrength } from './strength';
import { threadJumps } from './thread';
import { countSets } from './usage';
import { splitWebs } from './webs';
import { widenPseudos } from './widen';

/** For the sake of compile time, a function with more insns than these gets only combination, or only clean-up. */
const MAX_THOROUGH_INSNS = 30_000;
const MAX_COMBINED_INSNS = 100_000;

interface Shape {
  readonly graph: FlowGraph;
  readonly loops: Loops;
}

export function optimize(machine: Machine, func: RtlFunction, goal: Goal): void {
  const selection = new Selection(machine, func, goal);
  const size = func.blocks.reduce((count, { insns }) => count + insns.length, 0);
  cleanFlow(func);
  if (size <= MAX_THOROUGH_INSNS) return optimizeThoroughly(selection);
  const { graph } = survey(func);
  if (size <= MAX_COMBINED_INSNS) {
    combine(selection, graph);
    removeDeadCode(func);
  }
  func.extensions.clear();
  splitInsns(machine, func);
}

function optimizeThoroughly(selection: Selection): void {
  const { func, goal } = selection;
  let { graph, loops } = survey(func);
  if (loops.all.length > 0 && !goal.prefersSize) {
    copyLoopTests(func, graph, loops);
    graph = new FlowGraph(func);
  }
  splitWebs(func, graph);
  setDirectly(func);
  ({ graph, loops } = tidy(selection, graph));
  unrollShortLoops(selection, graph, loops);
  reduceStrength(selection);
  threadJumps(func);
  cleanFlow(func);
  graph = new FlowGraph(func);
  splitWebs(func, graph);
  widenPseudos(selection);
  delaySteps(func);
  ({ graph, loops } = tidy(selection, graph));

  combine(selection, graph, { mayHoistFrom: ({ index }) => !goal.prefersSize && loops.innermost[index] !== undefined });
  removeDeadCode(func);
  split(selection);
  delaySteps(func);
  ({ graph, loops } = tidy(selection, graph));
  if (!goal.prefersSize) {
    sinkFirstValues(selection, graph);
    ({ graph, loops } = survey(func));
    splitWebs(func, graph);
  }

  if (loops.all.length > 0) {
    addPreheaders(func, graph, loops);
    ({ graph, loops } = survey(func));
    hoistInvariants(selection, graph, loops);
    stepPointers(selection, graph, loops);
    if (!goal.prefersSize) reduceInductions(selection, graph, loops);
    ({ graph } = tidy(selection, graph));
  }
  combine(selection, graph);
  removeDeadCode(func);
  split(selection);
  tidy(selection, graph);
}

function survey(func: RtlFunction): Shape {
  const graph = new FlowGraph(func);
  const loops = findLoops(graph);
  estimateFrequencies(graph, loops);
  return { graph, loops };
}

function tidy(selection: Selection, graph: FlowGraph): Shape {
  propagate(selection, graph);
  // First, so that nothing is left that names the table of a dispatch that has gone.
  cleanFlow(selection.func);
  removeDeadCode(selection.func);
  cleanFlow(selection.func);
  return survey(selection.func);
}

/** A split may pass a value through its destination, of which the promised extension does not hold. */
function split({ machine, func }: Selection): void {
  const before = countSets(func);
  if (!splitInsns(machine, func)) return;
  const after = countSets(func);
  before.forEach((count, index) => after[index] > count && func.extensions.delete(FIRST_PSEUDO + index));
}
