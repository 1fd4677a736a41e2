// What a pipeline is simulated from: for each automaton, the alternatives of the reservations and the rules of its units.
import type { Alternative, Pipeline, UnitRule } from '../description/pipeline/model';
import { isTouchedBy, planAutomata, type InsnGroup } from '../tables/automata/plan';

export interface AutomatonModel {
  /** How many units it has. They are numbered from 0, and a use is `cycle * units + unit`. */
  readonly units: number;
  /** A reservation is in one group at most. The automaton has no say about the others. */
  readonly groups: readonly InsnGroup[];
  readonly rules: readonly UnitRule[];
}

export interface PipelineModel {
  /**
   * `first-fit` takes the first alternative that fits, and `ndfa` keeps them all open. `collapse-ndfa` is not modelled:
   * which choice outlives the cycle depends on the order in which a whole automaton is built.
   */
  readonly choice: 'first-fit' | 'ndfa';
  readonly automata: readonly AutomatonModel[];
}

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

export const usesOf = (alternative: Alternative, units: number): { unit: number; cycle: number }[] =>
  alternative.map((use) => ({ unit: use % units, cycle: Math.floor(use / units) }));
