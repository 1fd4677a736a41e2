import type { Pipeline } from '../../description/pipeline/model';
import type { UnitData } from '../../runtime/units';
import { isIgnored } from '../automata/growth/parts';
import type { FinishedAutomaton } from '../automata/tables';

export const buildUnitTable = (
  { options, units, rules, reservations }: Pipeline,
  automata: readonly FinishedAutomaton[],
): UnitData => ({
  isNondeterministic: options.has('ndfa'),
  units: units.map(({ name, automaton }) => [name, automaton]),
  rules: rules.map(({ kind, isFinal, unit, patterns }) => [kind, isFinal, unit, patterns]),
  expressions: reservations.map(({ expression }) => expression),
  groups: automata.flatMap(({ plan, parts }, automaton) =>
    plan.groups
      .filter((_, index) => !isIgnored({ parts }, index))
      .map((group) => [automaton, group.reservations, group.alternatives] as const),
  ),
});
