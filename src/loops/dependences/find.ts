// The one dependence analysis, which all the loop optimizers share.
import { memoized } from '../../common/collections';
import { ceilingDivide, floorDivide, greatest, least } from '../../common/integers';
import { Affine, type Unknown } from '../integer/affine';
import { isEmpty } from '../integer/omega';
import { atLeast, equal, substituteIn, unknownsOf, type Polyhedron } from '../integer/polyhedron';
import { rangeOver, type Interval } from '../integer/project';
import type { Access, Nest, NestLoop } from '../model/nest';
import { factorsOf, isInvariant, isLinear, Product, Quantity, substituteFactors, Varying } from '../model/quantity';
import { mayMeet } from './aliasing';
import { primed, type Dependence, type Dependences, type Overlap } from './dependence';
import { mayFit, meetingsOf, windowOf, type Window } from './meetings';

type Finding = Pick<Dependence, 'polyhedra' | 'test' | 'distances'>;

const known = new WeakMap<Nest, Dependences>();

export function findDependences(nest: Nest): Dependences {
  if (!known.has(nest)) known.set(nest, analyse(nest));
  return known.get(nest)!;
}

function analyse({ statements, facts }: Nest): Dependences {
  const accesses = statements.flatMap((statement) => statement.accesses);
  const tester = new Tester(facts);
  const [dependences, overlaps]: [Dependence[], Overlap[]] = [[], []];
  for (const [index, first] of accesses.entries()) {
    for (const second of accesses.slice(index)) {
      if (!(first.isWrite || second.isWrite) || !mayMeet(first.base, second.base)) continue;
      const areTwoBases = first.base !== second.base && [first, second].every(({ base }) => base.kind !== 'unknown');
      if (areTwoBases) overlaps.push({ first, second });
      else
        dependences.push(...tester.between(first, second), ...(first === second ? [] : tester.between(second, first)));
    }
  }
  return { dependences, overlaps };
}

const distanceIn = ({ iterator }: NestLoop): Affine => Affine.of(primed(iterator)).minus(Affine.of(iterator));

function hull(a: Interval, b: Interval): Interval {
  const end = (one: bigint | undefined, other: bigint | undefined, pick: typeof least): bigint | undefined =>
    one === undefined || other === undefined ? undefined : pick(one, other);
  return { low: end(a.low, b.low, least), high: end(a.high, b.high, greatest) };
}

const twins = new WeakMap<Unknown, Unknown>();

/** The sink's own copy of a term. A product keeps its parameters, so that rows can still be told apart. */
function atSink(unknown: Unknown): Unknown {
  if (unknown instanceof Product) return Product.of(unknown.factors.map(atSink));
  if (!(unknown instanceof Varying)) return isInvariant(unknown) ? unknown : primed(unknown);
  if (!twins.has(unknown)) twins.set(unknown, new Varying(unknown.name));
  return twins.get(unknown)!;
}

/** The strong SIV test: for `a*i + c` on both sides, the distances in `i` at which they meet. */
function strongSiv(
  source: Access,
  sink: Access,
  [low, high]: Window,
): ({ iterator: Unknown } & Required<Interval>) | undefined {
  const moving = source.offset.unknowns.filter((unknown) => !isInvariant(unknown));
  const gap = source.offset.minus(sink.offset);
  if (moving.length !== 1 || !(moving[0] instanceof Quantity) || !gap.isConstant) return undefined;
  const stride = source.offset.coefficientOf(moving[0]);
  const ends = [gap.constant - high, gap.constant - low];
  if (stride < 0n) ends.reverse();
  return { iterator: moving[0], low: ceilingDivide(ends[0], stride), high: floorDivide(ends[1], stride) };
}

/** Its distances are worked out when they are first read, so a copy by `...` lacks them. */
class Found implements Dependence {
  readonly kind: Dependence['kind'];
  readonly polyhedra: Dependence['polyhedra'];
  readonly test: Dependence['test'];

  constructor(
    readonly source: Access,
    readonly sink: Access,
    readonly loops: readonly NestLoop[],
    readonly carrier: NestLoop | undefined,
    readonly excuse: Dependence['excuse'],
    private readonly finding: Finding,
  ) {
    this.kind = !source.isWrite ? 'anti' : sink.isWrite ? 'output' : 'flow';
    this.polyhedra = finding.polyhedra;
    this.test = finding.test;
  }

  get distances(): readonly Interval[] {
    return this.finding.distances;
  }
}

class Tester {
  /** Many pairs pose one question: those of a scalar, and all that are alike and equally far apart. */
  private readonly findings = new Map<string, Finding | undefined>();
  private readonly serials = new Map<string, number>();
  /** Equal for accesses that differ only in the constant of their offset. */
  private readonly shapeOf = memoized(({ domains, offset, size, base }: Access): number => {
    const limits = domains.map((domain) => domain.map(({ affine, isEquality }) => [affine.key, isEquality]));
    const key = JSON.stringify([base.kind === 'unknown', offset.minus(offset.constant).key, size, limits]);
    if (!this.serials.has(key)) this.serials.set(key, this.serials.size);
    return this.serials.get(key)!;
  });

  constructor(private readonly facts: Polyhedron) {}

  between(source: Access, sink: Access): Dependence[] {
    const loops = source.statement.loops.filter((loop, depth) => sink.statement.loops[depth] === loop);
    const found: Dependence[] = [];
    const pair = `${this.shapeOf(source)} ${this.shapeOf(sink)} ${source.offset.constant - sink.offset.constant}`;
    for (let level = 0; level < loops.length + Number(source.order < sink.order); level++) {
      const key = `${pair} ${loops.length} ${level}`;
      if (!this.findings.has(key)) this.findings.set(key, this.test(source, sink, loops, level));
      const finding = this.findings.get(key);
      if (!finding) continue;
      const carrier = loops.at(level);
      const role = source.base.kind === 'scalar' ? carrier?.scalars.get(source.base.variable)?.kind : undefined;
      found.push(new Found(source, sink, loops, carrier, role === 'carried' ? undefined : role, finding));
    }
    return found;
  }

  /** For the pairs of iterations that agree in the loops before `level`, and in which the sink's is later there. */
  private test(source: Access, sink: Access, loops: readonly NestLoop[], level: number): Finding | undefined {
    const outer = new Set<Unknown>(loops.slice(0, level).map(({ iterator }) => iterator));
    const sinkOffset = substituteFactors(sink.offset, (one) => (outer.has(one) ? undefined : Affine.of(atSink(one))));
    const [difference, window] = [source.offset.minus(sinkOffset), windowOf(source.size, sink.size)];
    const isLocated = [source, sink].every(({ base }) => base.kind !== 'unknown');
    if (isLocated && !mayFit(difference, window)) return undefined;
    const siv = isLocated ? strongSiv(source, sink, window) : undefined;
    if (siv && (siv.low > siv.high || (siv.iterator === loops[level]?.iterator && siv.high < 1n))) return undefined;

    const order = loops
      .slice(0, level + 1)
      .map((loop, depth) => (depth < level ? equal(distanceIn(loop), 0n) : atLeast(distanceIn(loop), 1n)));
    let isDecided = isLocated && !difference.unknowns.flatMap(factorsOf).some((one) => one instanceof Varying);
    const polyhedra: Polyhedron[] = [];
    for (const [one, other] of source.domains.flatMap((a) => sink.domains.map((b) => [a, b]))) {
      const pairs = [...one, ...substituteIn(other, (unknown) => Affine.of(atSink(unknown))), ...order];
      const within = [...pairs, ...this.factsAbout([...unknownsOf(pairs), ...difference.unknowns.flatMap(factorsOf)])];
      const pieces = isLocated ? meetingsOf(difference, window, within) : undefined;
      for (const piece of pieces ?? [within]) {
        const hasNoPoint = isEmpty(piece);
        if (hasNoPoint) continue;
        polyhedra.push(piece);
        isDecided &&= pieces !== undefined && hasNoPoint !== undefined;
      }
    }
    if (polyhedra.length === 0) return undefined;

    const isZiv = [source, sink].every(({ offset }) => isLinear(offset) && offset.unknowns.every(isInvariant));
    let distances: Interval[] | undefined;
    const distanceAt = (loop: NestLoop, depth: number): Interval =>
      depth < level ? { low: 0n, high: 0n } : polyhedra.map((piece) => rangeOver(piece, distanceIn(loop))).reduce(hull);
    return {
      polyhedra,
      test: !isDecided ? 'assumed' : isZiv ? 'ZIV' : siv ? 'SIV' : 'exact',
      get distances() {
        return (distances ??= loops.map(distanceAt));
      },
    };
  }

  private factsAbout(unknowns: readonly Unknown[]): Polyhedron {
    return this.facts.filter(({ affine }) => affine.unknowns.every((unknown) => unknowns.includes(unknown)));
  }
}
