// A table as plain arrays, for whoever needs all of it and should not depend on how it is written.
import type { TableData } from '../../runtime/automata-data';
import { Table } from '../../runtime/automata-table';

export interface PlainTable {
  /** At `state * classes + class`: the target, or -1. The idle state is 0. */
  readonly targets: Int32Array;
  /** By state: that of the next cycle. */
  readonly advanced: Int32Array;
  /** By state; empty unless the pipeline collapses. */
  readonly collapsed: Int32Array;
  /** At `state * classes + class`, and 0 where the class can never issue again. Empty unless the table `hasDelays`. */
  readonly delays: Int32Array;
  /** By state: 1 if this table by itself is dead locked. */
  readonly isLocked: Uint8Array;
  /** At `state * queryUnits.length + unit`: 1 if it is reserved. */
  readonly isReserved: Uint8Array;
}

export function unpackTable(data: TableData, collapses: boolean): PlainTable {
  const { states, classes, hasDelays } = data;
  const queries = data.queryUnits.length;
  const table = new Table(data, collapses);
  const targets = new Int32Array(states * classes);
  const delays = new Int32Array(hasDelays ? states * classes : 0);
  const advanced = new Int32Array(states).map((_, state) => table.advanced(state));
  const collapsed = new Int32Array(collapses ? states : 0).map((_, state) => table.collapsed(state));
  const isLocked = new Uint8Array(states);
  const isReserved = new Uint8Array(states * queries);
  for (let state = 0; state < states; state++) {
    for (let index = 0; index < classes; index++) {
      targets[state * classes + index] = table.target(state, index);
      if (hasDelays) delays[state * classes + index] = table.delay(state, index);
    }
    isLocked[state] = table.fact(state, classes);
    for (let unit = 0; unit < queries; unit++)
      isReserved[state * queries + unit] = table.fact(state, classes + 1 + unit);
  }
  return { targets, advanced, collapsed, delays, isLocked, isReserved };
}
