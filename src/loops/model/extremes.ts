// Minima, maxima and quotients, as tiled loops have in their bounds. None is affine, but a bound by one is.
import { abs } from '../../common/integers';
import { rangeOfExtreme, type Quotient } from '../code/bounds';
import { atLeast, atMost, type Constraint } from '../integer/polyhedron';
import { Varying } from './quantity';

export class Extreme extends Varying {
  constructor(
    readonly kind: 'min' | 'max',
    readonly options: readonly Quotient[],
  ) {
    super(kind, rangeOfExtreme(kind, options));
  }
}

/** The same points without an `Extreme`. Absent if they are not convex. */
export function withoutExtremes(constraint: Constraint): Constraint[] | undefined {
  const { affine, isEquality } = constraint;
  const extreme = affine.unknowns.find((unknown) => unknown instanceof Extreme);
  if (!extreme) return [constraint];
  const [factor, rest] = [affine.coefficientOf(extreme), affine.without(extreme)];
  if (isEquality || (extreme.options.length > 1 && (extreme.kind === 'min') !== factor > 0n)) return undefined;
  const parts = extreme.options.map(({ affine: dividend, divisor }) => {
    if (divisor === 1n) return withoutExtremes(atLeast(rest.plus(dividend.times(factor)), 0n));
    if (abs(factor) !== 1n) return undefined;
    const limit = rest.times(-factor * divisor);
    return withoutExtremes(factor > 0n ? atLeast(dividend, limit) : atMost(dividend, limit.plus(divisor - 1n)));
  });
  return parts.every((part) => part !== undefined) ? parts.flat() : undefined;
}
