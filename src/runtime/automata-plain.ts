// Answers for a pipeline whose automata are each one table, which is all that most modules need.
import type { PipelineData, PipelineState, TableData } from './automata-data';
import { Table } from './automata-table';

type Bypass = PipelineData['bypasses'][number];

/** A table is opened on first use, so a module costs only as much as the cores that are asked about. */
export class PlainHazards {
  protected readonly data: PipelineData;
  private readonly tables: (Table | undefined)[];
  /** The steps that reservations have in tables. Those of `r` lie from `firstStep[r]` up to `firstStep[r + 1]`. */
  private readonly steps: Int32Array;
  private readonly firstStep: Int32Array;
  private readonly pending: Int32Array;
  private readonly bypassesFrom: (Map<number, Bypass[]> | undefined)[];

  constructor(data: PipelineData) {
    const steps: number[] = [];
    this.data = data;
    this.tables = data.parts.map(() => undefined);
    this.firstStep = new Int32Array(data.reservations.length + 1);
    data.reservations.forEach(([, , , own], reservation) => {
      for (let at = 0; at < own.length; at += 2)
        if (data.parts[own[at]!]!.kind === 'table') steps.push(own[at]!, own[at + 1]!);
      this.firstStep[reservation + 1] = steps.length;
    });
    this.steps = Int32Array.from(steps);
    this.pending = new Int32Array(data.parts.length);
    this.bypassesFrom = data.reservations.map(() => undefined);
  }

  createState(): PipelineState {
    return new Int32Array(this.tables.length);
  }

  tryIssue(state: PipelineState, reservation: number): boolean {
    const { steps, pending } = this;
    const first = this.firstStep[reservation];
    const end = this.firstStep[reservation + 1];
    if (first === undefined || end === undefined) throw noSuchReservation(reservation);
    for (let at = first; at < end; at += 2) {
      const part = steps[at]!;
      const target = this.table(part).target(state[part]!, steps[at + 1]!);
      if (target < 0) return false;
      pending[part] = target;
    }
    for (let at = first; at < end; at += 2) state[steps[at]!] = pending[steps[at]!]!;
    return true;
  }

  advanceCycle(state: PipelineState): void {
    for (let part = 0, parts = this.tables.length; part < parts; part++) {
      if (state[part] !== 0) state[part] = this.table(part).advanced(state[part]!);
    }
  }

  collapse(state: PipelineState): void {
    for (let part = 0, parts = this.tables.length; part < parts; part++) {
      if (state[part] !== 0) state[part] = this.table(part).collapsed(state[part]!);
    }
  }

  minIssueDelay(state: PipelineState, reservation: number): number {
    const { steps, firstStep } = this;
    this.reservation(reservation);
    let delay = 0;
    for (let at = firstStep[reservation]!; at < firstStep[reservation + 1]!; at += 2) {
      delay = Math.max(delay, this.table(steps[at]!).delay(state[steps[at]!]!, steps[at + 1]!));
    }
    return delay;
  }

  isDeadLocked(state: PipelineState): boolean {
    return this.data.automata.some((_, automaton) => this.isLocked(automaton, state));
  }

  isUnitReserved(state: PipelineState, name: string): boolean {
    const { parts } = this.data;
    const part = parts.findIndex(({ queryUnits }) => queryUnits.includes(name));
    if (part >= 0) return this.isReserved(part, parts[part]!.queryUnits.indexOf(name), state);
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

  protected isLocked(automaton: number, state: PipelineState): boolean {
    const part = this.data.automata[automaton]!.parts[0]!;
    const { states, classes } = this.data.parts[part] as TableData;
    // An idle automaton is locked only if nothing ever issues, and then it has one state.
    return (state[part] !== 0 || states === 1) && this.table(part).fact(state[part]!, classes) === 1;
  }

  protected isReserved(part: number, unit: number, state: PipelineState): boolean {
    return this.table(part).fact(state[part]!, (this.data.parts[part] as TableData).classes + 1 + unit) === 1;
  }

  protected reservation(index: number): PipelineData['reservations'][number] {
    const reservation = this.data.reservations[index];
    if (reservation) return reservation;
    throw noSuchReservation(index);
  }

  protected table(part: number): Table {
    return (this.tables[part] ??= new Table(this.data.parts[part] as TableData, this.data.collapses));
  }

  private findBypasses(producer: number): Map<number, Bypass[]> {
    const byConsumer = new Map<number, Bypass[]>();
    for (const bypass of this.data.bypasses) {
      if (!bypass[2].includes(producer)) continue;
      for (const consumer of bypass[3]) byConsumer.set(consumer, [...(byConsumer.get(consumer) ?? []), bypass]);
    }
    return byConsumer;
  }
}

function noSuchReservation(index: number): RangeError {
  return new RangeError('there is no reservation ' + String(index));
}
