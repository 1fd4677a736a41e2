// The bounds that a polyhedron sets on one unknown, and the range of values that they allow.
import { floorDivide, greatest, least } from '../../common/integers';
import { Affine, type Unknown } from '../integer/affine';
import { asInequalities, tightened, type Polyhedron } from '../integer/polyhedron';
import { rangeOfSum, type Range } from '../model/quantity';

/** The floor of `affine / divisor`, where the divisor is positive. */
export interface Quotient {
  readonly affine: Affine;
  readonly divisor: bigint;
}

/** The unknown is at least each of `lowers` and at most each of `uppers`. Constraints without it are left out. */
export function boundsOf(unknown: Unknown, polyhedron: Polyhedron): { lowers: Quotient[]; uppers: Quotient[] } {
  const [lowers, uppers]: Quotient[][] = [[], []];
  for (const { affine } of asInequalities(polyhedron).map(tightened)) {
    const [factor, rest] = [affine.coefficientOf(unknown), affine.without(unknown)];
    if (factor > 0n) lowers.push({ affine: rest.times(-1n).plus(factor - 1n), divisor: factor });
    if (factor < 0n) uppers.push({ affine: rest, divisor: -factor });
  }
  return { lowers, uppers };
}

export function rangeOfExtreme(kind: 'min' | 'max', quotients: readonly Quotient[]): Range {
  const end = (side: 0 | 1): bigint =>
    quotients
      .map(({ affine, divisor }) => floorDivide(rangeOfSum(affine)[side], divisor))
      .reduce(kind === 'min' ? least : greatest);
  return [end(0), end(1)];
}

/** For a new iterator's `range`: from the least value that its loop starts at to the greatest that it ends at. */
export function rangeWithin(unknown: Unknown, bounds: Polyhedron): Range {
  const { lowers, uppers } = boundsOf(unknown, bounds);
  const [first, last] = [rangeOfExtreme('max', lowers), rangeOfExtreme('min', uppers)];
  return [first[0], greatest(last[1] + 1n, first[1])];
}
