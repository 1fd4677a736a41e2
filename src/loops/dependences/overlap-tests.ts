// Run-time tests that what a nest touches through one base lies apart from what it touches through another.
import { compare, logical } from '../../c/meaning/fold';
import { after, declareWith } from '../../c/meaning/nodes';
import { hasVariableSize } from '../../c/meaning/type-rules';
import type { Expression, Statement } from '../../c/tree';
import { rangeOf, sizeOf } from '../../c/types';
import { greatest, least } from '../../common/integers';
import { boundsOf } from '../code/bounds';
import type { Builder } from '../code/builder';
import { Affine } from '../integer/affine';
import type { Polyhedron } from '../integer/polyhedron';
import { project } from '../integer/project';
import { Obstacle, type Access, type Base, type Nest, type NestLoop } from '../model/nest';
import { factorsOf, mentions, multiply, Quantity, rangeOfSum, splitBy, Varying } from '../model/quantity';
import type { Overlap } from './dependence';

export interface Footprint extends Pick<Access, 'base' | 'offset' | 'size' | 'text'> {
  readonly loops: readonly NestLoop[];
  readonly domain: Polyhedron;
}

export const footprintOf = ({ base, offset, size, text, statement: { loops, domain } }: Access): Footprint => ({
  ...{ base, offset, size, text },
  ...{ loops, domain },
});

/** In bytes from a base, over parameters. The end is past the last. */
interface Extent {
  readonly start: Affine;
  readonly end: Affine;
}

const withoutConstant = (affine: Affine): string => affine.minus(affine.constant).key;

/** Extents that differ only by constants, as those of a stencil do, are tested as one. */
function widened(a: Extent, b: Extent): Extent {
  return {
    start: a.start.plus(least(0n, b.start.constant - a.start.constant)),
    end: a.end.plus(greatest(0n, b.end.constant - a.end.constant)),
  };
}

export class OverlapTests {
  private statements: Statement[] = [];
  private readonly serials = new Map<Base, number>();

  constructor(private readonly builder: Builder) {}

  /** To be run in order. Throws an `Obstacle` for a pair whose extent is not known before the nest. */
  apart(pairs: readonly (readonly [Footprint, Footprint])[]): Expression[] {
    this.statements = [];
    const extents = new Map<string, Extent>();
    const extentOf = (footprint: Footprint): Extent => {
      const { offset, size, domain } = footprint;
      const key = [this.serialOf(footprint.base), offset.key, size, ...domain.map(({ affine }) => affine.key)].join();
      if (!extents.has(key)) extents.set(key, this.extentOf(footprint));
      return extents.get(key)!;
    };
    const groups = new Map<string, { bases: Base[]; extents: Extent[] }>();
    for (const pair of pairs) {
      const sides = pair.toSorted((a, b) => this.serialOf(a.base) - this.serialOf(b.base));
      const [bases, found] = [sides.map(({ base }) => base), sides.map(extentOf)];
      const ends = found.flatMap(({ start, end }) => [start, end].map(withoutConstant));
      const key = [...bases.map((base) => this.serialOf(base)), ...ends].join();
      const merged = groups.get(key)?.extents.map((extent, side) => widened(extent, found[side]));
      groups.set(key, { bases, extents: merged ?? found });
    }
    return [...groups.values()].map(({ bases, extents: [a, b] }, index) => {
      const { builder } = this;
      const { span } = builder;
      const first = index === 0 ? this.statements : [];
      // A signed distance, since the extent of accesses that never happen may reach around the ends of memory.
      const distance = builder.keep('distance', builder.distance(bases[1], bases[0]), first);
      const isAbove = compare('>=', distance, builder.wrapping(a.end.minus(b.start)), span);
      const isBelow = compare('<=', distance, builder.wrapping(a.start.minus(b.end)), span);
      return after(first, logical('||', isAbove, isBelow, span));
    });
  }

  private serialOf(base: Base): number {
    if (!this.serials.has(base)) this.serials.set(base, this.serials.size);
    return this.serials.get(base)!;
  }

  private extentOf({ base, offset, size, loops, domain, text }: Footprint): Extent {
    if (base.kind === 'unknown' || offset.unknowns.flatMap(factorsOf).some((one) => one instanceof Varying)) {
      const whole = base.kind === 'object' && !hasVariableSize(base.variable.type) && sizeOf(base.variable.type);
      if (!whole) throw new Obstacle(this.builder.span, `what '${text}' touches is not known before the loop`);
      return { start: Affine.ZERO, end: Affine.of(BigInt(whole)) };
    }
    let [start, end] = [offset, offset.plus(BigInt(size))];
    for (const { iterator } of loops.filter((loop) => mentions(offset, loop.iterator))) {
      const others = loops.map((loop) => loop.iterator).filter((other) => other !== iterator);
      const { quotient: stride } = splitBy(offset, iterator);
      const ends = this.endsOf(iterator, project(domain, others)).map((value) => multiply(stride, value));
      const [lowest, highest] = rangeOfSum(stride);
      const [low, high] = lowest >= 0n ? ends : highest <= 0n ? ends.reverse() : this.sorted(ends);
      start = splitBy(start, iterator).rest.plus(low);
      end = splitBy(end, iterator).rest.plus(high);
    }
    return { start, end };
  }

  private endsOf(iterator: Quantity, bounds: Polyhedron): Affine[] {
    const { lowers, uppers } = boundsOf(iterator, bounds);
    // A statement that never runs has no bounds left.
    if (lowers.length === 0 || uppers.length === 0) return [Affine.ZERO, Affine.ZERO];
    return [lowers, uppers].map((quotients, side) => {
      if (quotients.length === 1 && quotients[0].divisor === 1n) return quotients[0].affine;
      const values = quotients.map((quotient) => this.builder.floor(quotient));
      return this.named(this.builder.extreme(side ? 'min' : 'max', values, this.statements));
    });
  }

  private sorted(ends: readonly Affine[]): Affine[] {
    const values = ends.map((end) => this.builder.wrapping(end));
    return (['min', 'max'] as const).map((kind) => this.named(this.builder.extreme(kind, values, this.statements)));
  }

  private named(value: Expression): Affine {
    const { indexType, span } = this.builder;
    const quantity = new Quantity('parameter', 'edge', rangeOf(indexType), indexType, span);
    this.statements.push(declareWith(quantity.variable, value));
    return Affine.of(quantity);
  }
}

/** More would cost more than a short loop gains. */
const MAX_TESTS = 24;

/** For `replaceNest`. Throws an `Obstacle` if a pair cannot be tested. */
export function disjointTests(nest: Nest, builder: Builder, pairs: readonly Overlap[]): Expression[] {
  const tests = new OverlapTests(builder).apart(
    pairs.map(({ first, second }) => [footprintOf(first), footprintOf(second)]),
  );
  if (tests.length <= MAX_TESTS) return tests;
  throw new Obstacle(
    nest.root.span,
    `it would take ${tests.length} run-time tests to show that its pointers do not overlap`,
  );
}
