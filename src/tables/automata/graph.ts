/**
 * An automaton whose start is state 0, as lists of arcs, since most states refuse most insns. Its columns are the insns,
 * then the advance of a cycle, and under `collapse-ndfa` the collapse. Each list is in their order, and has the last
 * one or two. Where an insn is in a list more than once, the automaton is nondeterministic.
 */
export interface ArcLists {
  readonly states: number;
  readonly insns: number;
  readonly columns: number;
  /** The list of state `s` lies from `starts[s]` up to `starts[s + 1]`. */
  readonly starts: Int32Array;
  /** Pairs of a column and a target. */
  readonly arcs: Int32Array;
}

export const countArcs = ({ states, starts }: ArcLists): number => starts[states] / 2;

/** Where a new cycle takes each state. */
export function advanceTargets({ states, insns, columns, starts, arcs }: ArcLists): Int32Array {
  const targets = new Int32Array(states);
  const fromEnd = 2 * (columns - insns) - 1;
  for (let state = 0; state < states; state++) targets[state] = arcs[starts[state + 1] - fromEnd];
  return targets;
}

/** Called now and then while states are found, with how many there are and how many 32-bit words they take. */
export type Watch = (states: number, words: number) => void;

export const WATCH_INTERVAL = 4096;
