// Reads the pipeline of an automata.ts whose `formatVersion` is 1, where every automaton is one table.
import type { PipelineData, TableData } from '../runtime/automata-data';

export interface FirstPipelineData extends Omit<PipelineData, 'automata' | 'parts'> {
  readonly automata: readonly (Omit<TableData, 'kind'> & { readonly name: string })[];
}

export function upgradePipeline({ automata, ...rest }: FirstPipelineData): PipelineData {
  return {
    ...rest,
    // A lone table knows its own dead locks.
    automata: automata.map(({ name }, part) => ({ name, parts: [part], canLock: true })),
    parts: automata.map(({ queryUnits, states, classes, hasDelays, combSlots, profiles, rows }) => ({
      kind: 'table',
      queryUnits,
      states,
      classes,
      hasDelays,
      combSlots,
      // Its lines were cut anywhere, and its differences ran through all of them.
      profiles: [profiles.join('')],
      rows: [rows.join('')],
    })),
  };
}
