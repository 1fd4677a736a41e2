// Row displacement (Tarjan and Yao): slides each row over the others until its arcs fall in their gaps.
import type { ArcLists } from './graph';

interface Comb {
  /** Where each state's row starts. */
  readonly bases: Int32Array;
  readonly slots: number;
}

/** A large automaton is first tried on about so many of its rows, since a comb that fails is wasted time. */
const SAMPLE_ROWS = 512;

/** `classOf` is by column, and outside `0..classes-1` for one to leave out. Gives nothing if a full table is no larger. */
export function packComb(graph: ArcLists, classOf: Int32Array, classes: number): Comb | undefined {
  const stride = Math.floor(graph.states / SAMPLE_ROWS);
  if (stride >= 8 && !packRows(graph, classOf, classes, stride)) return undefined;
  return packRows(graph, classOf, classes, 1);
}

/** Only the end of the vector is searched, which keeps the time linear. */
function packRows(
  { states, starts, arcs }: ArcLists,
  classOf: Int32Array,
  classes: number,
  stride: number,
): Comb | undefined {
  const rows = Math.floor(states / stride);
  const bases = new Int32Array(rows);
  /** A bit for each slot. */
  const taken = new Int32Array((((rows + 1) * classes) >> 5) + 3);
  const teeth = new Int32Array(classes);
  let slots = 0;
  for (let row = 0; row < rows; row++) {
    let count = 0;
    for (let at = starts[row * stride], end = starts[row * stride + 1]; at < end; at += 2) {
      const insnClass = classOf[arcs[at]];
      if (insnClass >= 0 && insnClass < classes) teeth[count++] = insnClass;
    }
    const base = firstGap(taken, teeth, count, Math.max(slots - 3 * classes, 0));
    for (let tooth = 0; tooth < count; tooth++) taken[(base + teeth[tooth]) >> 5] |= 1 << (base + teeth[tooth]);
    bases[row] = base;
    slots = Math.max(slots, base + classes);
  }
  // A slot of the comb holds its owner as well as its target.
  return 2 * slots < rows * classes ? { bases, slots } : undefined;
}

/** The first base from `least` on at which every tooth is free. Tries 32 at a time. */
function firstGap(taken: Int32Array, teeth: Int32Array, count: number, least: number): number {
  for (let base = least; ; base += 32) {
    let blocked = 0;
    for (let tooth = 0; tooth < count && blocked !== -1; tooth++) {
      const slot = base + teeth[tooth];
      blocked |= (taken[slot >> 5] >>> slot) | ((taken[(slot >> 5) + 1] << 1) << ~slot);
    }
    if (blocked !== -1) return base + 31 - Math.clz32(~blocked & (blocked + 1));
  }
}
