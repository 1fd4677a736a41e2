// What a pipeline is simulated from: for each automaton, the alternatives of the reservations and the rules of its units.
import type { Alternative, UnitRule } from '../description/pipeline/model';
import type { InsnGroup } from '../tables/automata/plan';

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

export const usesOf = (alternative: Alternative, units: number): { unit: number; cycle: number }[] =>
  alternative.map((use) => ({ unit: use % units, cycle: Math.floor(use / units) }));
