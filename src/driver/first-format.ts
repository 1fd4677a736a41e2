// Reads the pipeline of an automata.ts whose `formatVersion` is 1, where every automaton is one table.
import type { PipelineData, TableData } from '../runtime/automata-data';
import { DELAYED, ISSUES, NumberReader } from '../runtime/automata-table';
import { textOfNumbers } from '../tables/automata/encode';

type FirstTable = Omit<TableData, 'kind'>;

export interface FirstPipelineData extends Omit<PipelineData, 'automata' | 'parts'> {
  readonly automata: readonly (FirstTable & { readonly name: string })[];
}

/** Its lines were cut anywhere, and its differences ran through all of them: they are one line of today's. */
function upgradeTable(table: FirstTable): TableData {
  const { queryUnits, states, classes, hasDelays, combSlots } = table;
  const profiles = table.profiles.join('');
  return {
    ...{ kind: 'table', queryUnits, states, classes, hasDelays, combSlots },
    profiles: [hasDelays ? upgradeDelays(profiles, table) : profiles],
    rows: [table.rows.join('')],
  };
}

/** A class that did not issue had its delay plus one. */
function upgradeDelays(profiles: string, { classes, queryUnits }: FirstTable): string {
  const reader = new NumberReader().open(profiles);
  const count = reader.read();
  const width = classes + 1 + queryUnits.length;
  const facts = Array.from({ length: count * width }, (_, at) => {
    const fact = reader.read();
    return at % width < classes && fact !== ISSUES ? DELAYED + fact - 1 : fact;
  });
  return textOfNumbers([count, ...facts]);
}

export const upgradePipeline = ({ automata, ...rest }: FirstPipelineData): PipelineData => ({
  ...rest,
  // A lone table knows its own dead locks.
  automata: automata.map(({ name }, part) => ({ name, parts: [part], canLock: true })),
  parts: automata.map(upgradeTable),
});
