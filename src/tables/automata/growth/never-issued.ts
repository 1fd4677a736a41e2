// Which groups can issue in no state of an automaton that has too many states to look at them all.
import { Layout, meetsConditions } from '../layout';
import type { AutomatonPlan } from '../plan';
import { setsTiedByRules } from './partition';
import { project, unionOf, unitsUsedBy } from './project';
import { buildTrial } from './trial';

/** The same under any budget, so that a small one hides no error. */
const SEARCHED_STATES = 200_000;

/**
 * Only a presence set lets a group that the idle state refuses issue later. Such groups are searched for among
 * those that matter to them. If even that is too large they are taken to issue, and are refused while they do not fit.
 */
export function findNeverIssued(plan: AutomatonPlan): number[] {
  const layout = new Layout(plan);
  const idle = new Int32Array(layout.words);
  const doubtful = [...plan.groups.keys()].filter(
    (group) => !plan.groups[group].alternatives.some((uses) => meetsConditions(idle, layout.pack(uses).conditions)),
  );
  if (doubtful.length === 0 || !plan.rules.some(({ kind }) => kind === 'presence')) return doubtful;

  const relevant = groupsThatMatter(plan, doubtful);
  const leftOut = [...plan.groups.keys()].filter((group) => !relevant.has(group));
  const smaller = project(plan, [...plan.units.keys()], leftOut);
  const built = buildTrial(smaller.plan, SEARCHED_STATES);
  return doubtful.filter((group) => built?.neverIssued.includes(smaller.groupOf[group]));
}

/**
 * Those that reserve a unit which a presence set of one of them asks for, or which may turn one of them from its first
 * choice. Leaving any other group out of a sequence only frees units.
 */
function groupsThatMatter(plan: AutomatonPlan, doubtful: readonly number[]): Set<number> {
  const used = plan.groups.map((group) => unitsUsedBy(plan, [group]));
  const tied = setsTiedByRules(plan);
  const relevant = new Set(doubtful);
  for (const group of relevant) {
    const asked = plan.rules.filter(({ kind, unit }) => kind === 'presence' && used[group].has(unit));
    const chooses = plan.groups[group].alternatives.length > 1;
    const wanted = unionOf([
      ...asked.flatMap(({ patterns }) => patterns),
      ...(chooses ? tied.filter((units) => units.some((unit) => used[group].has(unit))) : []),
    ]);
    used.forEach((units, other) => wanted.some((unit) => units.has(unit)) && relevant.add(other));
  }
  return relevant;
}
