// The code that walks a pipeline's tables. Every generated automata.ts carries a copy, so it imports nothing.
import type { PipelineData, PipelineState, TableData } from './automata-data';

/** Numbers are written five bits to a digit, lowest first. A digit from the second half says that more follow. */
export const DIGITS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_';

function numberReader(lines: readonly string[]): () => number {
  const text = lines.join('');
  const values = new Uint8Array(128);
  for (let digit = 0; digit < DIGITS.length; digit++) values[DIGITS.charCodeAt(digit)] = digit;
  let at = 0;
  return () => {
    let value = 0;
    for (let shift = 0, digit = 32; digit >= 32; shift += 5) {
      digit = values[text.charCodeAt(at++)]!;
      value |= (digit & 31) << shift;
    }
    return value;
  };
}

export class Automaton {
  readonly advanced: Int32Array;
  readonly collapsed: Int32Array;
  private readonly data: TableData;
  private readonly profiles: Int32Array;
  private readonly profileAt: Int32Array;
  private readonly bases: Int32Array;
  private readonly targets: Int32Array;
  /** For a comb vector, the state whose arc each slot holds. */
  private readonly owners: Int32Array | undefined;

  constructor(data: TableData, collapses: boolean) {
    const { states, classes, combSlots } = data;
    const width = classes + 1 + data.queryUnits.length;
    const readProfile = numberReader(data.profiles);
    this.data = data;
    this.profiles = new Int32Array(readProfile() * width).map(readProfile);
    this.profileAt = new Int32Array(states);
    this.bases = new Int32Array(states);
    this.advanced = new Int32Array(states);
    this.collapsed = new Int32Array(collapses ? states : 0);
    this.targets = new Int32Array(combSlots || states * classes).fill(-1);
    this.owners = combSlots ? new Int32Array(combSlots).fill(-1) : undefined;

    const read = numberReader(data.rows);
    const latest = new Int32Array(classes + 3);
    const readNext = (kind: number): number => {
      const zigzag = read();
      return (latest[kind] = latest[kind]! + ((zigzag >>> 1) ^ -(zigzag & 1)));
    };
    for (let state = 0; state < states; state++) {
      const profile = (this.profileAt[state] = read() * width);
      const base = (this.bases[state] = combSlots ? readNext(classes + 2) : state * classes);
      for (let insnClass = 0; insnClass < classes; insnClass++) {
        if (this.profiles[profile + insnClass] !== 0) continue;
        this.targets[base + insnClass] = readNext(insnClass);
        if (this.owners) this.owners[base + insnClass] = state;
      }
      this.advanced[state] = readNext(classes);
      if (collapses) this.collapsed[state] = readNext(classes + 1);
    }
  }

  /** -1 if the class cannot issue. */
  target(state: number, insnClass: number): number {
    const slot = this.bases[state]! + insnClass;
    return this.owners && this.owners[slot] !== state ? -1 : this.targets[slot]!;
  }

  delay(state: number, insnClass: number): number {
    if (this.data.hasDelays) return Math.max(this.fact(state, insnClass) - 1, 0);
    let cycles = 0;
    for (let later = state; this.fact(later, insnClass) !== 0; later = this.advanced[later]!) cycles++;
    return cycles;
  }

  /** An entry of the state's profile. */
  fact(state: number, index: number): number {
    return this.profiles[this.profileAt[state]! + index]!;
  }
}

/** An automaton's tables are unpacked on first use, so a module costs only as much as the cores that are asked about. */
export class Hazards {
  private readonly data: PipelineData;
  private readonly unpacked: (Automaton | undefined)[];
  private readonly pending: Int32Array;
  private readonly bypassesFrom: (Map<number, PipelineData['bypasses'][number][]> | undefined)[];

  constructor(data: PipelineData) {
    this.data = data;
    this.unpacked = data.parts.map(() => undefined);
    this.pending = new Int32Array(data.parts.length);
    this.bypassesFrom = data.reservations.map(() => undefined);
  }

  createState(): PipelineState {
    return new Int32Array(this.data.parts.length);
  }

  tryIssue(state: PipelineState, reservation: number): boolean {
    const steps = this.reservation(reservation)[3];
    for (let at = 0; at < steps.length; at += 2) {
      const target = this.automaton(steps[at]!).target(state[steps[at]!]!, steps[at + 1]!);
      if (target < 0) return false;
      this.pending[at >> 1] = target;
    }
    for (let at = 0; at < steps.length; at += 2) state[steps[at]!] = this.pending[at >> 1]!;
    return true;
  }

  advanceCycle(state: PipelineState): void {
    for (let index = 0; index < state.length; index++) {
      if (state[index] !== 0) state[index] = this.automaton(index).advanced[state[index]!]!;
    }
  }

  collapse(state: PipelineState): void {
    for (let index = 0; index < state.length; index++) {
      if (state[index] !== 0) state[index] = this.automaton(index).collapsed[state[index]!]!;
    }
  }

  minIssueDelay(state: PipelineState, reservation: number): number {
    const steps = this.reservation(reservation)[3];
    let delay = 0;
    for (let at = 0; at < steps.length; at += 2) {
      delay = Math.max(delay, this.automaton(steps[at]!).delay(state[steps[at]!]!, steps[at + 1]!));
    }
    return delay;
  }

  isDeadLocked(state: PipelineState): boolean {
    // An idle automaton is locked only if nothing ever issues, and then it has one state.
    return (this.data.parts as TableData[]).some(
      ({ states, classes }, index) =>
        (state[index] !== 0 || states === 1) && this.automaton(index).fact(state[index]!, classes) === 1,
    );
  }

  isUnitReserved(state: PipelineState, name: string): boolean {
    const index = this.data.parts.findIndex(({ queryUnits }) => queryUnits.includes(name));
    const owner = this.data.parts[index] as TableData | undefined;
    if (owner)
      return this.automaton(index).fact(state[index]!, owner.classes + 1 + owner.queryUnits.indexOf(name)) === 1;
    if (this.data.queryUnits.includes(name)) return false;
    throw new RangeError('there is no query unit ' + JSON.stringify(name));
  }

  latency(producer: number, consumer: number, guard?: (name: string) => boolean): number {
    const usual = this.reservation(producer)[1];
    this.reservation(consumer);
    const bypasses = (this.bypassesFrom[producer] ??= this.findBypasses(producer)).get(consumer);
    return bypasses?.find(([, name]) => name === '' || guard?.(name))?.[0] ?? usual;
  }

  maximalLatency(producer: number): number {
    return this.reservation(producer)[2];
  }

  private findBypasses(producer: number): Map<number, PipelineData['bypasses'][number][]> {
    const byConsumer = new Map<number, PipelineData['bypasses'][number][]>();
    for (const bypass of this.data.bypasses) {
      if (!bypass[2].includes(producer)) continue;
      for (const consumer of bypass[3]) byConsumer.set(consumer, [...(byConsumer.get(consumer) ?? []), bypass]);
    }
    return byConsumer;
  }

  private reservation(index: number): PipelineData['reservations'][number] {
    const reservation = this.data.reservations[index];
    if (reservation) return reservation;
    throw new RangeError('there is no reservation ' + String(index));
  }

  private automaton(index: number): Automaton {
    return (this.unpacked[index] ??= new Automaton(this.data.parts[index] as TableData, this.data.collapses));
  }
}
