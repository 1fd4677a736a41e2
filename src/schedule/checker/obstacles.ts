// What it means for units to be free, stated once and plainly.
import type { UnitUse, Units } from '../../target/target';

export type Rule = Units['rules'][number];

/** Why one use of an alternative cannot be had. `units` are those at fault: held, or for a presence set missing. */
export interface Obstacle {
  readonly kind: 'busy' | Rule['kind'];
  readonly use: UnitUse;
  readonly units: readonly number[];
}

/** By unit. */
export function rulesByUnit({ units, rules }: Units): Rule[][] {
  const byUnit = units.map((): Rule[] => []);
  for (const rule of rules) byUnit[rule.unit].push(rule);
  return byUnit;
}

/** All that keeps `wanted` from being added to what is held. Cycles count from that of the issue. */
export function obstaclesTo(
  wanted: readonly UnitUse[],
  isHeld: (unit: number, cycle: number) => boolean,
  rules: readonly (readonly Rule[])[],
): Obstacle[] {
  const obstacles: Obstacle[] = [];
  for (const use of wanted) {
    if (isHeld(use.unit, use.cycle)) obstacles.push({ kind: 'busy', use, units: [use.unit] });
    for (const { kind, isFinal, patterns } of rules[use.unit]) {
      const isThere = (unit: number): boolean =>
        isHeld(unit, use.cycle) || (isFinal && wanted.some((own) => own.unit === unit && own.cycle === use.cycle));
      const present = patterns.find((pattern) => pattern.every(isThere));
      if (kind === 'absence' && present) obstacles.push({ kind, use, units: present });
      if (kind === 'presence' && !present && patterns.length > 0)
        obstacles.push({ kind, use, units: patterns[0].filter((unit) => !isThere(unit)) });
    }
  }
  return obstacles;
}
