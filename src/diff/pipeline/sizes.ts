import type { TableData } from '../../runtime/automata-data';
import { pairUp } from '../items';
import { mapBoth, type Both, type Size, type Sizes } from '../model';
import type { Side } from '../side';

type AutomatonData = TableData & { readonly name: string };

const sizeOf = ({ states, classes, combSlots }: AutomatonData): Size => ({
  states,
  tableSlots: combSlots || states * classes,
});

/** Tables pack differently if reservations only change places, so packing counts only while they keep their order. */
export function compareSizes(sides: Both<Side>, keepsOrder: boolean): Sizes {
  const automata = mapBoth(sides, ({ pipeline }) =>
    pipeline.automata.map(({ name, parts }) => ({ name, ...(pipeline.parts[parts[0]] as TableData) })),
  );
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
    total: mapBoth(automata, (list) => ({
      states: list.reduce((sum, { states }) => sum + states, 0),
      tableSlots: list.reduce((sum, automaton) => sum + sizeOf(automaton).tableSlots, 0),
    })),
  };
}
