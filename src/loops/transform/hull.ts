// Which parts share a loop, and the bounds of that loop, by Fourier-Motzkin elimination.
import type { Expression, Statement } from '../../c/tree';
import { floorDivide, greatest, least } from '../../common/integers';
import type { Span } from '../../source/file';
import { boundsOf, type Quotient } from '../code/bounds';
import type { Builder } from '../code/builder';
import { Affine, type Unknown } from '../integer/affine';
import { implies, isEmpty } from '../integer/omega';
import { asInequalities, atMost, equal, type Polyhedron } from '../integer/polyhedron';
import { project, tidied, withoutImplied } from '../integer/project';
import { Obstacle } from '../model/nest';
import { rangeOfSum, type Range } from '../model/quantity';
import { freeIn, isFree, type Isolated, type Part } from './lattice';
import { timeAt } from './schedule';

/** Groups such that each first time in one is less than each in the next: the strong components of "may not be later". */
export function inOrderOfTime(parts: readonly Part[], known: Polyhedron): (readonly Part[])[] {
  function mayLead(one: Part, other: Part): boolean {
    const gap = timeAt(other, 0).minus(timeAt(one, 0));
    if (gap.isConstant) return gap.constant >= 0n;
    return isEmpty([...known, ...one.points, ...other.points, atMost(0n, gap)]) !== true;
  }
  if (parts.slice(1).every((part, at) => mayLead(part, parts[at]) && mayLead(parts[at], part))) return [parts];
  const reached = parts.map((one) => new Set(parts.filter((other) => other === one || mayLead(one, other))));
  parts.forEach((middle, at) => {
    for (const set of reached) if (set.has(middle)) for (const part of reached[at]) set.add(part);
  });
  const groups = parts.flatMap((one, at) => {
    const group = parts.filter((other, index) => reached[at].has(other) && reached[index].has(one));
    return group[0] === one ? [{ group, reach: reached[at].size }] : [];
  });
  return groups.sort((a, b) => b.reach - a.reach).map(({ group }) => group);
}

interface Hull {
  /** The bounds on the index that hold for every part. */
  readonly common: Polyhedron;
  /** Those of each part, for a side on which they have none in common. */
  readonly own: readonly Polyhedron[];
}

/** Constraints that one elimination may make. Their number can square with each. */
const MAX_COMBINATIONS = 100;

/** Eliminates the cheapest unknown first. */
function shadowOf(points: Polyhedron, unknowns: readonly Unknown[], part: Part): Polyhedron {
  if (unknowns.length === 0) return asInequalities(tidied(points));
  function costOf(unknown: Unknown): number {
    const bounds = points.filter(({ affine }) => affine.terms.has(unknown));
    const lowers = bounds.filter(({ affine }) => affine.coefficientOf(unknown) > 0n).length;
    return bounds.some(({ isEquality }) => isEquality) ? 0 : lowers * (bounds.length - lowers);
  }
  const [next, ...others] = unknowns.toSorted((a, b) => costOf(a) - costOf(b));
  if (costOf(next) > MAX_COMBINATIONS)
    throw new Obstacle(part.statements[0].loops[0].span, 'the new loops would have too many bounds');
  return shadowOf(project(points, [next]), others, part);
}

/** Absent if no part has a point. */
export function hullOf(timed: readonly Isolated[], index: Unknown, time: Affine, known: Polyhedron): Hull | undefined {
  const shadows = timed
    .map(({ part, unknown, step, offset }) => {
      const own = unknown ? offset.plus(Affine.of(unknown).times(step)) : offset;
      const free = freeIn(part).filter((other) => other !== unknown);
      return shadowOf([...part.points, equal(own, time)], unknown ? [unknown, ...free] : free, part);
    })
    .filter((shadow) => isEmpty([...known, ...shadow]) !== true);
  if (shadows.length === 0) return undefined;
  const boundsIn = (shadow: Polyhedron): Polyhedron =>
    withoutImplied(
      shadow.filter(({ affine }) => affine.terms.has(index)),
      known,
    );
  const own = shadows.map(boundsIn);
  const candidates = new Map(own.flat().map((bound) => [bound.affine.key, bound]));
  const holdsIn = (shadow: Polyhedron, bound: Polyhedron[number]): boolean =>
    shadow.some(({ affine }) => affine.equals(bound.affine)) || implies([...known, ...shadow], bound);
  const common = [...candidates.values()].filter((bound) => shadows.every((shadow) => holdsIn(shadow, bound)));
  return { common: own.length === 1 ? own[0] : boundsIn(common), own };
}

/** Present if the loop would run at most once, for a value that needs no division. */
export function onlyValueOf({ common }: Hull, index: Unknown): Affine | undefined {
  const { lowers, uppers } = boundsOf(index, common);
  const isUpper = ({ affine }: Quotient): boolean =>
    uppers.some((upper) => upper.divisor === 1n && upper.affine.equals(affine));
  return lowers.find((lower) => lower.divisor === 1n && isUpper(lower))?.affine;
}

/** The range holds both limits, and the value that ends the loop. */
export function limitsOf(
  { common, own }: Hull,
  index: Unknown,
  builder: Builder,
  code: Statement[],
): { first: Expression; last: Expression; range: Range } {
  function limit(side: 'lowers' | 'uppers', name: string): { value: Expression; range: Range } {
    const [tightest, widest] = side === 'lowers' ? (['max', 'min'] as const) : (['min', 'max'] as const);
    const choices = (boundsOf(index, common)[side].length > 0 ? [common] : own).map(
      (one) => boundsOf(index, one)[side],
    );
    if (choices.some(({ length }) => length === 0)) throw new Obstacle(builder.span, 'a new loop would have no end');
    const valueOf = (quotients: Quotient[]): Expression =>
      builder.extreme(
        tightest,
        quotients.map((quotient) => builder.floor(quotient)),
        code,
      );
    const pick = { min: least, max: greatest };
    const end = (at: 0 | 1): bigint =>
      choices
        .map((quotients) => quotients.map(({ affine, divisor }) => floorDivide(rangeOfSum(affine)[at], divisor)))
        .map((ends) => ends.reduce(pick[tightest]))
        .reduce(pick[widest]);
    const value = builder.keep(name, builder.extreme(widest, choices.map(valueOf), code), code);
    return { value, range: [end(0), end(1)] };
  }
  const [first, last] = [limit('lowers', 'first'), limit('uppers', 'last')];
  const range: Range = [least(first.range[0], last.range[0]), greatest(first.range[1], last.range[1] + 1n)];
  return { first: first.value, last: last.value, range };
}

/** A new loop stands for the loop of the source whose iterator it moves, or else for one whose tiles it counts. */
export function labelOf(timed: readonly Isolated[]): { name: string; span: Span } {
  const deepest = timed.toSorted((a, b) => b.part.statements[0].loops.length - a.part.statements[0].loops.length);
  const { part, unknown } = deepest.find((one) => one.unknown) ?? deepest[0];
  const { loops } = part.statements[0];
  const mentions = (sum: Affine, other: Unknown | undefined): boolean => other !== undefined && sum.terms.has(other);
  const moved = loops.filter(({ iterator }) => mentions(part.values.get(iterator)!, unknown));
  const plain = moved.find(({ iterator }) => part.values.get(iterator)!.terms.size === 1);
  if (plain) return { name: plain.iterator.name, span: plain.span };
  if (moved.length > 0) return { name: `${moved[0].iterator.name}_skewed`, span: moved[0].span };
  const beside = part.points.flatMap(({ affine }) => (mentions(affine, unknown) ? affine.unknowns.filter(isFree) : []));
  const tiled = loops.find(({ iterator }) => beside.some((other) => mentions(part.values.get(iterator)!, other)));
  return tiled ? { name: `${tiled.iterator.name}_tile`, span: tiled.span } : { name: 'time', span: loops[0].span };
}
