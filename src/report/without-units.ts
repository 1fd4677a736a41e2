import { distinct } from '../description/pipeline/alternatives';
import type { AutomatonModel } from '../hazards/model';

/** An automaton's groups and rules as if these units were always free. The others keep their numbers. */
export function withoutUnits(
  { units, groups, rules }: AutomatonModel,
  isDropped: (unit: number) => boolean,
): AutomatonModel {
  return {
    units,
    groups: groups.map(({ reservations, alternatives }) => ({
      reservations,
      alternatives: distinct(
        alternatives.map((uses) => uses.filter((use) => !isDropped(use % units))),
        String,
      ),
    })),
    rules: rules
      .filter(({ unit }) => !isDropped(unit))
      // What is dropped stops nothing: it counts as present where it must be, and as absent where it must not.
      .map((rule) => ({
        ...rule,
        patterns:
          rule.kind === 'presence'
            ? rule.patterns.map((pattern) => pattern.filter((unit) => !isDropped(unit)))
            : rule.patterns.filter((pattern) => !pattern.some(isDropped)),
      })),
  };
}
