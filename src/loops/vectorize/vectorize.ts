// Vectorizes innermost loops with the patterns that the description has, and says why the others stay scalar.
import type { Statement, Variable } from '../../c/tree';
import { Builder } from '../code/builder';
import type { LoopContext } from '../context';
import { promoteAccumulators } from '../flow/promote';
import { hasLoop, loopsIn, rewriteLoops, type Site } from '../flow/sites';
import { modelNest } from '../model/model';
import { attempt, Obstacle } from '../model/nest';
import { assemble } from './assemble';
import { describePlan } from './describe';
import { readIteration } from './lanes/iteration';
import { planLoop } from './plan';
import { withInnerLoopsUnrolled } from './unroll';

const MAX_INNER_LOOPS = 3;

type Outcome = { readonly code: Statement; readonly text: string } | Obstacle;

function vectorize(site: Site, { types, settings, vectors }: LoopContext): Outcome {
  const nest = modelNest(site, types);
  if (nest instanceof Obstacle) return nest;
  return attempt(() => {
    const builder = new Builder(types, site.loop.span);
    const iteration = readIteration(nest, builder, settings.reordersFloats);
    const plan = planLoop(iteration, vectors, builder);
    return { code: assemble(iteration, plan, builder), text: describePlan(iteration, plan) };
  });
}

/** Of the one loop in code that stands for the site's. Absent if there is no such code. */
function vectorizeWithin(
  prepared: Statement | undefined,
  { liveAfter }: Site,
  vectorizeOne: (site: Site) => Outcome,
): Outcome | undefined {
  let outcome: Outcome | undefined;
  function visit(inner: Site): Statement {
    outcome = vectorizeOne(inner);
    return outcome instanceof Obstacle ? inner.loop : outcome.code;
  }
  const code = prepared && rewriteLoops(prepared, visit, liveAfter);
  return code && outcome && !(outcome instanceof Obstacle) ? { ...outcome, code } : outcome;
}

/** A sum in memory is a reduction once it is kept in a local. */
function vectorizeInnermost(site: Site, context: LoopContext): Outcome {
  const promoted = promoteAccumulators(site, context.types);
  return vectorizeWithin(promoted, site, (inner) => vectorize(inner, context)) ?? vectorize(site, context);
}

/** Only if its inner loops are short, and gain nothing by themselves. */
function vectorizeOuter(site: Site, context: LoopContext): Outcome {
  const { loop, liveAfter } = site;
  const refusal = new Obstacle(loop.span, 'it is not an innermost loop');
  if (loopsIn(loop.body).length > MAX_INNER_LOOPS) return refusal;
  const nest = modelNest(site, context.types);
  const unrolled =
    nest instanceof Obstacle ? undefined : withInnerLoopsUnrolled(nest, new Builder(context.types, loop.span));
  const outcome = vectorizeWithin(unrolled, site, (inner) => vectorizeInnermost(inner, context));
  if (!outcome || outcome instanceof Obstacle) return refusal;

  const trial: LoopContext = { ...context, remarks: [] };
  rewriteLoops(loop, (inner) => (inner.loop === loop ? undefined : visitLoop(inner, trial)), liveAfter);
  if (trial.remarks.some(({ isDone }) => isDone)) return refusal;
  for (const { span } of loopsIn(loop.body))
    context.remarks.push({
      pass: 'vectorize',
      loop: span,
      isDone: false,
      text: 'it is unrolled into a vectorized loop',
    });
  return outcome;
}

function outcomeOf(site: Site, context: LoopContext): Outcome {
  if (context.vectors.sizes.length === 0) return new Obstacle(site.loop.span, 'the description has no vector modes');
  return hasLoop(site.loop.body) ? vectorizeOuter(site, context) : vectorizeInnermost(site, context);
}

function visitLoop(site: Site, context: LoopContext): Statement | undefined {
  const outcome = outcomeOf(site, context);
  const remark = { pass: 'vectorize', loop: site.loop.span } as const;
  if (!(outcome instanceof Obstacle)) {
    context.remarks.push({ ...remark, isDone: true, text: outcome.text });
    return outcome.code;
  }
  const at = outcome.span === remark.loop ? undefined : outcome.span;
  context.remarks.push({ ...remark, isDone: false, text: outcome.message, at });
  return undefined;
}

/** `liveAtEnd` is for code that is only part of a function. */
export const vectorizeLoops = (code: Statement, context: LoopContext, liveAtEnd?: ReadonlySet<Variable>): Statement =>
  rewriteLoops(code, (site) => visitLoop(site, context), liveAtEnd);
