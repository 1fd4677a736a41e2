export const NO_ARC = -1;

/**
 * A deterministic automaton whose start is state 0. Its columns are the insns, then the advance of a cycle, and under
 * `collapse-ndfa` the collapse.
 */
export interface Graph {
  readonly states: number;
  readonly insns: number;
  readonly columns: number;
  /** At `state * columns + column`: the target, or `NO_ARC`. */
  readonly next: Int32Array;
}

/**
 * An automaton as lists of arcs, since most states refuse most insns. The columns are those of a `Graph`, and each list
 * is in their order. Where a column is in a list more than once, the automaton is nondeterministic.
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

export function tabulate({ states, insns, columns, starts, arcs }: ArcLists): Graph {
  const next = new Int32Array(states * columns).fill(NO_ARC);
  for (let state = 0; state < states; state++) fillRow(next, state * columns, arcs, starts[state], starts[state + 1]);
  return { states, insns, columns, next };
}

function fillRow(next: Int32Array, row: number, arcs: Int32Array, start: number, end: number): void {
  for (let at = start; at < end; at += 2) next[row + arcs[at]] = arcs[at + 1];
}

/** Called now and then while states are found, with how many there are and how many 32-bit words they take. */
export type Watch = (states: number, words: number) => void;

export const WATCH_INTERVAL = 4096;
