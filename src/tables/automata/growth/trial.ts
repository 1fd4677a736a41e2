import { buildAutomaton, type BuiltAutomaton } from '../build';
import type { AutomatonPlan } from '../plan';

/** Builds an automaton only to learn about it. Gives nothing if it passes this budget. */
export function buildTrial(plan: AutomatonPlan, stateBudget: number): BuiltAutomaton | undefined {
  const built = buildAutomaton({ ...plan, stateBudget, usesComb: false, wantsListing: false }, () => undefined);
  return built.kind === 'built' ? built : undefined;
}
