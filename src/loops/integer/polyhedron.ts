// Sets of integer points, given by affine constraints.
import { floorDivide } from '../../common/integers';
import { Affine, type Unknown } from './affine';

/** `affine >= 0`, or `affine == 0`. */
export interface Constraint {
  readonly affine: Affine;
  readonly isEquality: boolean;
}

/** The points that meet all of them. */
export type Polyhedron = readonly Constraint[];

type Side = Affine | Unknown | bigint;
const affineOf = (side: Side): Affine => (side instanceof Affine ? side : Affine.of(side));
const difference = (a: Side, b: Side): Affine => affineOf(a).minus(affineOf(b));

export const atLeast = (a: Side, b: Side): Constraint => ({ affine: difference(a, b), isEquality: false });
export const atMost = (a: Side, b: Side): Constraint => atLeast(b, a);
export const equal = (a: Side, b: Side): Constraint => ({ affine: difference(a, b), isEquality: true });

/** A point fails the constraint exactly if it meets one of these. */
export const negationsOf = ({ affine, isEquality }: Constraint): Constraint[] =>
  isEquality ? [atMost(affine, -1n), atLeast(affine, 1n)] : [atMost(affine, -1n)];

export const asInequalities = (polyhedron: Polyhedron): Constraint[] =>
  polyhedron.flatMap((one) => (one.isEquality ? [atLeast(one.affine, 0n), atMost(one.affine, 0n)] : [one]));

export const substituteIn = (
  polyhedron: Polyhedron,
  replacementOf: (unknown: Unknown) => Affine | undefined,
): Constraint[] =>
  polyhedron.map(({ affine, isEquality }) => ({ affine: affine.substitute(replacementOf), isEquality }));

export function unknownsOf(polyhedron: Polyhedron): Unknown[] {
  const unknowns = new Set<Unknown>();
  for (const { affine } of polyhedron) for (const unknown of affine.terms.keys()) unknowns.add(unknown);
  return [...unknowns].sort((a, b) => a.serial - b.serial);
}

export const contains = (polyhedron: Polyhedron, valueOf: (unknown: Unknown) => bigint): boolean =>
  polyhedron.every(({ affine, isEquality }) => {
    const value = affine.valueAt(valueOf);
    return isEquality ? value === 0n : value >= 0n;
  });

export const NEVER: Constraint = atLeast(-1n, 0n);

/** The same integer points, with coprime coefficients. */
export function tightened(constraint: Constraint): Constraint {
  const { affine, isEquality } = constraint;
  const { content, constant } = affine;
  if (content <= 1n) return constraint;
  if (isEquality && constant % content !== 0n) return NEVER;
  return { affine: affine.minus(constant).dividedBy(content)!.plus(floorDivide(constant, content)), isEquality };
}

/** Such as `i + 1 <= n`. */
export function describeConstraint({ affine, isEquality }: Constraint): string {
  const positive = [...affine.terms].filter(([, coefficient]) => coefficient > 0n);
  const greater = Affine.sum(positive, affine.constant > 0n ? affine.constant : 0n);
  return `${greater.minus(affine).toString()} ${isEquality ? '==' : '<='} ${greater.toString()}`;
}
