import type { PipelineData, TableData } from '../../runtime/automata-data';
import { pairUp } from '../items';
import { mapBoth, type Both, type Size, type Sizes } from '../model';
import type { Side } from '../side';

/** The sums over its tables. */
interface AutomatonData extends Size {
  readonly name: string;
  readonly classes: number;
  readonly combSlots: number;
}

function measuresOf({ automata, parts }: PipelineData): AutomatonData[] {
  return automata.map(({ name, parts: own }) => {
    const tables = own.map((part) => parts[part]).filter((part) => part.kind === 'table');
    const sum = (measure: (table: TableData) => number): number =>
      tables.reduce((total, table) => total + measure(table), 0);
    return {
      name,
      states: sum(({ states }) => states),
      tableSlots: sum(({ states, classes, combSlots }) => combSlots || states * classes),
      classes: sum(({ classes }) => classes),
      combSlots: sum(({ combSlots }) => combSlots),
      ...(tables.length < own.length && { simulatedParts: own.length - tables.length }),
    };
  });
}

const sizeOf = ({ states, tableSlots, simulatedParts }: Size): Size => ({
  states,
  tableSlots,
  ...(simulatedParts && { simulatedParts }),
});

function totalOf(sizes: readonly Size[]): Size {
  const sum = (field: keyof Size): number => sizes.reduce((total, size) => total + (size[field] ?? 0), 0);
  return sizeOf({ states: sum('states'), tableSlots: sum('tableSlots'), simulatedParts: sum('simulatedParts') });
}

/** Tables pack differently if reservations only change places, so packing counts only while they keep their order. */
export function compareSizes(sides: Both<Side>, keepsOrder: boolean): Sizes {
  const automata = mapBoth(sides, ({ pipeline }) => measuresOf(pipeline));
  const measure = (automaton: AutomatonData): string =>
    `${automaton.states} ${automaton.classes} ${keepsOrder ? automaton.combSlots : ''}`;
  const names = mapBoth(automata, (list) => new Set(list.map(({ name }) => name)));
  const { pairs, added, removed } = pairUp(automata, [
    (automaton) => `${automaton.name} ${measure(automaton)}`,
    (automaton, side) => (names[side === 'old' ? 'new' : 'old'].has(automaton.name) ? undefined : measure(automaton)),
    ({ name }) => `named ${name}`,
  ]);
  return {
    automata: [
      ...pairs
        .filter((pair) => measure(pair.old) !== measure(pair.new))
        .map((pair) => ({ name: pair.new.name, ...mapBoth(pair, sizeOf) }))
        .filter((change) => change.old.states !== change.new.states || change.old.tableSlots !== change.new.tableSlots),
      ...added.map((automaton) => ({ name: automaton.name, old: null, new: sizeOf(automaton) })),
      ...removed.map((automaton) => ({ name: automaton.name, old: sizeOf(automaton), new: null })),
    ],
    total: mapBoth(automata, totalOf),
  };
}
