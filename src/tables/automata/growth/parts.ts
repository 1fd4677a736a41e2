// Makes an automaton of any size: one table within the budget, and past it independent parts, tables or simulated.
import { ascending } from '../../../common/collections';
import type { SimulatedData } from '../../../runtime/automata-data';
import { buildAutomaton, type BuiltAutomaton } from '../build';
import { IGNORED } from '../classes';
import type { AutomatonPlan } from '../plan';
import { simulatedPart } from '../simulated';
import { findNeverIssued } from './never-issued';
import { independentSets, type UnitSet } from './partition';
import { project, unionOf, unitsUsedBy } from './project';

interface PartOfPlan {
  readonly units: UnitSet;
  /** For each group of the whole plan: its class here, or `IGNORED`. */
  readonly classOf: readonly number[];
}

export interface TablePart extends PartOfPlan, Pick<BuiltAutomaton, 'tables' | 'stats' | 'listing'> {
  readonly kind: 'table';
}

interface SimulatedPart extends PartOfPlan {
  readonly kind: 'simulated';
  readonly data: SimulatedData;
}

export type Part = TablePart | SimulatedPart;

export interface PartedAutomaton {
  /** If false, it is one table. */
  readonly isOverBudget: boolean;
  /** In the order of their first units. */
  readonly parts: readonly Part[];
  /** The groups that can issue in no state. Every part ignores them. */
  readonly neverIssued: readonly number[];
  readonly milliseconds: number;
}

/** Each part costs a look-up for every issue, so tables are joined up to this many states, which cost little. */
const SMALL_STATES = 2000;

export function buildParts(plan: AutomatonPlan, onStates: (states: number) => void): PartedAutomaton {
  const started = performance.now();
  const whole = buildAutomaton(plan, onStates);
  const made =
    whole.kind === 'built'
      ? { parts: [tablePart([...plan.units.keys()], whole, whole.classOf)], neverIssued: whole.neverIssued }
      : divide(plan, findNeverIssued(plan), Math.min(SMALL_STATES, plan.stateBudget), onStates);
  return { ...made, isOverBudget: whole.kind !== 'built', milliseconds: performance.now() - started };
}

/** One for each independent set. Every group must be able to issue. */
export const finestParts = (plan: AutomatonPlan): readonly Part[] => divide(plan, [], 0, () => undefined).parts;

const tablePart = (units: UnitSet, { tables, stats, listing }: BuiltAutomaton, classOf: readonly number[]): Part => ({
  kind: 'table',
  units,
  classOf,
  tables,
  stats,
  listing,
});

function divide(
  whole: AutomatonPlan,
  neverIssued: readonly number[],
  mostJoined: number,
  onStates: (states: number) => void,
): Pick<PartedAutomaton, 'parts' | 'neverIssued'> {
  const never = new Set(neverIssued);
  function partOf(units: UnitSet): Part {
    const { plan, groupOf } = project(whole, units, neverIssued);
    const built = units.length < whole.units.length ? buildAutomaton(plan, onStates) : undefined;
    const made = built?.kind === 'built' ? built : simulatedPart(plan);
    groupOf.forEach((own, group) => made.neverIssued.includes(own) && never.add(group));
    const classOf = groupOf.map((own) => made.classOf[own]);
    return 'data' in made ? { kind: 'simulated', units, classOf, data: made.data } : tablePart(units, made, classOf);
  }
  const parts = joinSmall(setsInUse(whole).map(partOf), mostJoined, partOf);
  // What one part never issues the whole never does, and then it must reserve nothing in the others.
  if (never.size > neverIssued.length) return divide(whole, ascending(never), mostJoined, onStates);
  return { parts: parts.sort((a, b) => a.units[0] - b.units[0]), neverIssued };
}

/** The independent sets. Units that nothing reserves are not worth a part, and go with the first. */
export function setsInUse(plan: AutomatonPlan): UnitSet[] {
  const used = unitsUsedBy(plan, plan.groups);
  const sets = independentSets(plan);
  const isUsed = (units: UnitSet): boolean => units.some((unit) => used.has(unit));
  const [first = [], ...others] = sets.filter(isUsed);
  return [unionOf([first, ...sets.filter((units) => !isUsed(units))]), ...others];
}

const sizeOf = (part: Part): number =>
  part.kind === 'table' ? Math.max(part.stats.patterns, part.stats.deterministicStates) : Infinity;

/** First-fit decreasing. Two parts together have at most the product of their states. */
function joinSmall(pieces: readonly Part[], mostStates: number, partOf: (units: UnitSet) => Part): Part[] {
  const parts: Part[] = pieces.filter(({ kind }) => kind === 'simulated');
  for (const piece of pieces.filter(({ kind }) => kind === 'table').sort((a, b) => sizeOf(b) - sizeOf(a))) {
    const at = parts.findIndex((part) => sizeOf(part) * sizeOf(piece) <= mostStates);
    const joined = at >= 0 ? partOf(unionOf([parts[at].units, piece.units])) : undefined;
    if (joined?.kind === 'table') parts[at] = joined;
    else parts.push(piece);
  }
  return parts;
}

/** The sum over the parts, or null if one is simulated. */
export const statesOf = ({ parts }: Pick<PartedAutomaton, 'parts'>): number | null =>
  parts.every((part) => part.kind === 'table') ? parts.reduce((sum, { tables }) => sum + tables.states, 0) : null;

/** Whether no part has a say over the group. */
export const isIgnored = ({ parts }: Pick<PartedAutomaton, 'parts'>, group: number): boolean =>
  parts.every(({ classOf }) => classOf[group] === IGNORED);

/** The automaton as one table, unless it passed the budget. */
export const singleTableOf = ({ isOverBudget, parts: [part] }: PartedAutomaton): TablePart | undefined =>
  !isOverBudget && part.kind === 'table' ? part : undefined;

export const tablesAmong = ({ parts }: PartedAutomaton): TablePart[] => parts.filter((part) => part.kind === 'table');

export const classesOf = ({ classOf }: Part): number => classOf.reduce((most, one) => Math.max(most, one + 1), 0);
