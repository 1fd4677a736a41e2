// Which units to give automata of their own, so that the fewest states are left. It builds a few likely splits.
import type { AutomatonPlan } from '../plan';
import type { Cause } from './causes';
import { setsTiedByRules, type UnitSet } from './partition';
import { setsInUse, singleTableOf, statesOf, tablesAmong, type PartedAutomaton } from './parts';
import { project, unionOf } from './project';
import { buildTrial } from './trial';

export interface Split {
  /** Each set becomes an automaton, and the other units stay. */
  readonly moved: readonly UnitSet[];
  /** Of them all, after minimization. */
  readonly states: number;
  /** Whether the description, so rewritten, provably accepts and refuses the same. */
  readonly keepsHazards: boolean;
}

/** Costly units are tried singly: at least one, and more while that builds no more states than this. */
const TRIED_STATES = 50_000;
const MOST_SINGLE_UNITS = 6;
/** Past the budget, a split is of no interest if it leaves an automaton of more states than this. */
const MOST_STATES_LEFT = 200_000;

/** The best split that was found, and if that may change the hazards, then the best that keeps them. */
export function bestSplits(plan: AutomatonPlan, automaton: PartedAutomaton, causes: readonly Cause[]): Split[] {
  const whole = singleTableOf(automaton);
  const size = whole ? Math.max(whole.stats.patterns, whole.stats.deterministicStates) : MOST_STATES_LEFT;
  const known = new Map(tablesAmong(automaton).map(({ units, tables }) => [units.join(), tables.states]));
  function statesIn(units: UnitSet): number {
    const key = units.join();
    if (!known.has(key)) known.set(key, buildTrial(project(plan, units).plan, size)?.tables.states ?? Infinity);
    return known.get(key)!;
  }

  const independent = setsInUse(plan);
  const tied = setsTiedByRules(plan);
  const costly = [
    ...new Set(causes.flatMap(({ unit, cycles }) => (cycles > 0 ? tied.filter((set) => set.includes(unit)) : []))),
  ];
  const singles = Math.min(Math.ceil(TRIED_STATES / size), MOST_SINGLE_UNITS);
  const candidates = whole
    ? [...halves(independent, statesIn), ...costly.slice(0, singles).map((units) => [units])]
    : [
        automaton.parts.slice(1).map(({ units }) => units),
        ...(statesOf(automaton) === null
          ? [2, 4, 8].map((length) => costly.slice(0, Math.min(length, costly.length >> 1)))
          : []),
      ];

  const splits = candidates
    .map((moved) => ({
      moved,
      rest: [...plan.units.keys()].filter((unit) => !moved.some((set) => set.includes(unit))),
    }))
    .filter(({ moved, rest }) => moved.length > 0 && rest.length > 0)
    .map(({ moved, rest }): Split => {
      const sets = [rest, ...moved];
      const states = sets.reduce((sum, units) => sum + statesIn(units), 0);
      return { moved, states, keepsHazards: sets.every((units) => standsAlone(plan, units, independent)) };
    })
    .filter(({ states }) => states < (whole?.tables.states ?? Infinity))
    // An automaton of one state never stalls, so such a split is small only because it drops the units' hazards.
    .filter(({ moved, keepsHazards }) => keepsHazards || moved.every((units) => statesIn(units) > 1))
    .sort((a, b) => a.states - b.states || Number(b.keepsHazards) - Number(a.keepsHazards));
  const keeping = splits.find(({ keepsHazards }) => keepsHazards);
  return splits.filter((split, rank) => rank === 0 || split === keeping);
}

/** Deals the sets, the largest first, to the half that has the lesser product of states. Also the largest by itself. */
function halves(sets: readonly UnitSet[], statesIn: (units: UnitSet) => number): UnitSet[][] {
  if (sets.length < 2) return [];
  const largestFirst = sets.toSorted((a, b) => statesIn(b) - statesIn(a));
  const hands = [0, 1].map(() => ({ sets: [] as UnitSet[], product: 1 }));
  for (const units of largestFirst) {
    const hand = hands[hands[1].product < hands[0].product ? 1 : 0];
    hand.sets.push(units);
    hand.product *= statesIn(units);
  }
  const [fewer] = hands.map((hand) => unionOf(hand.sets)).sort((a, b) => a.length - b.length);
  return [[fewer], [largestFirst[0]]];
}

/** In a declared automaton, groups with one set of alternatives all take the order of the first, so they must agree. */
function standsAlone(plan: AutomatonPlan, units: UnitSet, independent: readonly UnitSet[]): boolean {
  const isWhole = (set: UnitSet): boolean => set.every((unit) => units.includes(unit) === units.includes(set[0]));
  if (!independent.every(isWhole)) return false;
  const { groups } = project(plan, units).plan;
  const sets = new Set(groups.map(({ alternatives }) => alternatives.map(String).sort().join(';')));
  return plan.isNondeterministic || sets.size === groups.length;
}
