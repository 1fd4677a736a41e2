// Vectorizes innermost loops with the patterns that the description has, and says why the others stay scalar.
import type { Statement, Variable } from '../../c/tree';
import { Builder } from '../code/builder';
import type { LoopContext } from '../context';
import { promoteAccumulators } from '../flow/promote';
import { rewriteLoops, type Site } from '../flow/sites';
import { nodesOf } from '../flow/variables';
import { modelNest } from '../model/model';
import { attempt, Obstacle } from '../model/nest';
import { assemble } from './assemble';
import { describePlan } from './describe';
import { readIteration } from './lanes/iteration';
import { planLoop } from './plan';

interface Vectorized {
  readonly code: Statement;
  readonly text: string;
}

function vectorize(site: Site, { types, settings, vectors }: LoopContext): Vectorized | Obstacle {
  const nest = modelNest(site, types);
  if (nest instanceof Obstacle) return nest;
  return attempt(() => {
    const builder = new Builder(types, site.loop.span);
    const iteration = readIteration(nest, builder, settings.reordersFloats);
    const plan = planLoop(iteration, vectors, builder);
    return { code: assemble(iteration, plan, builder), text: describePlan(iteration, plan) };
  });
}

/** A sum in memory is a reduction once it is kept in a local. Absent if the loop has none. */
function vectorizePromoted(site: Site, context: LoopContext): Vectorized | Obstacle | undefined {
  const promoted = promoteAccumulators(site, context.types);
  let outcome: Vectorized | Obstacle | undefined;
  function visit(inner: Site): Statement | undefined {
    outcome = vectorize(inner, context);
    return outcome instanceof Obstacle ? undefined : outcome.code;
  }
  const code = promoted && rewriteLoops(promoted, visit, site.liveAfter);
  return code && outcome && !(outcome instanceof Obstacle) ? { ...outcome, code } : outcome;
}

function outcomeOf(site: Site, context: LoopContext): Vectorized | Obstacle {
  const { body, span } = site.loop;
  if (context.vectors.sizes.length === 0) return new Obstacle(span, 'the description has no vector modes');
  for (const node of nodesOf(body)) if (node.kind === 'loop') return new Obstacle(span, 'it is not an innermost loop');
  return vectorizePromoted(site, context) ?? vectorize(site, context);
}

/** `liveAtEnd` is for code that is only part of a function. */
export function vectorizeLoops(code: Statement, context: LoopContext, liveAtEnd?: ReadonlySet<Variable>): Statement {
  function visit(site: Site): Statement | undefined {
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
  return rewriteLoops(code, visit, liveAtEnd);
}
