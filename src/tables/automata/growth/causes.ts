// Which units and reservations make an automaton as large as it is.
import { StateSet } from '../../../common/state-set';
import { explore } from '../explore';
import { Layout } from '../layout';
import type { AutomatonPlan } from '../plan';
import { independentSets } from './partition';
import { project } from './project';
import { buildTrial } from './trial';

export interface Cause {
  readonly unit: number;
  /** How far ahead it is reserved. */
  readonly cycles: number;
  /** By how much it multiplies the patterns of reserved units. Past the budget this is an estimate. */
  readonly factor: number;
  /** Those that reserve it, the farthest ahead first. Of several that the automaton treats alike, the first. */
  readonly reservations: readonly number[];
}

/** A unit's own patterns are counted up to so many. */
const MOST_OWN_PATTERNS = 10_000;

/** One for each unit, the costliest first. */
export function causesOfSize(plan: AutomatonPlan, isOverBudget: boolean): Cause[] {
  const factorOf = isOverBudget ? (unit: number) => patternsOfUnit(plan, unit) : factorsByMasking(plan);
  const width = plan.units.length;
  const reaches = plan.units.map(() => new Map<number, number>());
  for (const { reservations, alternatives } of plan.groups) {
    for (const use of alternatives.flat()) {
      const reach = reaches[use % width];
      reach.set(reservations[0], Math.max(reach.get(reservations[0]) ?? 0, Math.floor(use / width) + 1));
    }
  }
  return reaches
    .map((reach, unit): Cause => {
      const holders = [...reach].sort((a, b) => b[1] - a[1]);
      const cycles = holders.at(0)?.[1] ?? 0;
      return { unit, cycles, factor: cycles > 0 ? factorOf(unit) : 1, reservations: holders.map(([first]) => first) };
    })
    .sort((a, b) => b.factor - a.factor);
}

/** The patterns, divided by those that still differ once a unit's bits are masked out of all of them. */
function factorsByMasking(plan: AutomatonPlan): (unit: number) => number {
  const layout = new Layout(plan);
  const { patterns } = explore(plan, layout, () => undefined);
  const { words } = layout;
  const masked = new Int32Array(words);
  return (unit) => {
    const own = new Int32Array(words);
    for (let cycle = 0; cycle < layout.cycles; cycle++) {
      const bit = layout.bitOf(unit, cycle);
      if (bit >= 0) own[bit >> 5] |= 1 << bit;
    }
    const left = new StateSet();
    for (let start = 0; start < patterns.size * words; start += words) {
      for (let word = 0; word < words; word++) masked[word] = patterns.words[start + word] & ~own[word];
      left.add(masked, words);
    }
    return patterns.size / left.size;
  };
}

/** Those that the unit has by itself, if any alternative may be taken. */
function patternsOfUnit(whole: AutomatonPlan, unit: number): number {
  const groups = whole.groups.flatMap(({ alternatives }) =>
    alternatives.map((uses) => ({ reservations: [], alternatives: [uses] })),
  );
  const { plan } = project({ ...whole, groups, rules: [], minimizes: false }, [unit]);
  return buildTrial(plan, MOST_OWN_PATTERNS)?.stats.patterns ?? MOST_OWN_PATTERNS;
}

/** The reservations whose alternatives tie the unit to another. */
export const reservationsTying = (plan: AutomatonPlan, unit: number): number[] =>
  plan.groups.flatMap((group) =>
    independentSets({ ...plan, groups: [group], rules: [] }).some((units) => units.length > 1 && units.includes(unit))
      ? group.reservations[0]
      : [],
  );
