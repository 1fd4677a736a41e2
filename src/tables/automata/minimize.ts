// Moore's partition refinement, with two changes. Lists of arcs are compared by hash, and exactly only to see that no
// more rounds are needed. And each round also looks 1, 2, 4, … cycles ahead, so that a unit held for n cycles costs
// log n rounds and not n.
import { mix } from '../../common/state-set';
import { advanceTargets, type ArcLists } from './graph';

interface Minimized {
  readonly graph: ArcLists;
  /** For each state, the first of the original states that it stands for. Absent if no two were merged. */
  readonly originals: Int32Array | undefined;
}

/** States with different labels are kept apart. No reservation is longer than `cycles`. */
export function minimize(graph: ArcLists, labels: Int32Array, cycles: number): Minimized {
  const partition = new Partition(graph);
  partition.split(labels);
  const hashes = new Int32Array(graph.states);
  const weights = new Int32Array(graph.columns);
  const advanced = advanceTargets(graph);
  let ahead = advanced;
  // A collision of hashes only fails to split, and the next round has other weights.
  for (let round = 1, distance = 1; !partition.isStable(); round++) {
    distance = distance * 2 < cycles ? distance * 2 : 1;
    ahead = distance === 1 ? advanced : twice(ahead);
    for (let column = 0; column < weights.length; column++) weights[column] = mix(mix(mix(round, 0), column), 0) | 1;
    partition.hashArcs(hashes, weights, ahead);
    partition.split(hashes);
  }
  return partition.openCount === 0 ? { graph, originals: undefined } : quotient(graph, partition.leaders);
}

function twice(targets: Int32Array): Int32Array {
  const further = new Int32Array(targets.length);
  for (let state = 0; state < targets.length; state++) further[state] = targets[targets[state]];
  return further;
}

class Partition {
  /** For each state, the first of its block. */
  readonly leaders: Int32Array;
  /** How many states are not alone in their blocks. */
  openCount: number;
  /** Those states, ascending. */
  private readonly open: Int32Array;
  private readonly slots: Int32Array;
  private readonly formerLeaders: Int32Array;
  private readonly isShared: Uint8Array;

  constructor(private readonly graph: ArcLists) {
    const { states } = graph;
    this.leaders = new Int32Array(states);
    this.openCount = states;
    this.open = countUp(new Int32Array(states));
    this.slots = new Int32Array(slotsFor(states));
    this.formerLeaders = new Int32Array(states);
    this.isShared = new Uint8Array(states);
  }

  hashArcs(hashes: Int32Array, weights: Int32Array, ahead: Int32Array): void {
    const { leaders, open, openCount } = this;
    const { starts, arcs } = this.graph;
    for (let index = 0; index < openCount; index++) {
      const state = open[index];
      let hash = mix(leaders[ahead[state]], 0);
      for (let at = starts[state], end = starts[state + 1]; at < end; at += 2)
        hash = (hash + Math.imul(weights[arcs[at]], leaders[arcs[at + 1]] + 1)) | 0;
      hashes[state] = hash;
    }
  }

  /** Splits each block by the states' keys. */
  split(keys: Int32Array): void {
    const size = slotsFor(this.openCount);
    this.slots.fill(-1, 0, size);
    this.findLeaders(keys, size - 1);
    this.openCount = this.dropLoneStates();
  }

  private findLeaders(keys: Int32Array, mask: number): void {
    const { leaders, open, openCount, slots, formerLeaders, isShared } = this;
    for (let index = 0; index < openCount; index++) {
      const state = open[index];
      const former = (formerLeaders[state] = leaders[state]);
      let slot = mix(mix(former, 0), keys[state]) & mask;
      let leader = slots[slot];
      while (leader >= 0 && ((keys[leader] ^ keys[state]) | (formerLeaders[leader] ^ former)) !== 0)
        leader = slots[(slot = (slot + 1) & mask)];
      if (leader < 0) slots[slot] = leader = state;
      isShared[state] = isShared[leader] = leader === state ? 0 : 1;
      leaders[state] = leader;
    }
  }

  private dropLoneStates(): number {
    const { open, openCount, isShared } = this;
    let kept = 0;
    for (let index = 0; index < openCount; index++) {
      open[kept] = open[index];
      kept += isShared[open[index]];
    }
    return kept;
  }

  /** Whether each state's arcs lead to the same blocks as its leader's. */
  isStable(): boolean {
    const { leaders, open, openCount } = this;
    const { starts, arcs } = this.graph;
    for (let index = 0; index < openCount; index++) {
      const state = open[index];
      if (leaders[state] === state) continue;
      // Every list ends with the same column, so lists of different lengths differ before either ends.
      for (let at = starts[state], end = starts[state + 1], other = starts[leaders[state]]; at < end; at += 2) {
        if (((arcs[at] ^ arcs[other]) | (leaders[arcs[at + 1]] ^ leaders[arcs[other + 1]])) !== 0) return false;
        other += 2;
      }
    }
    return true;
  }
}

const slotsFor = (keys: number): number => 2 << (32 - Math.clz32(keys));

function countUp(numbers: Int32Array): Int32Array {
  for (let index = 0; index < numbers.length; index++) numbers[index] = index;
  return numbers;
}

/** The original states are numbered breadth first, so the blocks, in the order of their leaders, are too. */
function quotient(graph: ArcLists, leaders: Int32Array): Minimized {
  const numbers = new Int32Array(graph.states);
  const firsts = new Int32Array(graph.states);
  const states = numberBlocks(leaders, numbers, firsts);
  const originals = firsts.subarray(0, states);
  const { insns, columns } = graph;
  const starts = new Int32Array(states + 1);
  const arcs = new Int32Array(graph.starts[graph.states]);
  copyArcs(graph, originals, numbers, starts, arcs);
  return { graph: { states, insns, columns, starts, arcs }, originals };
}

function numberBlocks(leaders: Int32Array, numbers: Int32Array, originals: Int32Array): number {
  let count = 0;
  for (let state = 0; state < leaders.length; state++) {
    originals[count] = state;
    numbers[state] = leaders[state] === state ? count++ : numbers[leaders[state]];
  }
  return count;
}

function copyArcs(
  from: ArcLists,
  originals: Int32Array,
  numbers: Int32Array,
  starts: Int32Array,
  arcs: Int32Array,
): void {
  const { starts: oldStarts, arcs: oldArcs } = from;
  for (let state = 0, to = 0; state < originals.length; state++) {
    for (let at = oldStarts[originals[state]], end = oldStarts[originals[state] + 1]; at < end; at += 2) {
      arcs[to++] = oldArcs[at];
      arcs[to++] = numbers[oldArcs[at + 1]];
    }
    starts[state + 1] = to;
  }
}
