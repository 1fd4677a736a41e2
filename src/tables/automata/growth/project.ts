// The plan of some of an automaton's units by themselves.
import { distinct } from '../../../description/pipeline/alternatives';
import type { Alternative } from '../../../description/pipeline/model';
import type { AutomatonPlan } from '../plan';
import type { UnitSet } from './partition';

interface Projection {
  readonly plan: AutomatonPlan;
  /** For each group of the whole: its group here. */
  readonly groupOf: readonly number[];
}

/**
 * No rule may tie a unit of the set to one outside. Unlike in `planAutomata`, groups merge only if their order is the
 * same too: each must choose here as it does in the whole. The groups in `leftOut` use no unit.
 */
export function project(whole: AutomatonPlan, units: UnitSet, leftOut: readonly number[] = []): Projection {
  const width = whole.units.length;
  const local = new Map(units.map((unit, index) => [unit, index]));
  const localize = (uses: Alternative): Alternative =>
    uses
      .filter((use) => local.has(use % width))
      .map((use) => Math.floor(use / width) * units.length + local.get(use % width)!);

  const numbers = new Map<string, number>();
  const groups: { reservations: number[]; alternatives: readonly Alternative[] }[] = [];
  const groupOf = whole.groups.map((group, index) => {
    const alternatives = leftOut.includes(index) ? [[]] : distinct(group.alternatives.map(localize), String);
    const key = alternatives.join(';');
    if (!numbers.has(key)) numbers.set(key, groups.push({ reservations: [], alternatives }) - 1);
    for (const reservation of group.reservations) groups[numbers.get(key)!].reservations.push(reservation);
    return numbers.get(key)!;
  });
  const rules = whole.rules
    .filter(({ unit }) => local.has(unit))
    .map((rule) => ({
      ...rule,
      unit: local.get(rule.unit)!,
      patterns: rule.patterns.map((pattern) => pattern.map((unit) => local.get(unit)!)),
    }));
  return { plan: { ...whole, units: units.map((unit) => whole.units[unit]), groups, rules }, groupOf };
}

export const unionOf = (sets: readonly UnitSet[]): UnitSet => sets.flat().sort((a, b) => a - b);

/** The units that some alternative of these groups reserves. */
export function unitsUsedBy({ units }: AutomatonPlan, groups: AutomatonPlan['groups']): Set<number> {
  const used = new Set<number>();
  for (const { alternatives } of groups)
    for (const uses of alternatives) for (const use of uses) used.add(use % units.length);
  return used;
}
