// What an automaton costs, and how much of that each unit causes.
import { whatWasDone } from '../tables/automata/growth/account';
import { causesOfSize } from '../tables/automata/growth/causes';
import { classesOf, tablesAmong, type TablePart } from '../tables/automata/growth/parts';
import { buildTrial } from '../tables/automata/growth/trial';
import type { AutomatonPlan } from '../tables/automata/plan';
import type { FinishedAutomaton } from '../tables/automata/tables';
import type { AutomatonCost, UnitCost } from './model';
import { withoutUnits } from './without-units';

/** An automaton is built again without each of its costliest units: all while it is small, and at least so many. */
const LEAST_REBUILDS = 3;
const REBUILT_STATES = 20_000;
/** A unit that kept insns apart leaves a larger automaton behind, which is finished only while it is this small. */
const SMALL_STATES = 4096;

/** The figures of an automaton in parts are the sums over its tables. */
export function costOf(automaton: FinishedAutomaton): AutomatonCost {
  const { plan, parts, isOverBudget } = automaton;
  const sum = (measure: (table: TablePart) => number): number =>
    tablesAmong(automaton).reduce((total, table) => total + measure(table), 0);
  const [patterns, statesBefore] = [sum(({ stats }) => stats.patterns), sum(({ stats }) => stats.deterministicStates)];
  const largest = Math.max(patterns, statesBefore);
  const rebuilds = isOverBudget ? 0 : Math.max(LEAST_REBUILDS, Math.floor(REBUILT_STATES / largest));
  const units = causesOfSize(plan, isOverBudget).map(({ unit, cycles, factor }, rank): UnitCost => {
    const isRebuilt = rank < rebuilds && cycles > 0;
    const { name } = plan.units[unit];
    return { name, cycles, factor, statesWithout: isRebuilt ? statesWithout(plan, unit, largest) : undefined };
  });
  return {
    name: plan.name,
    pastBudget: isOverBudget ? whatWasDone(automaton) : undefined,
    patterns,
    statesBefore,
    states: sum(({ tables }) => tables.states),
    arcs: sum(({ stats }) => stats.arcs),
    classes: parts.reduce((total, part) => total + classesOf(part), 0),
    bytes: sum(({ tables }) => [...tables.profiles, ...tables.rows].reduce((total, { length }) => total + length, 0)),
    units,
  };
}

function statesWithout(plan: AutomatonPlan, unit: number, mostStates: number): number | 'grows' {
  const { groups, rules } = withoutUnits({ ...plan, units: plan.units.length }, (other) => other === unit);
  return buildTrial({ ...plan, groups, rules }, Math.max(mostStates, SMALL_STATES))?.tables.states ?? 'grows';
}
