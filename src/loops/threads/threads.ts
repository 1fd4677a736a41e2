// Shares the iterations of independent loops among threads, outermost loops first.
import { arithmetic, compare } from '../../c/meaning/fold';
import { after, block } from '../../c/meaning/nodes';
import type { Expression, FunctionDefinition, Statement } from '../../c/tree';
import type { Span } from '../../source/file';
import { count, quote } from '../../source/wording';
import { Builder } from '../code/builder';
import type { LoopContext } from '../context';
import { disjointTests } from '../dependences/overlap-tests';
import { promoteAccumulators } from '../flow/promote';
import { loopsIn, rewriteLoops, type Site } from '../flow/sites';
import { modelNest } from '../model/model';
import { attempt, Obstacle, type Nest } from '../model/nest';
import { LIBGOMP_NAMES } from './libgomp';
import { outline } from './outline';
import { nameOf, planThreads, type Need, type Result, type ThreadPlan } from './plan';

const REDUCTIONS = { '+': 'sum', '*': 'product', '&': "'&'", '|': "'|'", '^': "'^'", min: 'minimum', max: 'maximum' };

const describeResult = (result: Result): string =>
  `the ${result.kind === 'reduction' ? `${REDUCTIONS[result.operator]} in` : 'last value of'} ${nameOf(result.variable)}`;

function describePlan(plan: ThreadPlan, threads: number, tested: readonly Need[], overlapTests: number): string {
  const conditions = [
    ...tested.map(({ least, noun }) => `it has at least ${count(Number(least), noun)}`),
    ...(overlapTests > 0 ? [`${count(overlapTests, 'test finds', 'tests find')} no overlap`] : []),
  ];
  return [
    `among ${count(threads, 'thread')}`,
    ...(plan.results.length > 0 ? [`with ${plan.results.map(describeResult).join(' and ')}`] : []),
    ...(conditions.length > 0 ? [`if ${conditions.join(' and ')}`] : []),
  ].join(', ');
}

function measure(
  need: Need,
  builder: Builder,
  statements: Statement[],
): Record<'first' | 'last' | 'isMet', Expression> {
  const { span } = builder;
  const { first, last } = builder.limits(need.iterator, need.bounds, statements);
  const distance = builder.constant(need.least - 1n);
  if (first.kind === 'integer' && first.value === 0n)
    return { first, last, isMet: compare('>=', last, distance, span) };
  // Where the ends are the wrong way round, their difference may wrap.
  const tests = [compare('<=', first, last, span), compare('>=', arithmetic('-', last, first, span), distance, span)];
  return { first, last, isMet: builder.all(tests) };
}

class Threader {
  readonly workers: FunctionDefinition[] = [];
  /** Loops within one tile, which are short, although their own bounds do not show it. */
  private readonly pieces = new Set<Statement>();

  constructor(
    private readonly owner: string,
    private readonly defined: ReadonlySet<string>,
    private readonly context: LoopContext,
  ) {}

  visit(site: Site): Statement | undefined {
    if (this.pieces.has(site.loop)) return undefined;
    const outcome = this.thread(site);
    const retried = outcome instanceof Obstacle ? this.threadPromoted(site) : undefined;
    const final = retried ?? outcome;
    if (!(final instanceof Obstacle)) return final;
    const { span } = site.loop;
    this.remark(span, false, final.message, final.span === span ? undefined : final.span);
    for (const loop of loopsIn(site.loop.body)) if (loop.span === span) this.pieces.add(loop);
    return undefined;
  }

  private thread(site: Site): Statement | Obstacle {
    const own = LIBGOMP_NAMES.find((name) => this.defined.has(name));
    if (own) return new Obstacle(site.loop.span, `the file defines its own ${quote(own)}, which hides libgomp's`);
    const nest = modelNest(site, this.context.types);
    if (nest instanceof Obstacle) return nest;
    return attempt(() => this.share(nest, planThreads(nest, this.context.settings)));
  }

  /** A sum in memory is a reduction once it is kept in a local. */
  private threadPromoted(site: Site): Statement | Obstacle | undefined {
    const promoted = promoteAccumulators(site, this.context.types);
    if (!promoted) return undefined;
    let outcome: Statement | Obstacle | undefined;
    const visit = (inner: Site): Statement => {
      if (inner.loop.span !== site.loop.span || outcome) return inner.loop;
      outcome = this.thread(inner);
      return outcome instanceof Obstacle ? inner.loop : outcome;
    };
    const code = rewriteLoops(promoted, visit, site.liveAfter);
    return !outcome || outcome instanceof Obstacle ? outcome : code;
  }

  private share(nest: Nest, plan: ThreadPlan): Statement {
    const { root } = nest;
    const { threads } = this.context.settings;
    const builder = new Builder(this.context.types, root.span);
    const limits: Statement[] = [];
    const measured = plan.needs.map((need) => measure(need, builder, limits));
    const { first, last } = measured.at(-1)!;
    const isLongEnough = builder.all(measured.map(({ isMet }) => isMet));
    const tested = plan.needs.filter((_, index) => measured[index].isMet.kind !== 'integer');
    const disjoint = disjointTests(nest, builder, plan.overlaps);
    const { worker, call } = outline(nest, plan, { name: this.newName(), threads, first, last }, builder);
    this.workers.push(worker);

    this.remark(root.span, true, describePlan(plan, threads, tested, disjoint.length));
    for (const { span } of loopsIn(root.source.body))
      if (span !== root.span) this.remark(span, false, 'a loop around it is threaded', root.span);
    // The guard may set parameters up.
    const [early, late] = nest.guard.length > 0 ? [[], limits] : [limits, []];
    // Unlike `replaceNest`, this leaves the source's loop to the vectorizer, since short runs of it are common.
    const test = builder.all([...nest.guard, after(late, isLongEnough), ...disjoint]);
    return block([...nest.setUp, ...early, builder.when(test, [...call, ...nest.finish], [root.source])], root.span);
  }

  private newName(): string {
    let name = `${this.owner}.thread.${this.workers.length}`;
    while (this.defined.has(name)) name += '.0';
    return name;
  }

  private remark(loop: Span, isDone: boolean, text: string, at?: Span): void {
    this.context.remarks.push({ pass: 'threads', loop, isDone, text, at });
  }
}

/** Gives the function, and then one for each of its loops that threads share. `defined` has the unit's own symbols. */
export function threadLoops(
  definition: FunctionDefinition,
  defined: ReadonlySet<string>,
  context: LoopContext,
): FunctionDefinition[] {
  const threader = new Threader(definition.symbol.name, defined, context);
  const body = rewriteLoops(definition.body, (site) => threader.visit(site));
  return [{ ...definition, body }, ...threader.workers];
}
