// Which alternatives the sets of units can ever allow: a least fixed point over the units that can be reserved.
import type { Alternative, Pipeline, UnitRule } from '../../description/pipeline/model';
import { usesOf } from '../../hazards/model';
import { readingsOf } from './models';

/** Gives a unit of the alternative whose sets can never be met; nothing if it may be taken. */
type FindObstacle = (uses: Alternative) => number | undefined;

/** If only these reservations are issued. It ignores timing, so it may miss an obstacle but invents none. */
export function obstaclesAmong(pipeline: Pipeline, reservations: readonly number[]): FindObstacle {
  const { units, rules } = pipeline;
  if (rules.length === 0) return () => undefined;
  const rulesOf = units.map((): UnitRule[] => []);
  for (const rule of rules) rulesOf[rule.unit].push(rule);
  const reservable = new Set<number>();

  const findObstacle: FindObstacle = (uses) =>
    usesOf(uses, units.length).find(({ unit, cycle }) =>
      rulesOf[unit].some(({ kind, isFinal, patterns }) => {
        const isOwn = (other: number): boolean => isFinal && uses.includes(cycle * units.length + other);
        return kind === 'absence'
          ? patterns.some((pattern) => pattern.every(isOwn))
          : !patterns.some((pattern) => pattern.every((other) => reservable.has(other) || isOwn(other)));
      }),
    )?.unit;

  const readings = readingsOf(pipeline);
  const projections = reservations.flatMap((reservation) => [...readings.projectionsOf(reservation).values()]);
  const waiting = new Set([...new Map(projections.map((one) => [one.key, one.alternatives])).values()].flat());
  for (let before = -1; before < reservable.size;) {
    before = reservable.size;
    for (const uses of waiting) {
      if (findObstacle(uses) !== undefined) continue;
      waiting.delete(uses);
      for (const use of uses) reservable.add(use % units.length);
    }
  }
  return findObstacle;
}
