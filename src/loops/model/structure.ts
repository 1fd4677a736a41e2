// Walks a prepared loop, and makes the loops and statements of its nest.
import type { Statement } from '../../c/tree';
import { rangeWithin } from '../code/bounds';
import { hasLoop } from '../flow/sites';
import { assignedIn, nodesOf } from '../flow/variables';
import type { Polyhedron } from '../integer/polyhedron';
import { LoopCounter, type Count } from './counting';
import type { Draft } from './draft';
import type { Variables } from './evaluate';
import { attempt, Obstacle, type Access, type NestItem, type NestLoop, type NestStatement } from './nest';
import { firstVisitOf, type SourceLoop } from './nest';
import { jumpIn } from './prepare';
import { isLinear } from './quantity';
import { Rewriter } from './rewrite';
import { truthOf } from './truth';
import { plain } from './values';

/** Where the next item goes. */
interface Scope {
  readonly loops: readonly NestLoop[];
  readonly items: NestItem[];
  readonly conditions: Polyhedron;
  readonly domain: Polyhedron;
  /** Whether a store may have changed a loaded value that decides if the source gets here. */
  readonly isDoubtful: boolean;
}

const MAX_DEPTH = 10;

export class Structure {
  readonly loops: NestLoop[] = [];
  readonly statements: NestStatement[] = [];
  readonly rewriter: Rewriter;
  /** The root's, and its variables at the end of an iteration. */
  ending: { count: Count; variables: Variables } | undefined;
  private readonly counter: LoopCounter;

  /** Throws an `Obstacle` if the root cannot be counted. */
  constructor(
    private readonly draft: Draft,
    root: SourceLoop,
  ) {
    this.rewriter = new Rewriter(draft, assignedIn(root));
    this.counter = new LoopCounter(draft.builder, draft.concessions.refusals);
    draft.evaluator.reach = root.testsFirst ? 'first' : undefined;
    this.loop(root, { loops: [], items: [], conditions: [], domain: [], isDoubtful: false });
  }

  private walk(statement: Statement | undefined, scope: Scope): void {
    if (!statement) return;
    if (statement.kind === 'block') return statement.statements.forEach((part) => this.walk(part, scope));
    const { evaluator, concessions } = this.draft;
    evaluator.reach = scope.isDoubtful ? undefined : firstVisitOf(scope);
    if (statement.kind === 'if' && this.branch(statement, scope)) return;
    if (statement.kind === 'loop' && !concessions.refusals.has(statement)) {
      if (!statement.testsFirst) evaluator.reach = undefined;
      const outcome = attempt(() => this.loop(statement, scope));
      if (!(outcome instanceof Obstacle)) return;
      concessions.refusals.set(statement, outcome);
    }
    evaluator.run(statement);
    if (this.rewriter.hasEffects(statement)) this.addStatement(statement, scope);
  }

  private addStatement(source: Statement, scope: Scope): void {
    const { code, accesses: found } = this.rewriter.rewrite(source, scope.domain);
    const accesses: Access[] = [];
    const name = `S${this.statements.length + 1}`;
    const statement: NestStatement = { kind: 'statement', name, code, accesses, ...placeIn(scope), span: source.span };
    accesses.push(...found.map((access) => ({ ...access, statement })));
    scope.items.push(statement);
    this.statements.push(statement);
  }

  /** Takes apart an `if` around loops, if each arm runs on a polyhedron. */
  private branch(statement: Statement & { kind: 'if' }, scope: Scope): boolean {
    const { draft } = this;
    const { test } = statement;
    if (!hasLoop(statement) || nodesOf(test).some(({ kind }) => kind === 'assign' || kind === 'loop')) return false;
    draft.evaluator.run(test);
    const shape = truthOf(test, draft.evaluator, ({ affine }) => isLinear(affine));
    if (!shape.isExact || shape.yes.length > 1 || (statement.no && shape.no.length > 1)) return false;
    const { yes, no, isExact } = truthOf(test, draft.evaluator, (difference) => {
      draft.use(difference);
      draft.guard.confine(difference.affine);
      return draft.ensure(difference.needs, scope.domain);
    });
    if (!isExact) return false;
    const isDoubtful = this.isDoubtful(scope, yes[0]);
    const arm = (code: Statement | undefined, conditions: Polyhedron) => (): void =>
      this.walk(code, {
        ...scope,
        conditions: [...scope.conditions, ...conditions],
        domain: [...scope.domain, ...conditions],
        isDoubtful,
      });
    draft.evaluator.alternatives(arm(statement.yes, yes[0]), arm(statement.no, no[0]));
    return true;
  }

  private isDoubtful({ isDoubtful }: Scope, constraints: Polyhedron): boolean {
    const { evaluator, parameters } = this.draft;
    return isDoubtful || (evaluator.hasStored && constraints.some(({ affine }) => parameters.isLoaded(plain(affine))));
  }

  private loop(source: SourceLoop, scope: Scope): void {
    const { draft } = this;
    const { span, test } = source;
    const jump = jumpIn(source.body);
    if (jump) throw new Obstacle(jump.span, `it has a ${jump.kind}`);
    if (scope.loops.length >= MAX_DEPTH) throw new Obstacle(span, 'it is nested too deeply');
    if (test && this.rewriter.hasEffects(test)) throw new Obstacle(test.span, 'its test does more than count');
    const count = this.counter.enter(source, draft.evaluator);
    const { iterator, bounds } = count;
    for (const { affine } of bounds) {
      draft.use(plain(affine));
      draft.guard.confine(affine);
    }
    iterator.range = rangeWithin(iterator, bounds);
    draft.builder.limits(iterator, bounds, []);
    const domain = [...scope.domain, ...bounds];
    if (!draft.ensure(count.needsAtStart, scope.domain) || !draft.ensure(count.needsWithin, domain))
      throw new Obstacle(span, 'its counter may wrap around, or start past its limit');

    const body: NestItem[] = [];
    const loop: NestLoop = {
      kind: 'loop',
      source,
      iterator,
      counter: count.counter,
      bounds,
      body,
      scalars: new Map(),
      ...placeIn(scope),
      domain,
      span,
    };
    scope.items.push(loop);
    this.loops.push(loop);
    const isDoubtful = this.isDoubtful(scope, bounds);
    this.walk(source.body, { loops: [...scope.loops, loop], items: body, conditions: [], domain, isDoubtful });
    this.ending = { count, variables: new Map(draft.evaluator.variables) };
    this.counter.leave(count, draft.evaluator);
  }
}

const placeIn = ({
  loops,
  items,
  conditions,
  domain,
}: Scope): Pick<NestItem, 'loops' | 'position' | 'conditions' | 'domain'> => ({
  loops,
  position: loops.length ? [...loops.at(-1)!.position, items.length] : [],
  conditions,
  domain,
});
