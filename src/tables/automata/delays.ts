// The minimal issue delay is the fewest cycle advances on any path to a state where the insn can issue.
import { lowestBit } from './collisions';
import { NO_ARC, type Graph } from './graph';
import type { AutomatonPlan } from './plan';

/**
 * Usually issuing only takes units away, so the best path just waits, and the generated module needs no table to find
 * it. That fails where one insn can make room for another: by a presence set, or by changing what a collapse keeps.
 */
export const waitingIsBest = ({ rules, collapses, isNondeterministic }: AutomatonPlan): boolean =>
  !rules.some(({ kind }) => kind === 'presence') && !(collapses && isNondeterministic);

/** At `state * columnOf.length + class`; 0 where there is no path, as in GCC. Handles 32 classes at a time, as bits. */
export function minimalDelays(graph: Graph, columnOf: readonly number[]): Int32Array {
  const { states, insns, columns, next } = graph;
  const delays = new Int32Array(states * columnOf.length);
  const free = freeArcs(graph);
  for (let first = 0; first < columnOf.length; first += 32) {
    const batch = columnOf.slice(first, first + 32);
    /** The classes that can issue within `delay` cycles of each state. */
    let within = new Int32Array(states);
    for (let state = 0; state < states; state++) {
      for (let bit = 0; bit < batch.length; bit++)
        if (next[state * columns + batch[bit]] !== NO_ARC) within[state] |= 1 << bit;
    }
    spreadBackwards(within, free);

    for (let delay = 1, hasGrown = true; hasGrown; delay++) {
      const before = within;
      within = new Int32Array(states);
      for (let state = 0; state < states; state++)
        within[state] = before[state] | before[next[state * columns + insns]];
      spreadBackwards(within, free);
      hasGrown = false;
      for (let state = 0; state < states; state++) {
        for (let added = within[state] & ~before[state]; added !== 0; added &= added - 1) {
          delays[state * columnOf.length + first + lowestBit(added)] = delay;
          hasGrown = true;
        }
      }
    }
  }
  return delays;
}

/** The arcs that take no cycle, as pairs of source and target, from the last state to the first. */
function freeArcs({ states, insns, columns, next }: Graph): Int32Array {
  const pairs = new Int32Array(2 * states * columns);
  let length = 0;
  for (let state = states - 1; state >= 0; state--) {
    for (let column = 0; column < columns; column++) {
      const target = next[state * columns + column];
      if (column === insns || target === NO_ARC || target === state) continue;
      pairs[length++] = state;
      pairs[length++] = target;
    }
  }
  return pairs.subarray(0, length);
}

function spreadBackwards(sets: Int32Array, arcs: Int32Array): void {
  for (let added = 1; added !== 0;) {
    added = 0;
    for (let at = 0; at < arcs.length; at += 2) {
      added |= sets[arcs[at + 1]] & ~sets[arcs[at]];
      sets[arcs[at]] |= sets[arcs[at + 1]];
    }
  }
}
