// Run-time tests that suspect accesses do not meet. Two that keep their distance need only be a vector apart.
import { arithmetic, compare, convert } from '../../../c/meaning/fold';
import type { Expression } from '../../../c/tree';
import type { Builder } from '../../code/builder';
import type { Overlap } from '../../dependences/dependence';
import { disjointTests } from '../../dependences/overlap-tests';
import { Affine } from '../../integer/affine';
import { attempt, Obstacle, type Base } from '../../model/nest';
import type { Range } from '../../model/quantity';
import type { Iteration } from '../lanes/iteration';
import { hullOf } from '../lanes/ranges';
import type { Cell } from './cells';
import type { Order } from './order';

/** With more, it may be cheaper to test that whole arrays are apart, though that is true less often. */
const FEW_DISTANCES = 6;

/** `to + extra - from` must not lie strictly within `forbidden`. */
interface Distance {
  readonly from: Base;
  readonly to: Base;
  readonly extra: Affine;
  forbidden: Range;
}

/** Whether `first` is only read, and before `second` is written, both in the source and in the vector loop. */
function staysAhead(first: Cell, second: Cell, { groups }: Order): boolean {
  const positionOf = (cell: Cell, isStore: boolean): number =>
    groups.findIndex((group) => group.isStore === isStore && group.slots.includes(cell));
  const writes = second.accesses.filter(({ isWrite }) => isWrite);
  const isEarlier = first.accesses.every(({ isWrite, order }) => !isWrite && writes.every((one) => order < one.order));
  return isEarlier && positionOf(first, false) < positionOf(second, true);
}

function distanceOf(first: Cell, second: Cell, order: Order, factor: number): Distance {
  const furthest = BigInt(factor - 1);
  const lags = [staysAhead(first, second, order) ? 1n : -furthest, furthest];
  const [low, high] = hullOf(lags.map((lag) => lag * first.stride.constant));
  const gap = second.offset.minus(first.offset);
  const forbidden: Range = [
    low - BigInt(second.type.size) - gap.constant,
    high + BigInt(first.type.size) - gap.constant,
  ];
  return { from: first.base, to: second.base, extra: gap.minus(gap.constant), forbidden };
}

function testOf({ from, to, extra, forbidden: [low, high] }: Distance, builder: Builder): Expression {
  const { types, span } = builder;
  const numberOf = (base: Base, offset: Affine): Expression =>
    convert(builder.address(base, offset, types.char), types.size);
  const shifted = extra.minus(low + 1n);
  const distance =
    from === to
      ? convert(builder.wrapping(shifted), types.size)
      : arithmetic('-', numberOf(to, shifted), numberOf(from, Affine.ZERO), span);
  return compare('>=', distance, builder.constant(high - low - 1n, types.size), span);
}

export function overlapTests({ nest, cells }: Iteration, order: Order, factor: number, builder: Builder): Expression[] {
  const distances: Distance[] = [];
  const others: Overlap[] = [];
  for (const pair of order.suspects) {
    const ends = [cells.get(pair.first)!, cells.get(pair.second)!];
    const [first, second] = ends[1].writes.length > 0 ? ends : ends.reverse();
    if (!first.stride.isConstant || !first.stride.equals(second.stride)) {
      others.push(pair);
      continue;
    }
    const distance = distanceOf(first, second, order, factor);
    const { from, to, extra, forbidden } = distance;
    const touches = (other: Range): boolean => other[0] <= forbidden[1] && forbidden[0] <= other[1];
    const known = distances.find(
      (one) => one.from === from && one.to === to && one.extra.equals(extra) && touches(one.forbidden),
    );
    if (known) known.forbidden = hullOf([...known.forbidden, ...forbidden]);
    else distances.push(distance);
  }
  const tests = [...distances.map((distance) => testOf(distance, builder)), ...disjointTests(nest, builder, others)];
  if (distances.length <= FEW_DISTANCES) return tests;
  const whole = attempt(() => disjointTests(nest, builder, order.suspects));
  return whole instanceof Obstacle || whole.length >= tests.length ? tests : whole;
}
