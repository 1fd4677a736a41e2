// Writes an automaton in the form that src/runtime/automata-data.ts describes.
import { StateSet } from '../../common/state-set';
import type { TableData } from '../../runtime/automata-data';
import { DELAYED, DIGITS, ISSUES, WAITS, perLine } from '../../runtime/automata-table';
import { packComb } from './comb';
import type { ArcLists } from './graph';

interface StateFacts {
  readonly graph: ArcLists;
  /** The graph's column for each class of insns, ascending. */
  readonly columnOf: readonly number[];
  readonly delays: Int32Array | undefined;
  /** Each state's label, which is a member of `reserved`: a flag for each query unit. */
  readonly labels: Int32Array;
  readonly reserved: StateSet;
}

export type EncodedAutomaton = Omit<TableData, 'kind' | 'queryUnits'>;

/** A line is read whole, and costs a dozen characters and a fresh start of the differences. */
const STATES_PER_LINE = 8;
const PROFILES_PER_LINE = 4;
const DIGIT_CODES = Uint8Array.from(DIGITS, (digit) => digit.charCodeAt(0));
const MOST_DIGITS = 7;

class NumberWriter {
  private bytes = Buffer.allocUnsafe(1024);
  private length = 0;
  /** Where each entry, a state or a profile, ends. */
  private readonly ends: number[] = [];

  /** To be called before writing up to so many numbers. */
  makeRoom(numbers: number): void {
    const needed = this.length + MOST_DIGITS * numbers;
    if (needed <= this.bytes.length) return;
    const longer = Buffer.allocUnsafe(4 * needed);
    this.bytes.copy(longer, 0, 0, this.length);
    this.bytes = longer;
  }

  write(value: number): void {
    const { bytes } = this;
    let { length } = this;
    let rest = value;
    for (; rest >= 32; rest >>>= 5) bytes[length++] = DIGIT_CODES[32 + (rest & 31)];
    bytes[length] = DIGIT_CODES[rest];
    this.length = length + 1;
  }

  writeSigned(value: number): void {
    this.write((value << 1) ^ (value >> 31));
  }

  endEntry(): void {
    this.ends.push(this.length);
  }

  lines(count: number): string[] {
    const { ends } = this;
    const text = this.bytes.toString('latin1', 0, this.length);
    const entries = perLine(ends.length, count);
    return Array.from({ length: count }, (_, line) =>
      text.slice(ends[line * entries - 1], ends[(line + 1) * entries - 1]),
    );
  }
}

export function textOfNumbers(numbers: readonly number[]): string {
  const writer = new NumberWriter();
  writer.makeRoom(numbers.length);
  for (const number of numbers) writer.write(number);
  writer.endEntry();
  return writer.lines(1)[0];
}

export function encode(facts: StateFacts, mayUseComb: boolean): EncodedAutomaton {
  const { graph, columnOf } = facts;
  const { states, insns, columns } = graph;
  const classes = columnOf.length;
  // The columns that are written: the classes, the next cycle and a collapse.
  const kindOf = new Int32Array(columns).fill(-1);
  columnOf.forEach((column, insnClass) => (kindOf[column] = insnClass));
  for (let column = insns; column < columns; column++) kindOf[column] = classes + column - insns;

  const comb = mayUseComb ? packComb(graph, kindOf, classes) : undefined;
  const profiles = new Profiles(facts, kindOf);
  const rows = new NumberWriter();
  const lines = Math.ceil(states / STATES_PER_LINE);
  const length = perLine(states, lines);
  const latest = new Int32Array(classes + 2);
  for (let state = 0; state < states; state++) {
    const isFirst = state % length === 0;
    if (isFirst) latest.fill(state);
    rows.makeRoom(classes + 4);
    rows.write(profiles.numberOf(state));
    if (comb) rows.writeSigned(comb.bases[state] - (isFirst ? state : comb.bases[state - 1]));
    writeTargets(graph, state, kindOf, latest, rows);
    rows.endEntry();
  }
  return {
    states,
    classes,
    hasDelays: facts.delays !== undefined,
    combSlots: comb?.slots ?? 0,
    profiles: profiles.lines(),
    rows: rows.lines(lines),
  };
}

function writeTargets(
  { starts, arcs }: ArcLists,
  state: number,
  kindOf: Int32Array,
  latest: Int32Array,
  rows: NumberWriter,
): void {
  for (let at = starts[state], end = starts[state + 1]; at < end; at += 2) {
    const kind = kindOf[arcs[at]];
    if (kind < 0) continue;
    rows.writeSigned(arcs[at + 1] - latest[kind]);
    latest[kind] = arcs[at + 1];
  }
}

/** Numbers the profiles, and writes each when it is first met. */
class Profiles {
  private readonly known = new StateSet();
  private readonly text = new NumberWriter();
  private readonly classes: number;
  private readonly flagWords: number;
  /** A bit for each class that issues; the label and the dead lock; pairs of a class and a delay that is not a wait. */
  private readonly key: Int32Array;

  constructor(
    private readonly facts: StateFacts,
    private readonly kindOf: Int32Array,
  ) {
    this.classes = facts.columnOf.length;
    this.flagWords = Math.ceil((this.classes + 2) / 32);
    this.key = new Int32Array(this.flagWords + 1 + 2 * this.classes);
  }

  numberOf(state: number): number {
    const { key, kindOf, classes, flagWords, known } = this;
    const { graph, delays, labels } = this.facts;
    const { starts, arcs } = graph;
    let advanced = 0;
    for (let word = 0; word < flagWords; word++) key[word] = 0;
    for (let at = starts[state], end = starts[state + 1]; at < end; at += 2) {
      const kind = kindOf[arcs[at]];
      if (kind >= 0) key[kind >> 5] |= 1 << kind;
      if (kind === classes) advanced = arcs[at + 1];
    }
    const hasOnlyAdvance = starts[state + 1] - starts[state] === 2;
    key[flagWords] = 2 * labels[state] + (hasOnlyAdvance ? 1 : 0);
    let length = flagWords + 1;
    for (let index = 0; delays && index < classes; index++) {
      const delay = delays[state * classes + index];
      if (key[index >> 5] & (1 << index) || delay === 1 + delays[advanced * classes + index]) continue;
      key[length++] = index;
      key[length++] = delay;
    }
    const { size } = known;
    const profile = known.add(key, length);
    if (profile === size) this.write(length);
    return profile;
  }

  lines(): string[] {
    const lines = this.text.lines(Math.ceil(this.known.size / PROFILES_PER_LINE));
    lines[0] = textOfNumbers([this.known.size]) + lines[0];
    return lines;
  }

  private write(length: number): void {
    const { key, classes, flagWords, text } = this;
    const { starts, words } = this.facts.reserved;
    const label = key[flagWords] >> 1;
    text.makeRoom(classes + 1 + starts[1]);
    for (let index = 0, pair = flagWords + 1; index < classes; index++) {
      if (pair < length && key[pair] === index) {
        text.write(DELAYED + key[pair + 1]);
        pair += 2;
      } else text.write(key[index >> 5] & (1 << index) ? ISSUES : WAITS);
    }
    text.write(key[flagWords] & 1);
    for (let at = starts[label]; at < starts[label + 1]; at++) text.write(words[at]);
    text.endEntry();
  }
}
