import { note } from '../../source/reporter';
import { quote } from '../../source/wording';
import type { Subject } from '../subject';
import { familiesOf, onCores } from './cores';
import { readingsOf } from './models';
import { obstaclesAmong } from './viability';

/** GCC refuses a reservation that can issue in no state, but it counts states that only another core's insns reach. */
export function checkReservationsIssue({ description, reporter, automata = [] }: Subject): void {
  const { pipeline } = description;
  if (pipeline.rules.length === 0) return;
  const refused = new Set(
    automata.flatMap(({ plan, neverIssued }) => neverIssued.flatMap((group) => plan.groups[group].reservations)),
  );
  const readings = readingsOf(pipeline);
  const stuck = new Map<number, { unit: number; cores: string[] }>();
  for (const { names, reservations } of familiesOf(description)) {
    const findObstacle = obstaclesAmong(pipeline, reservations);
    for (const reservation of reservations.filter((one) => !refused.has(one))) {
      const blocked = [...readings.projectionsOf(reservation).values()].find(({ alternatives }) =>
        alternatives.every((uses) => findObstacle(uses) !== undefined),
      );
      if (!blocked) continue;
      if (!stuck.has(reservation)) stuck.set(reservation, { unit: findObstacle(blocked.alternatives[0])!, cores: [] });
      stuck.get(reservation)!.cores.push(...names);
    }
  }
  for (const [reservation, { unit, cores }] of stuck) {
    const { name, span } = pipeline.reservations[reservation];
    const obstacle = pipeline.units[unit];
    reporter.warning(
      'never-issues',
      span,
      `reservation ${quote(name)} can never issue${onCores(cores)}: no insns there meet the sets of unit ${quote(obstacle.name)}`,
      note(obstacle.span, `${quote(obstacle.name)} is defined here`),
    );
  }
}
