import { NO_ARC, type Graph } from './graph';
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

/** Insns are equivalent if they take every state to the same place. */
export function findInsnClasses(graph: Graph): InsnClasses {
  const { states, insns, columns, next } = graph;
  const hashes = new Int32Array(insns);
  const issues = new Uint8Array(insns);
  const moves = new Uint8Array(insns);
  for (let state = 0; state < states; state++) {
    for (let column = 0; column < insns; column++) {
      const target = next[state * columns + column];
      if (target === NO_ARC) continue;
      hashes[column] = mix(hashes[column] + state, target);
      issues[column] = 1;
      if (target !== state) moves[column] = 1;
    }
  }

  const columnOf: number[] = [];
  const classOf = Array.from(moves, (isMoving, column) => {
    if (!isMoving) return IGNORED;
    const known = columnOf.findIndex((other) => hashes[other] === hashes[column] && areEqual(graph, column, other));
    return known >= 0 ? known : columnOf.push(column) - 1;
  });
  return { classOf, columnOf, neverIssued: classOf.flatMap((_, column) => (issues[column] ? [] : column)) };
}

function areEqual({ states, columns, next }: Graph, first: number, second: number): boolean {
  for (let row = 0; row < states * columns; row += columns) if (next[row + first] !== next[row + second]) return false;
  return true;
}
