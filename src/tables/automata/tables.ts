// Joins the automata of a pipeline into the data of its module, and reports what only building them reveals.
import { complainer, type Pipeline } from '../../description/pipeline/model';
import type { PipelineData } from '../../runtime/automata-data';
import { note, type Reporter } from '../../source/reporter';
import { count, quote } from '../../source/wording';
import type { BuildResult, BuiltAutomaton } from './build';
import { IGNORED } from './classes';
import type { AutomatonPlan } from './plan';

export interface FinishedAutomaton extends BuiltAutomaton {
  readonly plan: AutomatonPlan;
}

export const describeAutomaton = (name: string): string => (name === '' ? 'the automaton' : `automaton ${quote(name)}`);

/** Leaves out an automaton that is too large, after reporting it. */
export function checkAutomata(
  pipeline: Pipeline,
  plans: readonly AutomatonPlan[],
  results: readonly BuildResult[],
  reporter: Reporter,
): FinishedAutomaton[] {
  const complain = complainer(pipeline.options, reporter);
  return results.flatMap((result, index) => {
    const plan = plans[index];
    if (result.kind === 'too large') {
      reportTooLarge(pipeline, index, result.states, reporter);
      return [];
    }
    for (const reservation of result.neverIssued.flatMap((group) => plan.groups[group].reservations)) {
      const { name, span } = pipeline.reservations[reservation];
      complain(
        span,
        `insn reservation ${quote(name)} can never issue: no state of ${describeAutomaton(plan.name)} meets the sets of its units`,
      );
    }
    return { ...result, plan };
  });
}

function reportTooLarge(
  { automata, units, reservations }: Pipeline,
  automaton: number,
  states: number,
  reporter: Reporter,
): void {
  const reach = units.map(() => 0);
  for (const { alternatives } of reservations) {
    for (const use of alternatives.flat())
      reach[use % units.length] = Math.max(reach[use % units.length], Math.floor(use / units.length));
  }
  const longest = units
    .map((unit, index) => ({ ...unit, cycles: reach[index] + 1 }))
    .filter((unit) => unit.automaton === automaton)
    .sort((a, b) => b.cycles - a.cycles)
    .slice(0, 4);
  const { name, span } = automata[automaton];
  reporter.error(
    span,
    `${describeAutomaton(name)} passed the limit on size at ${count(states, 'state')}; give its long-held units automata of their own`,
    ...longest.map((unit) =>
      note(unit.span, `unit ${quote(unit.name)} is reserved up to ${count(unit.cycles, 'cycle')} ahead`),
    ),
  );
}

export function pipelineData(pipeline: Pipeline, automata: readonly FinishedAutomaton[]): PipelineData {
  const steps = pipeline.reservations.map((): number[] => []);
  automata.forEach(({ plan, classOf }, automaton) => {
    plan.groups.forEach(({ reservations }, group) => {
      if (classOf[group] !== IGNORED)
        for (const reservation of reservations) steps[reservation].push(automaton, classOf[group]);
    });
  });
  const queryNames = (units: readonly { name: string; isQuery: boolean }[]): string[] =>
    units.filter(({ isQuery }) => isQuery).map(({ name }) => name);
  return {
    collapses: pipeline.options.has('collapse-ndfa'),
    queryUnits: queryNames(pipeline.units),
    reservations: pipeline.reservations.map(({ name, latency }, index) => [
      name,
      latency,
      pipeline.maximalLatencies[index],
      steps[index],
    ]),
    bypasses: pipeline.bypasses.map(({ latency, guard, producers, consumers }) => [
      latency,
      guard,
      producers,
      consumers,
    ]),
    automata: automata.map(({ plan, classOf, neverIssued }, part) => ({
      name: plan.name,
      parts: [part],
      canLock: !plan.collapses && classOf.every((one, group) => one !== IGNORED || neverIssued.includes(group)),
    })),
    parts: automata.map(({ plan, tables }) => ({ kind: 'table', queryUnits: queryNames(plan.units), ...tables })),
  };
}
