// Whether the relations of a file give each execution exactly one time.
import { abs } from '../../common/integers';
import { boundsOf } from '../code/bounds';
import type { Affine, Unknown } from '../integer/affine';
import { implies, isEmpty } from '../integer/omega';
import { asInequalities, negationsOf, substituteIn, unknownsOf, type Polyhedron } from '../integer/polyhedron';
import { tidied } from '../integer/project';
import { definitionOf, type Floor } from '../transform/band';

/** Where the conditions hold, the times. The floors have one value for all values of the other unknowns. */
export interface Case {
  readonly times: readonly Affine[];
  readonly floors: readonly Floor[];
  readonly conditions: Polyhedron;
}

/** A floor that the constraints force the unknown to equal, without help from the `pending` ones. */
function floorFor(unknown: Unknown, constraints: Polyhedron, pending: ReadonlySet<Unknown>): Floor | undefined {
  const usable = constraints.filter(({ affine }) =>
    affine.unknowns.every((one) => one === unknown || !pending.has(one)),
  );
  const floors = boundsOf(unknown, asInequalities(usable)).uppers.map((quotient) => ({ ...quotient, unknown }));
  return floors.find((floor) => definitionOf(floor).every((constraint) => implies(constraints, constraint)));
}

/** Solves for the unknowns. Absent if one of them is not a sum or a floor of the others. */
export function caseOf(
  times: readonly Affine[],
  unknowns: readonly Unknown[],
  constraints: Polyhedron,
): Case | undefined {
  for (const { affine } of constraints.filter(({ isEquality }) => isEquality)) {
    const solved = unknowns.find((unknown) => abs(affine.coefficientOf(unknown)) === 1n);
    if (!solved) continue;
    const value = affine.without(solved).times(-affine.coefficientOf(solved));
    const replacement = (unknown: Unknown): Affine | undefined => (unknown === solved ? value : undefined);
    return caseOf(
      times.map((time) => time.substitute(replacement)),
      unknowns.filter((unknown) => unknown !== solved),
      substituteIn(constraints, replacement),
    );
  }
  const conditions = tidied(constraints);
  const used = new Set([...unknownsOf(conditions), ...times.flatMap((time) => time.unknowns)]);
  const pending = new Set(unknowns.filter((unknown) => used.has(unknown)));
  const floors: Floor[] = [];
  for (let before = -1; floors.length > before;) {
    before = floors.length;
    for (const unknown of pending) {
      const floor = floorFor(unknown, conditions, pending);
      if (floor && pending.delete(unknown)) floors.push(floor);
    }
  }
  return pending.size === 0 ? { times, floors, conditions } : undefined;
}

/** True only if it is proved that each point is in some case. */
export function isCovered(points: Polyhedron, cases: readonly Case[]): boolean {
  let budget = 5000;
  function covers(left: Polyhedron, [first, ...others]: readonly Case[]): boolean {
    if (budget-- < 0) return false;
    if (isEmpty(left)) return true;
    if (!first) return false;
    const defined = [...left, ...first.floors.flatMap(definitionOf)];
    return first.conditions.every((condition, at) =>
      negationsOf(condition).every((not) => covers([...defined, ...first.conditions.slice(0, at), not], others)),
    );
  }
  return covers(points, cases);
}

export const areDisjoint = (points: Polyhedron, cases: readonly Case[]): boolean =>
  cases.every((one, at) =>
    cases.slice(0, at).every((other) => isEmpty([...points, ...one.conditions, ...other.conditions]) === true),
  );
