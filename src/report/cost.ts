// What an automaton costs, and how much of that each unit causes.
import { buildAutomaton } from '../tables/automata/build';
import { explore } from '../tables/automata/explore';
import { Layout } from '../tables/automata/layout';
import type { AutomatonPlan } from '../tables/automata/plan';
import { StateSet } from '../tables/automata/state-set';
import type { FinishedAutomaton } from '../tables/automata/tables';
import type { AutomatonCost, UnitCost } from './model';
import { withoutUnits } from './without-units';

/** An automaton is built again without each of its costliest units: all while it is small, and at least so many. */
const LEAST_REBUILDS = 3;
const REBUILT_STATES = 20_000;

export function costOf(automaton: FinishedAutomaton): AutomatonCost {
  const { plan, tables, stats } = automaton;
  const largest = Math.max(stats.patterns, stats.deterministicStates);
  const rebuilds = Math.max(LEAST_REBUILDS, Math.floor(REBUILT_STATES / largest));
  const units = forgetEachUnit(plan)
    .sort((a, b) => a.patternsLeft - b.patternsLeft)
    .map(({ unit, ...cost }, rank): UnitCost => {
      const isRebuilt = rank < rebuilds && cost.cycles > 0;
      return { ...cost, statesWithout: isRebuilt ? statesWithout(plan, unit, largest) : undefined };
    });
  return {
    name: plan.name,
    patterns: stats.patterns,
    statesBefore: stats.deterministicStates,
    states: tables.states,
    arcs: stats.arcs,
    classes: tables.classes,
    bytes: [...tables.profiles, ...tables.rows].reduce((sum, { length }) => sum + length, 0),
    units,
  };
}

/** Counts the patterns that still differ once a unit's bits are masked out of all of them. */
function forgetEachUnit(plan: AutomatonPlan): (UnitCost & { unit: number })[] {
  const layout = new Layout(plan);
  const { patterns } = explore(plan, layout, () => undefined);
  const { words } = layout;
  const masked = new Int32Array(words);
  return plan.units.map(({ name }, unit) => {
    const own = new Int32Array(words);
    let cycles = 0;
    for (let cycle = 0; cycle < layout.cycles; cycle++) {
      const bit = layout.bitOf(unit, cycle);
      if (bit < 0) continue;
      own[bit >> 5] |= 1 << bit;
      cycles = cycle + 1;
    }
    if (cycles === 0) return { unit, name, cycles, patternsLeft: patterns.size };
    const left = new StateSet();
    for (let start = 0; start < patterns.size * words; start += words) {
      for (let word = 0; word < words; word++) masked[word] = patterns.words[start + word] & ~own[word];
      left.add(masked, words);
    }
    return { unit, name, cycles, patternsLeft: left.size };
  });
}

class Outgrown extends Error {}

/** A unit that kept insns apart leaves a larger automaton behind, which is not worth finishing. */
function statesWithout(plan: AutomatonPlan, unit: number, mostStates: number): number | 'grows' {
  const { groups, rules } = withoutUnits({ ...plan, units: plan.units.length }, (other) => other === unit);
  try {
    const built = buildAutomaton({ ...plan, groups, rules, usesComb: false, wantsListing: false }, (states) => {
      if (states > mostStates) throw new Outgrown();
    });
    return built.kind === 'built' ? built.tables.states : 'grows';
  } catch (error) {
    if (error instanceof Outgrown) return 'grows';
    throw error;
  }
}
