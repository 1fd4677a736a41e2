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

export function countArcs({ states, columns, next }: Graph): number {
  let arcs = 0;
  for (let cell = states * columns - 1; cell >= 0; cell--) if (next[cell] !== NO_ARC) arcs++;
  return arcs;
}

/** Called now and then while states are found, with how many there are and how many 32-bit words they take. */
export type Watch = (states: number, words: number) => void;

export const WATCH_INTERVAL = 4096;
