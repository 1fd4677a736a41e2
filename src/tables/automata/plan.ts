// Projects a pipeline onto each of its automata. A plan is plain data, so that it can go to another thread.
import { distinct } from '../../description/pipeline/alternatives';
import type { Alternative, Pipeline, UnitRule } from '../../description/pipeline/model';
import { checkStateBudget } from './growth/budget';

export interface PlannedUnit {
  readonly name: string;
  readonly isQuery: boolean;
  /** A state forgets the unit's earlier cycles, with which nothing can collide any more. */
  readonly firstCycle: number;
}

/** Reservations that have the same set of alternatives in one automaton. The order is that of the first. */
export interface InsnGroup {
  readonly reservations: readonly number[];
  /** Over the plan's own units. */
  readonly alternatives: readonly Alternative[];
}

export interface AutomatonPlan {
  readonly name: string;
  readonly units: readonly PlannedUnit[];
  readonly groups: readonly InsnGroup[];
  readonly rules: readonly UnitRule[];
  readonly isNondeterministic: boolean;
  readonly collapses: boolean;
  readonly minimizes: boolean;
  readonly usesComb: boolean;
  readonly wantsListing: boolean;
  /** The most states that one table may have before minimization. */
  readonly stateBudget: number;
}

export function planAutomata(pipeline: Pipeline, budget?: number): AutomatonPlan[] {
  const stateBudget = checkStateBudget(budget);
  const { options, units, rules, earliestUse } = pipeline;
  const members = pipeline.automata.map((): number[] => []);
  const localIndex = units.map(({ automaton }, unit) => members[automaton]?.push(unit) - 1);
  const watched = new Set(rules.flatMap(({ patterns }) => patterns.flat()));
  const groups = groupReservations(pipeline, members, localIndex);

  return pipeline.automata.map(({ name }, automaton) => ({
    name,
    units: members[automaton].map((unit) => {
      const { name, isQuery } = units[unit];
      return { name, isQuery, firstCycle: isQuery || watched.has(unit) ? 0 : earliestUse[unit] };
    }),
    groups: groups[automaton],
    rules: rules
      .filter(({ unit }) => units[unit].automaton === automaton)
      .map((rule) => ({
        ...rule,
        unit: localIndex[rule.unit],
        patterns: rule.patterns.map((pattern) => pattern.map((unit) => localIndex[unit])),
      })),
    isNondeterministic: options.has('ndfa'),
    collapses: options.has('collapse-ndfa'),
    minimizes: !options.has('no-minimization'),
    usesComb: !options.has('no-comb-vect'),
    wantsListing: options.has('v'),
    stateBudget,
  }));
}

function groupReservations(
  { units, reservations }: Pipeline,
  members: readonly number[][],
  localIndex: readonly number[],
): InsnGroup[][] {
  const groups = members.map(() => new Map<string, { reservations: number[]; alternatives: readonly Alternative[] }>());
  const automatonOf = (use: number): number => units[use % units.length].automaton;

  /** The lists of members of the group that these alternatives fall in, one list for each automaton. */
  function findGroups(alternatives: readonly Alternative[]): number[][] {
    const touched = new Set<number>();
    for (const uses of alternatives) for (const use of uses) touched.add(automatonOf(use));
    return groups.map((known, automaton) => {
      const localize = (use: number): number =>
        Math.floor(use / units.length) * members[automaton].length + localIndex[use % units.length];
      const projected = touched.has(automaton)
        ? distinct(
            alternatives.map((uses) => uses.filter((use) => automatonOf(use) === automaton).map(localize)),
            String,
          )
        : UNTOUCHED;
      const key = projected === UNTOUCHED ? '' : projected.map(String).sort().join(';');
      if (!known.has(key)) known.set(key, { reservations: [], alternatives: projected });
      return known.get(key)!.reservations;
    });
  }

  const found = new Map<readonly Alternative[], number[][]>();
  reservations.forEach(({ alternatives }, reservation) => {
    if (!found.has(alternatives)) found.set(alternatives, findGroups(alternatives));
    for (const group of found.get(alternatives)!) group.push(reservation);
  });
  return groups.map((known) => [...known.values()]);
}

const UNTOUCHED: readonly Alternative[] = [[]];

/** Whether the group uses any unit of its automaton. */
export const isTouchedBy = ({ alternatives }: InsnGroup): boolean => alternatives.some((uses) => uses.length > 0);
