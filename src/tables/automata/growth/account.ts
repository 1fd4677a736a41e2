// The size of an automaton in words: the note on one that passes the budget, and the account that `--stats` gives.
import type { Pipeline } from '../../../description/pipeline/model';
import { count, formatNumber, listQuoted, quote } from '../../../source/wording';
import type { AutomatonPlan } from '../plan';
import { causesOfSize, reservationsTying, type Cause } from './causes';
import type { UnitSet } from './partition';
import { statesOf, type PartedAutomaton } from './parts';
import { bestSplits, type Split } from './split';

const NAMED_UNITS = 4;
const NAMED_RESERVATIONS = 2;
/** A unit that adds less is not worth naming. */
const LEAST_FACTOR = 1.05;

const unitList = ({ units }: AutomatonPlan, set: UnitSet): string => listQuoted(set.map((unit) => units[unit].name));

const reservationList = ({ reservations }: Pipeline, members: readonly number[]): string =>
  listQuoted(
    members.map((member) => reservations[member].name),
    NAMED_RESERVATIONS,
  );

const chief = (causes: readonly Cause[]): Cause[] =>
  causes.filter(({ factor }) => factor >= LEAST_FACTOR).slice(0, NAMED_UNITS);

const holding = (pipeline: Pipeline, { cycles, reservations }: Cause): string =>
  `across ${count(cycles, 'cycle')}, by ${reservationList(pipeline, reservations)}`;

/** As a predicate: "is factored into …". */
export function whatWasDone(automaton: Pick<PartedAutomaton, 'parts'>): string {
  const { parts } = automaton;
  const states = statesOf(automaton);
  if (states !== null) return `is factored into ${count(parts.length, 'table')} of ${count(states, 'state')} in all`;
  if (parts.length === 1) return 'is simulated';
  const simulated = parts.filter(({ kind }) => kind === 'simulated').length;
  return `is factored into ${count(parts.length, 'part')}, of which ${count(simulated, 'is', 'are')} simulated`;
}

/** Why the costliest unit of a simulated part is not in a part of its own. */
function whatTies(
  pipeline: Pipeline,
  plan: AutomatonPlan,
  { parts }: PartedAutomaton,
  causes: readonly Cause[],
): string[] {
  const isStuck = ({ unit }: Cause): boolean =>
    parts.some(({ kind, units }) => kind === 'simulated' && units.length > 1 && units.includes(unit));
  const cause = causes.find(isStuck);
  if (!cause) return [];
  const { unit } = cause;
  const tying = reservationsTying(plan, unit);
  const isInRule = plan.rules.some((rule) => rule.unit === unit || rule.patterns.flat().includes(unit));
  if (tying.length === 0 && !isInRule) return [];
  const ties =
    tying.length > 0
      ? `the alternatives of ${reservationList(pipeline, tying)}`
      : 'presence, absence or exclusion sets';
  return [`${ties} tie ${quote(plan.units[unit].name)} to other units`];
}

const overBudget = ({ stateBudget }: AutomatonPlan, automaton: PartedAutomaton): string =>
  `is too large for the state budget of ${formatNumber(stateBudget)}, so it ${whatWasDone(automaton)}, with the same hazards`;

/** What follows the automaton's name in the note. */
export function noteOnGrowth(pipeline: Pipeline, plan: AutomatonPlan, automaton: PartedAutomaton): string {
  const causes = causesOfSize(plan, true);
  const units = chief(causes).map((cause) => `${quote(plan.units[cause.unit].name)} (${holding(pipeline, cause)})`);
  const growth = units.length > 0 ? [`it grows most by reserving ${units.join(', ')}`] : [];
  return [overBudget(plan, automaton), ...growth, ...whatTies(pipeline, plan, automaton, causes)].join('; ');
}

/** The lines that `--stats` prints under the automaton's name. This builds several automata of about its size. */
export function accountOfSize(pipeline: Pipeline, plan: AutomatonPlan, automaton: PartedAutomaton): string[] {
  const { isOverBudget, parts } = automaton;
  const causes = causesOfSize(plan, isOverBudget);
  const partLines = parts.map((part, index) => {
    const size = part.kind === 'table' ? count(part.tables.states, 'state') : 'simulated';
    return `part ${index + 1}, ${size}: ${unitList(plan, part.units)}`;
  });
  const unitLines = chief(causes).map((cause) => {
    const factor = isOverBudget ? `about ${formatNumber(cause.factor)}` : cause.factor.toFixed(1);
    return `unit ${quote(plan.units[cause.unit].name)} multiplies it by ${factor}: reserved ${holding(pipeline, cause)}`;
  });
  const splitLines = bestSplits(plan, automaton, causes).map(
    (split, rank) => `${rank === 0 ? 'best' : 'safe'} split: ${describeSplit(plan, split)}`,
  );
  return [
    ...(isOverBudget ? [`it ${overBudget(plan, automaton)}`, ...partLines] : []),
    ...unitLines,
    ...whatTies(pipeline, plan, automaton, causes),
    ...(splitLines.length > 0 ? splitLines : ['no split that was tried shrinks it']),
  ];
}

function describeSplit(plan: AutomatonPlan, { moved, states, keepsHazards }: Split): string {
  const automata = moved.map((units, index) => `${index === 0 ? 'an automaton' : 'one'} for ${unitList(plan, units)}`);
  const verdict = keepsHazards ? 'keeps' : 'may change';
  return `${automata.join('; ')}; this leaves ${count(states, 'state')} in all, and ${verdict} the hazards`;
}
