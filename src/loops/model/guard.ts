// Proving what a model needs, and testing before the nest what cannot be proved.
import { arithmetic, compare, convert } from '../../c/meaning/fold';
import type { Expression } from '../../c/tree';
import { greatest, least } from '../../common/integers';
import type { Builder } from '../code/builder';
import { Affine, type Unknown } from '../integer/affine';
import { implies, isEmpty } from '../integer/omega';
import { atLeast, atMost, negationsOf, unknownsOf, type Constraint, type Polyhedron } from '../integer/polyhedron';
import { project, withoutImplied } from '../integer/project';
import { attempt, Obstacle } from './nest';
import { isInvariant, Quantity, rangeOfSum } from './quantity';
import { factorsIn } from './values';

export const rangeFacts = (unknowns: readonly Unknown[]): Constraint[] =>
  unknowns.flatMap((unknown) => {
    const [low, high] = rangeOfSum(Affine.of(unknown));
    return [atLeast(unknown, low), atMost(unknown, high)];
  });

export class Guard {
  readonly tests: Expression[] = [];
  /** Over parameters, besides their ranges. */
  readonly facts: Constraint[] = [];
  private readonly naturals = new Set<Quantity>();
  /** Beyond any loop that ends, and far enough below the index type's limit to leave room for new bounds. */
  private readonly limit: bigint;

  constructor(private readonly builder: Builder) {
    this.limit = 1n << BigInt(builder.indexType.size * 6 + (builder.indexType.size < 8 ? 3 : 0));
  }

  expectNatural(parameter: Quantity): void {
    this.naturals.add(parameter);
  }

  /** Tests that its parameters, which must be set up, are small enough to compute bounds with. */
  confine(affine: Affine): void {
    const { builder, limit } = this;
    const { span } = builder;
    for (const parameter of factorsIn(affine)) {
      if (!(parameter instanceof Quantity) || parameter.role !== 'parameter') continue;
      // One that an earlier optimizer has derived from confined ones may be a little larger.
      if (parameter.range[0] >= -4n * limit && parameter.range[1] <= 4n * limit) continue;
      const low = greatest(parameter.range[0], this.naturals.has(parameter) ? 0n : -limit);
      const high = least(parameter.range[1], limit);
      const { size } = builder.types;
      const value = convert(builder.read(parameter.variable), size);
      const excess = low === 0n ? value : arithmetic('-', value, builder.constant(low, size), span);
      this.tests.push(compare('<=', excess, builder.constant(high - low, size), span));
      parameter.range = [low, high];
    }
  }

  proves(constraint: Constraint, domain: Polyhedron): boolean {
    return implies([...this.knownOf([constraint, ...domain]), ...domain], constraint);
  }

  /** Has it hold throughout the domain. False if no test would let the domain have a point. */
  ensure(constraint: Constraint, domain: Polyhedron): boolean {
    this.confine(constraint.affine);
    if (this.proves(constraint, domain)) return true;
    const known = this.knownOf([constraint, ...domain]);
    const moving = unknownsOf([constraint, ...domain]).filter((unknown) => !isInvariant(unknown));
    const within = [...domain, ...rangeFacts(constraint.affine.unknowns.filter((one) => !(one instanceof Quantity)))];
    const runs = [...known, ...project(domain, moving)];
    return negationsOf(constraint).every((failure) => {
      const ways = withoutImplied(project([...within, failure], moving), runs).flatMap(negationsOf);
      return this.testAny(ways.filter((way) => isEmpty([...runs, way]) !== true));
    });
  }

  /** Tests constraints on confined parameters. False if they cannot hold. */
  assume(polyhedron: Polyhedron): boolean {
    return polyhedron.every((constraint) => this.ensure(constraint, []));
  }

  private testAny(ways: readonly Constraint[]): boolean {
    const tests = attempt(() => ways.map((way) => this.builder.holds(way)));
    if (tests instanceof Obstacle || tests.length === 0) return false;
    this.tests.push(this.builder.any(tests));
    if (ways.length === 1) this.facts.push(ways[0]);
    return true;
  }

  private knownOf(polyhedron: Polyhedron): Constraint[] {
    const unknowns = unknownsOf([...polyhedron, ...this.facts]);
    const ranged = unknowns.filter((unknown) => !(unknown instanceof Quantity) || unknown.role === 'parameter');
    return [...this.facts, ...rangeFacts(ranged)];
  }
}
