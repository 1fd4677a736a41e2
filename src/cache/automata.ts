// Built automata, kept by what building looks at.
import type { BuildResult } from '../tables/automata/build';
import { IGNORED } from '../tables/automata/classes';
import { isTouchedBy, type AutomatonPlan } from '../tables/automata/plan';
import type { Store } from './store';

/**
 * Leaves out all that an edit of another core can change: the numbers of reservations, and where among the groups
 * stands the one that uses no unit. That group only loops from each state to itself, wherever it stands.
 */
function keyOf(plan: AutomatonPlan): string {
  const { units, groups, wantsListing } = plan;
  return JSON.stringify({
    ...plan,
    name: '',
    units: wantsListing ? units : units.map((unit) => ({ ...unit, name: '' })),
    groups: groups.filter(isTouchedBy).map(({ alternatives }) => alternatives),
    hasIdleGroup: !groups.every(isTouchedBy),
  });
}

/** The numbers of the groups that the key holds, in its order. */
const touchedGroups = ({ groups }: AutomatonPlan): number[] =>
  groups.flatMap((group, index) => (isTouchedBy(group) ? index : []));

export function keepAutomaton(store: Store, plan: AutomatonPlan, result: BuildResult): void {
  const touched = touchedGroups(plan);
  const kept: BuildResult =
    result.kind === 'built'
      ? {
          ...result,
          classOf: touched.map((group) => result.classOf[group]),
          neverIssued: result.neverIssued.map((group) => touched.indexOf(group)),
        }
      : result;
  store.put('automaton', keyOf(plan), kept);
}

export function recallAutomaton(store: Store, plan: AutomatonPlan): BuildResult | undefined {
  const kept = store.get<BuildResult>('automaton', keyOf(plan));
  if (kept?.kind !== 'built') return kept;
  const touched = touchedGroups(plan);
  const classOf = plan.groups.map(() => IGNORED);
  touched.forEach((group, place) => (classOf[group] = kept.classOf[place]));
  return { ...kept, classOf, neverIssued: kept.neverIssued.map((place) => touched[place]) };
}
