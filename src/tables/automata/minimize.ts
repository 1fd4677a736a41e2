// Moore's partition refinement, with two changes. Rows are compared by hash, and exactly only once at the end. And each
// round also looks 1, 2, 4, … cycles ahead, so that a unit held for n cycles costs log n rounds and not n.
import { NO_ARC, type Graph } from './graph';
import { mix } from './state-set';

export interface Minimized {
  readonly graph: Graph;
  /** For each state, one of the original states that it stands for. */
  readonly originals: Int32Array;
}

/** States with different labels are kept apart. No reservation is longer than `cycles`. */
export function minimize(graph: Graph, labels: Int32Array, cycles: number): Minimized {
  const partition = new Partition(graph);
  partition.split(labels);
  const hashes = new Int32Array(graph.states);
  let ahead = advanceOnce(graph);
  for (let round = 0, distance = 1; ; round++) {
    distance = distance * 2 < cycles ? distance * 2 : 1;
    ahead = distance === 1 ? advanceOnce(graph) : twice(ahead);
    partition.hashRows(hashes, ahead, round);
    // A collision of hashes only fails to split, and the next round has another seed.
    if (!partition.split(hashes) && partition.isStable()) return quotient(graph, partition.leaders);
  }
}

function advanceOnce({ states, insns, columns, next }: Graph): Int32Array {
  const targets = new Int32Array(states);
  for (let state = 0; state < states; state++) targets[state] = next[state * columns + insns];
  return targets;
}

function twice(targets: Int32Array): Int32Array {
  const further = new Int32Array(targets.length);
  for (let state = 0; state < targets.length; state++) further[state] = targets[targets[state]];
  return further;
}

class Partition {
  /** At `state + 1`, the first state of its block. At 0 stands `NO_ARC`, so that a missing arc needs no test. */
  readonly leaders: Int32Array;
  /** The states that are not alone in their blocks, ascending. */
  private open: Int32Array;
  private readonly slots: Int32Array;
  private readonly formerLeaders: Int32Array;
  private readonly isShared: Uint8Array;

  constructor(private readonly graph: Graph) {
    const { states } = graph;
    this.leaders = new Int32Array(states + 1);
    this.leaders[0] = NO_ARC;
    this.open = new Int32Array(states);
    for (let state = 0; state < states; state++) this.open[state] = state;
    this.slots = new Int32Array(4 << Math.log2(states));
    this.formerLeaders = new Int32Array(states);
    this.isShared = new Uint8Array(states);
  }

  hashRows(hashes: Int32Array, ahead: Int32Array, seed: number): void {
    const { leaders, open } = this;
    const { columns, next } = this.graph;
    for (let index = 0; index < open.length; index++) {
      const state = open[index];
      let hash = mix(mix(seed, 1), leaders[ahead[state] + 1]);
      for (let cell = state * columns, end = cell + columns; cell < end; cell++)
        hash = mix(hash, leaders[next[cell] + 1]);
      hashes[state] = hash;
    }
  }

  /** Splits each block by the states' keys. False if none splits. */
  split(keys: Int32Array): boolean {
    const { leaders, open, slots, formerLeaders, isShared } = this;
    const mask = (4 << Math.log2(open.length)) - 1;
    slots.fill(-1, 0, mask + 1);
    let hasSplit = false;
    for (let index = 0; index < open.length; index++) {
      const state = open[index];
      const former = (formerLeaders[state] = leaders[state + 1]);
      let slot = mix(mix(former, 0), keys[state]) & mask;
      let leader = slots[slot];
      while (leader >= 0 && (keys[leader] !== keys[state] || formerLeaders[leader] !== former))
        leader = slots[(slot = (slot + 1) & mask)];
      if (leader < 0) slots[slot] = leader = state;
      isShared[state] = isShared[leader] = leader === state ? 0 : 1;
      leaders[state + 1] = leader;
      if (leader !== former) hasSplit = true;
    }
    let kept = 0;
    for (let index = 0; index < open.length; index++) if (isShared[open[index]]) open[kept++] = open[index];
    this.open = open.subarray(0, kept);
    return hasSplit;
  }

  /** Whether each state's arcs lead to the same blocks as its leader's. */
  isStable(): boolean {
    const { leaders, open } = this;
    const { columns, next } = this.graph;
    for (let index = 0; index < open.length; index++) {
      const row = open[index] * columns;
      const leaderRow = leaders[open[index] + 1] * columns;
      for (let column = 0; column < columns; column++) {
        if (leaders[next[row + column] + 1] !== leaders[next[leaderRow + column] + 1]) return false;
      }
    }
    return true;
  }
}

/** The original states are numbered breadth first, so the blocks, in the order of their leaders, are too. */
function quotient({ states, insns, columns, next }: Graph, leaders: Int32Array): Minimized {
  const numbers = new Int32Array(states + 1);
  const originals = new Int32Array(states);
  let count = 0;
  numbers[0] = NO_ARC;
  for (let state = 0; state < states; state++) {
    const leader = leaders[state + 1];
    if (leader === state) originals[count] = state;
    numbers[state + 1] = leader === state ? count++ : numbers[leader + 1];
  }
  const merged = new Int32Array(count * columns);
  for (let state = 0, cell = 0; state < count; state++) {
    for (let from = originals[state] * columns, end = from + columns; from < end; from++)
      merged[cell++] = numbers[next[from] + 1];
  }
  return { graph: { states: count, insns, columns, next: merged }, originals: originals.subarray(0, count) };
}
