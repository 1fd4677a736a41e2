// Chooses the size of vector and the factor: each that is possible is built, and the cheapest is taken.
import { floorDivide, least } from '../../common/integers';
import { boundsOf } from '../code/bounds';
import type { Builder } from '../code/builder';
import { attempt, Obstacle, type Nest } from '../model/nest';
import { rangeOfSum } from '../model/quantity';
import { VectorCode, type Shape } from './emit/vector-code';
import type { Iteration } from './lanes/iteration';
import { findGroups, readsAhead } from './memory/groups';
import { describeCycles, scalarOperations } from './scalar-cost';
import { buildVariant, type Variant } from './variant';
import type { VectorUnit } from './vector-unit';

/** A loop with at most so many operations may get one with twice the factor before it. */
const MAX_UNROLLED_OPERATIONS = 24;
/** The share of the cycles that a variant must save to be preferred to a plainer one. */
const LEAST_GAIN = 0.05;

export interface Plan {
  /** Each takes what the one before leaves. The tests of the first are enough for all. */
  readonly loops: readonly Variant[];
  /** How many iterations must be left to scalar code. */
  readonly reserve: number;
  /** With fewer iterations than this, scalar code is faster. */
  readonly threshold: number;
  readonly scalarCycles: number;
  /** What kept the largest vectors from being used. */
  readonly limit: Obstacle | undefined;
  /** The number of iterations, if it is a constant. */
  readonly trips: bigint | undefined;
}

function tripsOf({ root: { iterator, bounds } }: Nest): { most: bigint; exact: bigint | undefined } {
  const { lowers, uppers } = boundsOf(iterator, bounds);
  const [lower] = lowers;
  const limits = uppers.map(({ affine, divisor }) =>
    divisor === 1n && lower.divisor === 1n
      ? rangeOfSum(affine.minus(lower.affine).plus(1n))
      : [
          0n,
          floorDivide(rangeOfSum(affine)[1], divisor) - floorDivide(rangeOfSum(lower.affine)[0], lower.divisor) + 1n,
        ],
  );
  const [fewest, most] = [0, 1].map((end) => limits.map((range) => range[end]).reduce(least));
  return { most, exact: fewest === most ? most : undefined };
}

/** The widths that the narrowest lanes may have. Arithmetic that a machine lacks on long integers may fit in an `int`. */
function leastWidthsOf({ lanes, stores, results }: Iteration): number[] {
  const fixed = lanes.filter(({ kind, type }) => kind === 'load' || kind === 'accumulator' || type.kind === 'float');
  const width = Math.min(...[...fixed, ...stores.keys(), ...results].map(({ type }) => type.size));
  return width > 4 ? [width, 4] : [width];
}

const isFaster = (one: Variant, other: Variant): boolean => one.cycles < other.cycles * (1 - LEAST_GAIN);

/** Throws the `Obstacle` that the largest vectors meet, if no size is both possible and worth it. */
export function planLoop(iteration: Iteration, unit: VectorUnit, builder: Builder): Plan {
  const groups = findGroups(iteration);
  const reserve = Number(groups.some((group) => readsAhead(iteration, group)));
  const scalarCycles = unit.cyclesOf(scalarOperations(iteration, unit));
  const { most, exact } = tripsOf(iteration.nest);
  const thresholdOf = ({ factor, overhead, cycles }: Variant): number =>
    Math.max(factor + reserve, Math.ceil(overhead / (scalarCycles - cycles)));
  const refuse = (reason: string): Obstacle => new Obstacle(builder.span, reason);

  function consider(shape: Shape, width: number): Variant | Obstacle {
    if (most < shape.factor + reserve) return refuse(`it has too few iterations for a factor of ${shape.factor}`);
    const loop = attempt(() => buildVariant(new VectorCode(unit, builder, shape), iteration, groups, width));
    if (loop instanceof Obstacle) return loop;
    if (loop.cycles >= scalarCycles) return refuse(`it would not pay: ${describeCycles(loop.cycles, scalarCycles)}`);
    return most < thresholdOf(loop) ? refuse(`it would pay only from ${thresholdOf(loop)} iterations`) : loop;
  }

  /** It must be right under the same tests, so its loads and stores keep their order. */
  function unrolled(loop: Variant): Variant[] {
    if (loop.operationCount > MAX_UNROLLED_OPERATIONS || most < loop.factor * 4) return [];
    const doubled = consider({ size: loop.size, factor: loop.factor * 2 }, loop.width);
    if (doubled instanceof Obstacle || doubled.tests.length !== loop.tests.length) return [];
    const isAlike = doubled.groups.every((group, index) => group === loop.groups[index]);
    return isAlike && isFaster(doubled, loop) ? [doubled] : [];
  }

  const outcomes = unit.sizes.flatMap((size) =>
    leastWidthsOf(iteration).map((width) => consider({ size, factor: Math.max(size / width, 2) }, width)),
  );
  const possible = outcomes.filter((outcome): outcome is Variant => !(outcome instanceof Obstacle));
  if (possible.length === 0) throw outcomes[0] as Obstacle;
  const loop = possible.reduce((best, other) => (isFaster(other, best) ? other : best));
  const limit = loop.size < unit.sizes[0] && outcomes[0] instanceof Obstacle ? outcomes[0] : undefined;
  return { limit, loops: [...unrolled(loop), loop], reserve, threshold: thresholdOf(loop), scalarCycles, trips: exact };
}
