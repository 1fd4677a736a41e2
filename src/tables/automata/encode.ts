// Writes an automaton in the form that src/runtime/automata.ts reads, which describes it.
import { DIGITS } from '../../runtime/automata';
import type { TableData } from '../../runtime/automata-data';
import { NO_ARC, type Graph } from './graph';
import { StateSet } from './state-set';

export interface StateFacts {
  readonly graph: Graph;
  /** The graph's column for each class of insns. */
  readonly columnOf: readonly number[];
  readonly delays: Int32Array | undefined;
  /** Each state's label, which is a member of `reserved`: a flag for each query unit. */
  readonly labels: Int32Array;
  readonly reserved: StateSet;
}

export type EncodedAutomaton = Omit<TableData, 'kind' | 'queryUnits'>;

const LINE_LENGTH = 110;
const DIGIT_CODES = Buffer.from(DIGITS);

class NumberWriter {
  private bytes = Buffer.allocUnsafe(1024);
  private length = 0;

  write(value: number): void {
    if (this.length + 8 > this.bytes.length) this.bytes = Buffer.concat([this.bytes], 2 * this.bytes.length);
    let rest = value;
    for (; rest >= 32; rest >>>= 5) this.bytes[this.length++] = DIGIT_CODES[32 + (rest & 31)];
    this.bytes[this.length++] = DIGIT_CODES[rest];
  }

  writeSigned(value: number): void {
    this.write((value << 1) ^ (value >> 31));
  }

  lines(): string[] {
    const text = this.bytes.toString('latin1', 0, this.length);
    return Array.from({ length: Math.ceil(text.length / LINE_LENGTH) }, (_, line) =>
      text.slice(line * LINE_LENGTH, (line + 1) * LINE_LENGTH),
    );
  }
}

export function isDeadLocked({ insns, columns, next }: Graph, state: number): boolean {
  for (let column = 0; column < columns; column++)
    if (column !== insns && next[state * columns + column] !== NO_ARC) return false;
  return true;
}

export function encode(facts: StateFacts, mayUseComb: boolean): EncodedAutomaton {
  const { graph, columnOf } = facts;
  const { states, insns, columns, next } = graph;
  const comb = mayUseComb ? packComb(graph, columnOf) : undefined;
  const written = Int32Array.from([...columnOf, ...(columns > insns + 1 ? [insns, insns + 1] : [insns])]);

  const profiles = new StateSet();
  const profile = new Int32Array(columnOf.length + 1 + facts.reserved.get(0).length);
  const rows = new NumberWriter();
  const latest = new Int32Array(columns);
  for (let state = 0; state < states; state++) {
    describe(facts, state, profile);
    rows.write(profiles.add(profile, profile.length));
    if (comb) rows.writeSigned(comb.bases[state] - (state > 0 ? comb.bases[state - 1] : 0));
    for (let index = 0; index < written.length; index++) {
      const target = next[state * columns + written[index]];
      if (target === NO_ARC) continue;
      rows.writeSigned(target - latest[index]);
      latest[index] = target;
    }
  }

  const listed = new NumberWriter();
  listed.write(profiles.size);
  for (let at = 0; at < profiles.size * profile.length; at++) listed.write(profiles.words[at]);
  return {
    states,
    classes: columnOf.length,
    hasDelays: facts.delays !== undefined,
    combSlots: comb?.slots ?? 0,
    profiles: listed.lines(),
    rows: rows.lines(),
  };
}

function describe({ graph, columnOf, delays, labels, reserved }: StateFacts, state: number, profile: Int32Array): void {
  const classes = columnOf.length;
  for (let index = 0; index < classes; index++) {
    const hasArc = graph.next[state * graph.columns + columnOf[index]] !== NO_ARC;
    profile[index] = hasArc ? 0 : 1 + (delays ? delays[state * classes + index] : 0);
  }
  profile[classes] = isDeadLocked(graph, state) ? 1 : 0;
  for (let at = classes + 1, from = reserved.starts[labels[state]]; at < profile.length; at++)
    profile[at] = reserved.words[from++];
}

/**
 * Row displacement (Tarjan and Yao): slides each row over the others until its arcs fall in their gaps. Only the end
 * of the vector is searched, which keeps the time linear. Gives nothing if the full table would be no larger.
 */
function packComb(
  { states, columns, next }: Graph,
  columnOf: readonly number[],
): { bases: Int32Array; slots: number } | undefined {
  const classes = columnOf.length;
  const bases = new Int32Array(states);
  const isTaken = new Uint8Array((states + 1) * classes);
  const teeth = new Int32Array(classes);
  let slots = 0;
  for (let state = 0; state < states; state++) {
    let count = 0;
    for (let index = 0; index < classes; index++)
      if (next[state * columns + columnOf[index]] !== NO_ARC) teeth[count++] = index;
    let base = Math.max(slots - 3 * classes, 0);
    for (let tooth = 0; tooth < count; tooth++) {
      if (isTaken[base + teeth[tooth]]) {
        base++;
        tooth = -1;
      }
    }
    for (let tooth = 0; tooth < count; tooth++) isTaken[base + teeth[tooth]] = 1;
    bases[state] = base;
    slots = Math.max(slots, base + classes);
  }
  // A slot of the comb holds its owner as well as its target.
  return 2 * slots < states * classes ? { bases, slots } : undefined;
}
