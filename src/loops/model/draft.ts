// One try at modelling a nest. It starts from hopes, and each that fails is given up for the next try.
import type { Statement, Variable } from '../../c/tree';
import type { Node } from '../../c/walk';
import type { Builder } from '../code/builder';
import type { Site } from '../flow/sites';
import type { Polyhedron } from '../integer/polyhedron';
import { Evaluator } from './evaluate';
import { Guard } from './guard';
import { Invariants } from './invariants';
import type { Obstacle } from './nest';
import { Parameters, type Recipe } from './parameters';
import { plain, type Need, type Value } from './values';

export class Concessions {
  /** Variables that stay in the code, where others are replaced by their values. */
  readonly kept = new Set<Variable>();
  /** Invariant expressions that cannot be worked out before the nest. */
  readonly pinned = new Set<Node>();
  /** Loops that cannot be counted. */
  readonly refusals = new Map<Statement, Obstacle>();

  get size(): number {
    return this.kept.size + this.pinned.size + this.refusals.size;
  }

  pin({ nodes }: Recipe): void {
    for (const node of nodes) this.pinned.add(node);
  }
}

export class Draft {
  readonly guard: Guard;
  readonly parameters: Parameters;
  readonly evaluator: Evaluator;

  constructor(
    readonly site: Site,
    readonly builder: Builder,
    readonly concessions: Concessions,
  ) {
    this.guard = new Guard(builder);
    this.parameters = new Parameters(builder, this.guard);
    const invariants = new Invariants(site, this.parameters, builder);
    this.evaluator = new Evaluator(invariants, (node) => !concessions.pinned.has(node));
  }

  /** Has its parameters set up. If that fails, this draft is void. */
  use(value: Value): void {
    const stuck = this.parameters.use(value);
    if (stuck) this.concessions.pin(stuck);
  }

  /** By proof, or by a test before the nest. */
  ensure(needs: readonly Need[], domain: Polyhedron): boolean {
    return needs.every(({ constraint }) => {
      this.use(plain(constraint.affine));
      return this.guard.ensure(constraint, domain);
    });
  }

  proves(needs: readonly Need[], domain: Polyhedron): boolean {
    return needs.every(({ constraint }) => this.guard.proves(constraint, domain));
  }
}
