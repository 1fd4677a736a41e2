// The locality model: cache lines that the deepest statements touch, after McKinley, Carr and Tseng.
import { abs } from '../../common/integers';
import { findDependences } from '../dependences/find';
import { Affine } from '../integer/affine';
import { rangeOver } from '../integer/project';
import { strideOf, type Access, type Nest, type NestLoop, type NestStatement } from '../model/nest';
import { isInside } from './schedule';

const LINE_BYTES = 64;
const CACHE_BYTES = 32 * 1024;
/** A count that is not known, or is known only by the type of its bound. */
const [ASSUMED_TRIPS, MOST_CREDIBLE_TRIPS] = [1000, 2n ** 24n];
/** In lines an iteration: for a recurrence, which keeps the loop scalar, and for starting the loop anew. */
const [RECURRENCE_COST, START_COST] = [0.5, 2];
/** An innermost loop with unit strides gets long strips, so that starting its vector loop costs little. */
const [TILE_SIZE, STRIP_BYTES] = [32, 1024];

const sumOf = (numbers: readonly number[]): number => numbers.reduce((a, b) => a + b, 0);

/** In bytes; one that is not a constant counts as a line or more. */
function strideIn(loop: NestLoop, access: Access): number {
  const stride = strideOf(access, loop.iterator);
  return stride === undefined ? Infinity : Number(abs(stride));
}

/** Accesses that stay within a line of each other count once. */
function distinct(accesses: readonly Access[]): Access[] {
  const isNear = (one: Access, other: Access): boolean => {
    const gap = one.offset.minus(other.offset);
    return one.base === other.base && gap.isConstant && abs(gap.constant) < LINE_BYTES;
  };
  return accesses.filter((one, at) => !accesses.slice(0, at).some((other) => isNear(one, other)));
}

export class Locality {
  private readonly statements: readonly NestStatement[];
  private readonly references: readonly Access[];
  private readonly trips = new Map<NestLoop, number>();

  constructor(
    private readonly nest: Nest,
    private readonly chain: readonly NestLoop[],
  ) {
    this.statements = nest.statements.filter((statement) => isInside(statement, chain.at(-1)!));
    const accesses = this.statements.flatMap((statement) => statement.accesses);
    this.references = distinct(accesses.filter(({ base }) => base.kind !== 'scalar'));
  }

  /** The chain's other orders that are better than its own, best first. */
  betterOrders(): NestLoop[][] {
    const { chain } = this;
    const innermost = chain.at(-1)!;
    if (this.hasUnitStrides(innermost)) return [];
    const isBetter = (loop: NestLoop): boolean =>
      this.linesOf(loop) < this.linesOf(innermost) && this.costOf(loop) < this.costOf(innermost);
    // Each loop that moves into the innermost one would multiply the copies of such a scalar.
    const hasRunningScalar = [...innermost.scalars.values()].some(({ kind }) => kind !== 'private');
    return chain
      .filter(isBetter)
      .sort((a, b) => this.costOf(a) - this.costOf(b))
      .flatMap((best) => {
        const outer = chain.filter((loop) => loop !== best);
        const sorted = outer.toSorted((a, b) => this.linesOf(b) - this.linesOf(a));
        const orders = hasRunningScalar || sorted.every((loop, at) => loop === outer[at]) ? [outer] : [sorted, outer];
        return orders.map((order) => [...order, best]);
      });
  }

  /** Tiles start at the first loop that comes back to lines which the cache has lost by then, if there is one. */
  tiling(order: readonly NestLoop[]): { from: number; sizes: ReadonlyMap<NestLoop, bigint> } {
    const sizes = new Map<NestLoop, bigint>();
    const from = order.findIndex((loop, at) => this.losesReuse(loop, order.slice(at + 1)));
    if (from < 0) return { from, sizes };
    const widest = Math.max(...this.references.map(({ size }) => size));
    for (const loop of order.slice(from)) {
      const isStrip = loop === order.at(-1) && this.hasUnitStrides(loop);
      const size = isStrip ? Math.max(TILE_SIZE, Math.floor(STRIP_BYTES / widest)) : TILE_SIZE;
      if (this.tripsOf(loop) > size) sizes.set(loop, BigInt(size));
    }
    // Strips of the outer loop alone change no order.
    if (!order.slice(from + 1).some((loop) => sizes.has(loop))) sizes.clear();
    return { from, sizes };
  }

  hasUnitStrides(loop: NestLoop): boolean {
    return this.references.every((access) => strideIn(loop, access) <= access.size);
  }

  /** New lines in an iteration of the loop, were it innermost. */
  private linesOf(loop: NestLoop): number {
    return sumOf(this.references.map((access) => Math.min(strideIn(loop, access) / LINE_BYTES, 1)));
  }

  private costOf(loop: NestLoop): number {
    return this.linesOf(loop) + START_COST / this.tripsOf(loop) + (this.wouldCarry(loop) ? RECURRENCE_COST : 0);
  }

  /** Whether it may carry a dependence as the innermost loop. */
  private wouldCarry(loop: NestLoop): boolean {
    return findDependences(this.nest).dependences.some(
      ({ loops, distances, excuse }) =>
        excuse !== 'private' &&
        loops.length === this.chain.length &&
        distances.every(({ low = -1n, high = 1n }, at) =>
          loops[at] === loop ? low !== 0n || high !== 0n : low <= 0n && high >= 0n,
        ),
    );
  }

  private tripsOf(loop: NestLoop): number {
    if (!this.trips.has(loop)) {
      const { low, high } = rangeOver([...this.chain.at(-1)!.domain, ...this.nest.facts], Affine.of(loop.iterator));
      const isKnown = low !== undefined && high !== undefined && high - low < MOST_CREDIBLE_TRIPS;
      this.trips.set(loop, isKnown ? Math.max(Number(high - low) + 1, 1) : ASSUMED_TRIPS);
    }
    return this.trips.get(loop)!;
  }

  private losesReuse(loop: NestLoop, inner: readonly NestLoop[]): boolean {
    const moving = (access: Access): NestLoop[] => inner.filter((other) => strideIn(other, access) > 0);
    const spacing = (access: Access): number =>
      Math.min(LINE_BYTES, ...moving(access).map((other) => strideIn(other, access)));
    const bytesOf = (access: Access): number =>
      moving(access).reduce((bytes, other) => bytes * this.tripsOf(other), spacing(access));
    const isReused = (access: Access): boolean => moving(access).length > 0 && strideIn(loop, access) < spacing(access);
    return this.references.some(isReused) && sumOf(this.references.map(bytesOf)) > CACHE_BYTES;
  }
}
