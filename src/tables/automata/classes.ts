import { mix } from '../../common/state-set';
import type { ArcLists } from './graph';

/** The class of an insn that this automaton has no say over, because it never changes the state. */
export const IGNORED = -1;

interface InsnClasses {
  /** For each insn column of the graph: its class, or `IGNORED`. */
  readonly classOf: readonly number[];
  /** For each class, the first of its columns. */
  readonly columnOf: readonly number[];
  /** The columns without any arc. As in GCC, the automaton ignores these too. */
  readonly neverIssued: readonly number[];
}

/** Insns are equivalent if they take every state to the same place. */
export function findInsnClasses(graph: ArcLists, seed = 0): InsnClasses {
  const hashes = new Int32Array(graph.columns).fill(seed);
  const counts = new Int32Array(graph.columns);
  const changes = new Int32Array(graph.columns);
  surveyColumns(graph, hashes, counts, changes);

  const columnOf: number[] = [];
  const classes = new Map<string, number>();
  const firstAlike = counts.map((_, column) => column);
  const classOf = Array.from({ length: graph.insns }, (_, column) => {
    if (changes[column] === 0) return IGNORED;
    const key = `${counts[column]} ${hashes[column]}`;
    if (!classes.has(key)) classes.set(key, columnOf.push(column) - 1);
    firstAlike[column] = columnOf[classes.get(key)!];
    return classes.get(key)!;
  });
  const hasCollision = firstAlike.some((first, column) => first !== column) && !haveSameArcs(graph, firstAlike);
  if (hasCollision) return findInsnClasses(graph, seed + 1);
  return { classOf, columnOf, neverIssued: [...classOf.keys()].filter((column) => counts[column] === 0) };
}

function surveyColumns(graph: ArcLists, hashes: Int32Array, counts: Int32Array, changes: Int32Array): void {
  const { states, starts, arcs } = graph;
  for (let state = 0, at = 0; state < states; state++) {
    for (const end = starts[state + 1]; at < end; at += 2) {
      const column = arcs[at];
      hashes[column] = mix(mix(hashes[column], state), arcs[at + 1]);
      counts[column]++;
      changes[column] |= arcs[at + 1] ^ state;
    }
  }
}

/** Whether every arc of a column is also one of the first that seems alike, which has as many. */
function haveSameArcs({ states, columns, starts, arcs }: ArcLists, firstAlike: Int32Array): boolean {
  const latest = new Int32Array(columns).fill(-1);
  for (let state = 0, at = 0; state < states; state++) {
    for (const end = starts[state + 1]; at < end; at += 2) {
      latest[arcs[at]] = at;
      const other = latest[firstAlike[arcs[at]]];
      if (other < starts[state] || arcs[other + 1] !== arcs[at + 1]) return false;
    }
  }
  return true;
}
