// The minimal issue delay is the fewest cycle advances on any path to a state where the insn can issue.
import { lowestBit } from '../../common/state-set';
import { advanceTargets, type ArcLists } from './graph';
import type { AutomatonPlan } from './plan';

/**
 * Usually issuing only takes units away, so the best path just waits, and the generated module needs no table to find
 * it. That fails where one insn can make room for another: by a presence set, or by changing what a collapse keeps.
 */
export const waitingIsBest = ({ rules, collapses, isNondeterministic }: AutomatonPlan): boolean =>
  !rules.some(({ kind }) => kind === 'presence') && !(collapses && isNondeterministic);

/** At `state * columnOf.length + class`; 0 where there is no path, as in GCC. Handles 32 classes at a time, as bits. */
export function minimalDelays(graph: ArcLists, columnOf: readonly number[]): Int32Array {
  const { states, columns } = graph;
  const classes = columnOf.length;
  const delays = new Int32Array(states * classes);
  const advanced = advanceTargets(graph);
  for (let first = 0; first < classes; first += 32) {
    const bitOfColumn = new Int32Array(columns);
    const batch = columnOf.slice(first, first + 32);
    batch.forEach((column, bit) => (bitOfColumn[column] = 1 << bit));
    const all = -1 >>> (32 - batch.length);

    /** The classes that can issue within `delay` cycles of each state. */
    const within = issuableNow(graph, bitOfColumn);
    spreadBackwards(graph, within, all);
    for (let delay = 1, hasGrown = true; hasGrown; delay++) {
      const before = within.slice();
      waitOneCycle(within, before, advanced);
      spreadBackwards(graph, within, all);
      hasGrown = noteDelay(delays.subarray(first), classes, within, before, delay);
    }
  }
  return delays;
}

function issuableNow({ states, starts, arcs }: ArcLists, bitOfColumn: Int32Array): Int32Array {
  const sets = new Int32Array(states);
  for (let state = 0, at = 0; state < states; state++)
    for (const end = starts[state + 1]; at < end; at += 2) sets[state] |= bitOfColumn[arcs[at]];
  return sets;
}

function waitOneCycle(sets: Int32Array, before: Int32Array, advanced: Int32Array): void {
  for (let state = 0; state < sets.length; state++) sets[state] |= before[advanced[state]];
}

/** Gives each state the sets of all that it reaches by arcs that take no cycle. */
function spreadBackwards(graph: ArcLists, sets: Int32Array, all: number): void {
  while (spreadOnce(graph, sets, all | 0) !== 0);
}

/** Gives the bits that it added anywhere. Most arcs lead to later states, so those come first. */
function spreadOnce({ states, insns, starts, arcs }: ArcLists, sets: Int32Array, all: number): number {
  let added = 0;
  for (let state = states - 1; state >= 0; state--) {
    let set = sets[state];
    if (set === all) continue;
    for (let at = starts[state], end = starts[state + 1]; at < end; at += 2)
      if (arcs[at] !== insns) set |= sets[arcs[at + 1]];
    added |= set ^ sets[state];
    sets[state] = set;
  }
  return added;
}

/** Writes the delay for the classes that each state has gained. False if there are none. */
function noteDelay(delays: Int32Array, width: number, sets: Int32Array, before: Int32Array, delay: number): boolean {
  let gained = 0;
  for (let state = 0; state < sets.length; state++) {
    gained |= sets[state] ^ before[state];
    for (let rest = sets[state] ^ before[state]; rest !== 0; rest &= rest - 1)
      delays[state * width + lowestBit(rest)] = delay;
  }
  return gained !== 0;
}
