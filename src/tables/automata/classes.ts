import type { ArcLists, Graph } from './graph';
import { mix } from './state-set';

/** The class of an insn that this automaton has no say over, because it never changes the state. */
export const IGNORED = -1;

export interface InsnClasses {
  /** For each insn column of the graph: its class, or `IGNORED`. */
  readonly classOf: readonly number[];
  /** For each class, the first of its columns. */
  readonly columnOf: readonly number[];
  /** The columns without any arc. As in GCC, the automaton ignores these too. */
  readonly neverIssued: readonly number[];
}

/** Insns are equivalent if they take every state to the same place. `graph` is the table of the same arcs. */
export function findInsnClasses(lists: ArcLists, graph: Graph): InsnClasses {
  const hashes = new Int32Array(lists.columns);
  const issues = new Int32Array(lists.columns);
  const changes = new Int32Array(lists.columns);
  surveyColumns(lists, hashes, issues, changes);

  const columnOf: number[] = [];
  const classOf = Array.from({ length: lists.insns }, (_, column) => {
    if (changes[column] === 0) return IGNORED;
    const known = columnOf.findIndex((other) => hashes[other] === hashes[column] && areEqual(graph, column, other));
    return known >= 0 ? known : columnOf.push(column) - 1;
  });
  return { classOf, columnOf, neverIssued: classOf.flatMap((_, column) => (issues[column] ? [] : column)) };
}

function surveyColumns(lists: ArcLists, hashes: Int32Array, issues: Int32Array, changes: Int32Array): void {
  const { states, starts, arcs } = lists;
  for (let state = 0, at = 0; state < states; state++) {
    for (const end = starts[state + 1]; at < end; at += 2) {
      const column = arcs[at];
      hashes[column] = mix((hashes[column] + state) | 0, arcs[at + 1]);
      issues[column] = 1;
      changes[column] |= arcs[at + 1] ^ state;
    }
  }
}

function areEqual({ states, columns, next }: Graph, first: number, second: number): boolean {
  for (let row = 0; row < states * columns; row += columns) if (next[row + first] !== next[row + second]) return false;
  return true;
}
