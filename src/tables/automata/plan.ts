// Projects a pipeline onto each of its automata. A plan is plain data, so that it can go to another thread.
import { AlternativeNumbers } from '../../description/pipeline/alternatives';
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

interface GrowingGroup extends InsnGroup {
  readonly reservations: number[];
}

function groupReservations(
  { units, reservations }: Pipeline,
  members: readonly number[][],
  localIndex: readonly number[],
): InsnGroup[][] {
  const width = units.length;
  const automatonOf = units.map(({ automaton }) => automaton);
  const numberings = members.map(() => new AlternativeNumbers());
  const groups = members.map(() => new Map<string, GrowingGroup>());

  function project(uses: Alternative, automaton: number): Alternative {
    const own: number[] = [];
    for (let at = 0; at < uses.length; at++) {
      const unit = uses[at] % width;
      if (automatonOf[unit] === automaton)
        own.push(Math.floor(uses[at] / width) * members[automaton].length + localIndex[unit]);
    }
    return own;
  }

  /** The group that these alternatives fall in, in each automaton that they touch. */
  function findGroups(alternatives: readonly Alternative[]): GrowingGroup[] {
    const touched = new Set<number>();
    alternatives.forEach((uses) => uses.forEach((use) => touched.add(automatonOf[use % width])));
    return Array.from(touched, (automaton) => {
      const numbering = numberings[automaton];
      const numbers = [...new Set(alternatives.map((uses) => numbering.numberOf(project(uses, automaton))))];
      const key = numbers.toSorted((a, b) => a - b).join();
      const known = groups[automaton];
      if (!known.has(key))
        known.set(key, { reservations: [], alternatives: numbers.map((number) => numbering.alternatives[number]) });
      return known.get(key)!;
    });
  }

  const found = new Map<readonly Alternative[], GrowingGroup[]>();
  reservations.forEach(({ alternatives }, reservation) => {
    if (!found.has(alternatives)) found.set(alternatives, findGroups(alternatives));
    found.get(alternatives)!.forEach((group) => group.reservations.push(reservation));
  });
  return groups.map((known) => withUntouched([...known.values()], reservations.length));
}

/** Adds the group of all the other reservations, in its place. */
function withUntouched(groups: readonly InsnGroup[], count: number): InsnGroup[] {
  const isTouching = new Uint8Array(count);
  for (const { reservations } of groups) reservations.forEach((reservation) => (isTouching[reservation] = 1));
  const others = placesOfZeros(isTouching);
  const untouched = others.length > 0 ? [{ reservations: others, alternatives: UNTOUCHED }] : [];
  return [...groups, ...untouched].sort((a, b) => a.reservations[0] - b.reservations[0]);
}

function placesOfZeros(flags: Uint8Array): number[] {
  const places: number[] = [];
  for (let at = 0; at < flags.length; at++) if (flags[at] === 0) places.push(at);
  return places;
}

const UNTOUCHED: readonly Alternative[] = [[]];

/** Whether the group uses any unit of its automaton. */
export const isTouchedBy = ({ alternatives }: InsnGroup): boolean => alternatives.some((uses) => uses.length > 0);
