// Built automata, kept by what building looks at.
import type { PartedAutomaton } from '../tables/automata/growth/parts';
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

export function keepAutomaton(store: Store, plan: AutomatonPlan, result: PartedAutomaton): void {
  const touched = touchedGroups(plan);
  store.put('automaton', keyOf(plan), {
    ...result,
    parts: result.parts.map((part) => ({ ...part, classOf: touched.map((group) => part.classOf[group]) })),
    neverIssued: result.neverIssued.map((group) => touched.indexOf(group)),
  } satisfies PartedAutomaton);
}

export function recallAutomaton(store: Store, plan: AutomatonPlan): PartedAutomaton | undefined {
  const kept = store.get<PartedAutomaton>('automaton', keyOf(plan));
  if (!kept) return undefined;
  const touched = touchedGroups(plan);
  const parts = kept.parts.map((part) => {
    const classOf = plan.groups.map(() => IGNORED);
    touched.forEach((group, place) => (classOf[group] = part.classOf[place]));
    return { ...part, classOf };
  });
  return { ...kept, parts, neverIssued: kept.neverIssued.map((place) => touched[place]) };
}
