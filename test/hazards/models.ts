// Whole pipelines as models. The product makes its own of the few automata that a question is about.
import type { Pipeline } from '../../src/description/pipeline/model';
import { distinctReservations } from '../../src/hazards/machine';
import type { AutomatonModel, PipelineModel } from '../../src/hazards/model';
import { compareMachines, type Budget } from '../../src/hazards/search';
import { simulate } from '../../src/hazards/simulate';
import { isTouchedBy, planAutomata } from '../../src/tables/automata/plan';

/** As the description splits it: each automaton picks its alternative without regard to the others. */
export const splitModel = (pipeline: Pipeline): PipelineModel => ({
  choice: pipeline.options.has('ndfa') ? 'ndfa' : 'first-fit',
  automata: planAutomata(pipeline).map(({ units, groups, rules }) => ({
    units: units.length,
    groups: groups.filter(isTouchedBy),
    rules,
  })),
});

/** Keeps only what these reservations use, which makes states smaller and fewer. They keep their numbers. */
export function restrictModel({ choice, automata }: PipelineModel, reservations: Iterable<number>): PipelineModel {
  const kept = new Set(reservations);
  const restrict = (automaton: AutomatonModel): AutomatonModel => ({
    ...automaton,
    groups: automaton.groups
      .map((group) => ({ ...group, reservations: group.reservations.filter((reservation) => kept.has(reservation)) }))
      .filter((group) => group.reservations.length > 0),
  });
  return { choice, automata: automata.map(restrict).filter(({ groups }) => groups.length > 0) };
}

/** As if all units were in one automaton. */
export const jointModel = (pipeline: Pipeline) =>
  splitModel({
    ...pipeline,
    automata: pipeline.automata.slice(0, 1),
    units: pipeline.units.map((unit) => ({ ...unit, automaton: 0 })),
  });

/** Of reservations that both models treat alike it tries only the first. */
export function compareModels(first: PipelineModel, second: PipelineModel, reservations: number[], budget: Budget) {
  const models = [first, second].map((model) => restrictModel(model, reservations));
  const automata = models.flatMap((model) => model.automata);
  return compareMachines(
    simulate(models[0]),
    simulate(models[1]),
    distinctReservations(automata, reservations),
    budget,
  );
}
