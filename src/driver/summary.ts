import type { Patterns } from '../cache/patterns';
import type { Pipeline } from '../description/pipeline/model';
import type { AutomatonStats } from '../tables/automata/build';
import { accountOfSize } from '../tables/automata/growth/account';
import type { TablePart } from '../tables/automata/growth/parts';
import type { FinishedAutomaton } from '../tables/automata/tables';

export interface TableSummary extends AutomatonStats {
  readonly states: number;
  readonly classes: number;
  readonly combSlots: number;
}

export interface AutomatonSummary {
  readonly name: string;
  /** A simulated part has no table. */
  readonly parts: readonly { readonly units: number; readonly table: TableSummary | undefined }[];
  readonly milliseconds: number;
  /** Lines on what causes its size, if they were asked for. */
  readonly account: readonly string[];
}

export interface PipelineSummary {
  readonly units: number;
  readonly reservations: number;
  readonly bypasses: number;
  readonly automata: readonly AutomatonSummary[];
}

/** The sizes of what was generated. */
export interface Summary extends PipelineSummary {
  readonly insnCodes: number;
  readonly operandRuns: number;
}

function summarizeTable({ tables: { states, classes, combSlots }, stats }: TablePart): TableSummary {
  return { states, classes, combSlots, ...stats };
}

export const summarizePipeline = (
  pipeline: Pipeline,
  automata: readonly FinishedAutomaton[],
  explainsSizes = false,
): PipelineSummary => ({
  units: pipeline.units.length,
  reservations: pipeline.reservations.length,
  bypasses: pipeline.bypasses.length,
  automata: automata.map(({ plan, ...automaton }) => ({
    name: plan.name,
    parts: automaton.parts.map((part) => ({
      units: part.units.length,
      table: part.kind === 'table' ? summarizeTable(part) : undefined,
    })),
    milliseconds: automaton.milliseconds,
    account: explainsSizes ? accountOfSize(pipeline, plan, automaton) : [],
  })),
});

export const summarize = (
  { insnCodes, operandRuns }: Patterns,
  ...rest: Parameters<typeof summarizePipeline>
): Summary => ({ insnCodes, operandRuns, ...summarizePipeline(...rest) });
