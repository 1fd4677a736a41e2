// Lays a table out as templates/insn-automata.cc.hbs describes: ready to use, so that cc1 spends nothing on unpacking it.
import { StateSet } from '../../common/state-set';
import type { TableData } from '../../runtime/automata-data';
import { unpackTable, type PlainTable } from '../../tables/automata/unpack';

interface LaidOutTable {
  readonly starts: Int32Array;
  readonly rows: Int32Array;
  readonly profiles: Int32Array;
  readonly hasLockedState: boolean;
}

export const placeOfLock = ({ classes }: TableData): number => classes;
export const placeOfQuery = ({ classes }: TableData, unit: number): number => classes + 1 + unit;

export function layOutTable(data: TableData, collapses: boolean): LaidOutTable {
  const { states, classes } = data;
  const table = unpackTable(data, collapses);
  const { targets, advanced, collapsed, isLocked, isReserved } = table;
  const delays = data.hasDelays ? table.delays : delaysByWaiting(table, classes);
  const queries = data.queryUnits.length;

  const starts = new Int32Array(2 * states);
  const rows = new Int32Array(states * (classes + 2));
  const profiles = new StateSet();
  const profile = new Int32Array(placeOfQuery(data, queries));
  let length = 0;
  for (let state = 0; state < states; state++) {
    const row = length;
    rows[length++] = advanced[state];
    if (collapses) rows[length++] = collapsed[state];
    for (let index = 0, cell = state * classes; index < classes; index++, cell++) {
      profile[index] = targets[cell] < 0 ? 2 * delays[cell] + 1 : 2 * (length - row);
      if (targets[cell] >= 0) rows[length++] = targets[cell];
    }
    profile[placeOfLock(data)] = isLocked[state];
    for (let unit = 0; unit < queries; unit++) profile[placeOfQuery(data, unit)] = isReserved[state * queries + unit];
    starts[2 * state] = row;
    starts[2 * state + 1] = profiles.add(profile, profile.length) * profile.length;
  }
  return {
    starts,
    rows: rows.subarray(0, length),
    profiles: profiles.words.subarray(0, profiles.size * profile.length),
    hasLockedState: isLocked.includes(1),
  };
}

/** GCC's scheduler asks for a delay with every refusal, so the C++ looks up what the TypeScript waits for. */
function delaysByWaiting({ targets, advanced }: PlainTable, classes: number): Int32Array {
  const delays = new Int32Array(targets.length);
  const isDone = new Uint8Array(advanced.length);
  // Waiting ends in the idle state, where no delay is left.
  isDone[0] = 1;
  const path: number[] = [];
  for (let start = 0; start < advanced.length; start++) {
    for (let state = start; !isDone[state]; state = advanced[state]) {
      isDone[state] = 1;
      path.push(state);
    }
    while (path.length > 0) {
      const state = path.pop()!;
      const [now, later] = [state * classes, advanced[state] * classes];
      for (let index = 0; index < classes; index++)
        if (targets[now + index] < 0) delays[now + index] = delays[later + index] + 1;
    }
  }
  return delays;
}
