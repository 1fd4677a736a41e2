// Joins the automata of a pipeline into the data of its module, and reports what only building them reveals.
import { complainer, type Pipeline } from '../../description/pipeline/model';
import type { PipelineData } from '../../runtime/automata-data';
import type { Reporter } from '../../source/reporter';
import { quote } from '../../source/wording';
import { IGNORED } from './classes';
import { noteOnGrowth } from './growth/account';
import { isIgnored, type PartedAutomaton } from './growth/parts';
import type { AutomatonPlan } from './plan';

export interface FinishedAutomaton extends PartedAutomaton {
  readonly plan: AutomatonPlan;
}

export const describeAutomaton = (name: string): string => (name === '' ? 'the automaton' : `automaton ${quote(name)}`);

export function checkAutomata(
  pipeline: Pipeline,
  plans: readonly AutomatonPlan[],
  results: readonly PartedAutomaton[],
  reporter: Reporter,
): FinishedAutomaton[] {
  const complain = complainer(pipeline.options, reporter);
  return results.map((result, index) => {
    const plan = plans[index];
    if (result.isOverBudget) {
      const message = `${describeAutomaton(plan.name)} ${noteOnGrowth(pipeline, plan, result)}`;
      reporter.inform(pipeline.automata[index].span, message);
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

export function pipelineData(pipeline: Pipeline, automata: readonly FinishedAutomaton[]): PipelineData {
  const steps = pipeline.reservations.map((): number[] => []);
  const parts = automata.flatMap(({ plan, parts }) => parts.map((part) => ({ plan, part })));
  parts.forEach(({ plan, part: { classOf } }, index) => {
    plan.groups.forEach(({ reservations }, group) => {
      if (classOf[group] !== IGNORED)
        for (const reservation of reservations) steps[reservation].push(index, classOf[group]);
    });
  });
  const queryNames = (units: readonly { name: string; isQuery: boolean }[]): string[] =>
    units.filter(({ isQuery }) => isQuery).map(({ name }) => name);
  let nextPart = 0;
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
    automata: automata.map(({ plan, ...automaton }) => ({
      name: plan.name,
      parts: automaton.parts.map(() => nextPart++),
      canLock:
        !plan.collapses &&
        plan.groups.every((_, group) => !isIgnored(automaton, group) || automaton.neverIssued.includes(group)),
    })),
    parts: parts.map(({ plan, part }) =>
      part.kind === 'table'
        ? { kind: 'table', queryUnits: queryNames(part.units.map((unit) => plan.units[unit])), ...part.tables }
        : part.data,
    ),
  };
}
