import type { Patterns } from '../cache/patterns';
import type { AutomataOption, Pipeline } from '../description/pipeline/model';
import type { AutomatonStats } from '../tables/automata/build';
import type { FinishedAutomaton } from '../tables/automata/tables';

export interface AutomatonSummary extends AutomatonStats {
  readonly name: string;
  readonly units: number;
  readonly states: number;
  readonly classes: number;
  readonly combSlots: number;
}

/** The sizes of what was generated. */
export interface Summary {
  readonly insnCodes: number;
  readonly operandRuns: number;
  readonly units: number;
  readonly reservations: number;
  readonly bypasses: number;
  readonly automata: readonly AutomatonSummary[];
}

export const summarize = (
  { insnCodes, operandRuns }: Patterns,
  { units, reservations, bypasses }: Pipeline,
  automata: readonly FinishedAutomaton[],
): Summary => ({
  insnCodes,
  operandRuns,
  units: units.length,
  reservations: reservations.length,
  bypasses: bypasses.length,
  automata: automata.map(({ plan, tables: { states, classes, combSlots }, stats }) => ({
    name: plan.name,
    units: plan.units.length,
    states,
    classes,
    combSlots,
    ...stats,
  })),
});

/** These options ask to see automata being built, so no earlier result may stand in. */
export const observesBuilding = (options: ReadonlySet<AutomataOption>): boolean =>
  options.has('time') || options.has('progress');
