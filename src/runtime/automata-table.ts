// Reads one table, a line at a time as its states are met.
import type { TableData } from './automata-data';

/** Numbers are written five bits to a digit, lowest first. A digit from the second half says that more follow. */
export const DIGITS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_';

const DIGIT_VALUES = new Uint8Array(128).map((_, code) => DIGITS.indexOf(String.fromCharCode(code)) & 63);

/** How many states or profiles each line holds, but for the last. */
export const perLine = (entries: number, lines: number): number => Math.ceil(entries / lines);

/** What a profile says of a class: it issues; its delay is one more than in the next cycle; or this plus its delay. */
export const ISSUES = 0;
export const WAITS = 1;
export const DELAYED = 2;

export class NumberReader {
  private text = '';
  private at = 0;

  open(text: string): this {
    this.text = text;
    this.at = 0;
    return this;
  }

  read(): number {
    const { text } = this;
    let { at } = this;
    let value = 0;
    for (let shift = 0, digit = 32; digit >= 32; shift += 5) {
      digit = DIGIT_VALUES[text.charCodeAt(at++)]!;
      value |= (digit & 31) << shift;
    }
    this.at = at;
    return value;
  }
}

const rowReader = new NumberReader();
const profileReader = new NumberReader();

/** What is kept for each state, side by side so that one line of the processor's cache holds it all. */
const BASE = 0;
const ADVANCED = 1;
const COLLAPSED = 2;
const PROFILE = 3;
const FIELDS = 4;

/**
 * Zero means "not read yet" throughout. So the arrays need no filling, and the system gives memory only to the pages
 * that are used. A target is stored plus one, and the first slot is 1.
 */
export class Table {
  private readonly data: TableData;
  private readonly collapses: boolean;
  private readonly isComb: boolean;
  private readonly fields: Int32Array;
  private readonly targets: Int32Array;
  /** For a comb vector, the state whose arc each slot holds. */
  private readonly owners: Int32Array;
  private readonly width: number;
  private readonly profiles: Int32Array;
  private readonly profilesPerLine: number;
  private readonly hasProfileLine: Uint8Array;
  private readonly latest: Int32Array;

  constructor(data: TableData, collapses: boolean) {
    const { states, classes, combSlots } = data;
    const profiles = profileReader.open(data.profiles[0]!).read();
    this.data = data;
    this.collapses = collapses;
    this.isComb = combSlots > 0;
    this.fields = new Int32Array(states * FIELDS);
    this.targets = new Int32Array(1 + (combSlots || states * classes));
    this.owners = new Int32Array(1 + combSlots);
    this.width = classes + 1 + data.queryUnits.length;
    this.profiles = new Int32Array(profiles * this.width);
    this.profilesPerLine = perLine(profiles, data.profiles.length);
    this.hasProfileLine = new Uint8Array(data.profiles.length);
    this.latest = new Int32Array(classes + 3);
  }

  /** -1 if the class cannot issue. */
  target(state: number, insnClass: number): number {
    const slot = this.field(state, BASE) + insnClass;
    return this.isComb && this.owners[slot] !== state ? -1 : this.targets[slot]! - 1;
  }

  advanced(state: number): number {
    return this.field(state, ADVANCED) - 1;
  }

  collapsed(state: number): number {
    return this.field(state, COLLAPSED) - 1;
  }

  delay(state: number, insnClass: number): number {
    for (let cycles = 0, later = state; ; cycles++, later = this.advanced(later)) {
      const fact = this.fact(later, insnClass);
      if (fact !== WAITS) return cycles + Math.max(fact - DELAYED, 0);
    }
  }

  /** An entry of the state's profile. */
  fact(state: number, index: number): number {
    return this.profiles[this.field(state, PROFILE) - 1 + index]!;
  }

  private field(state: number, field: number): number {
    return this.fields[state * FIELDS + field]! || this.readLine(state, field);
  }

  private readLine(wanted: number, field: number): number {
    const { fields, targets, owners, profiles, latest, isComb } = this;
    const { states, classes, rows } = this.data;
    const length = perLine(states, rows.length);
    const first = wanted - (wanted % length);
    rowReader.open(rows[first / length]!);
    latest.fill(first);
    for (let state = first; state < first + length && state < states; state++) {
      const profile = this.profileAt(rowReader.read());
      const base = 1 + (isComb ? this.readNext(classes + 2) : state * classes);
      for (let insnClass = 0; insnClass < classes; insnClass++) {
        if (profiles[profile + insnClass] !== ISSUES) continue;
        targets[base + insnClass] = 1 + this.readNext(insnClass);
        if (isComb) owners[base + insnClass] = state;
      }
      fields[state * FIELDS + BASE] = base;
      fields[state * FIELDS + PROFILE] = 1 + profile;
      fields[state * FIELDS + ADVANCED] = 1 + this.readNext(classes);
      if (this.collapses) fields[state * FIELDS + COLLAPSED] = 1 + this.readNext(classes + 1);
    }
    return fields[wanted * FIELDS + field]!;
  }

  private readNext(kind: number): number {
    const zigzag = rowReader.read();
    return (this.latest[kind] = this.latest[kind]! + ((zigzag >>> 1) ^ -(zigzag & 1)));
  }

  /** Where the profile starts in `profiles`. */
  private profileAt(profile: number): number {
    const { profiles, profilesPerLine, width } = this;
    const first = profile - (profile % profilesPerLine);
    const line = first / profilesPerLine;
    if (this.hasProfileLine[line] === 0) {
      this.hasProfileLine[line] = 1;
      profileReader.open(this.data.profiles[line]!);
      if (line === 0) profileReader.read();
      const end = Math.min((first + profilesPerLine) * width, profiles.length);
      for (let at = first * width; at < end; at++) profiles[at] = profileReader.read();
    }
    return profile * width;
  }
}
