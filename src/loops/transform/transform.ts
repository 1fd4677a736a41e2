// The pass that reorders loop nests: as a scop or a request says, and else for locality.
import type { FunctionDefinition, LoopRequest, Statement } from '../../c/tree';
import { Fault, note } from '../../source/reporter';
import type { LoopContext, Remark } from '../context';
import { hasLoop, loopsIn, rewriteLoops, type Site } from '../flow/sites';
import { modelNest } from '../model/model';
import { attempt, Obstacle, type Nest, type SourceLoop } from '../model/nest';
import { asScattered } from '../openscop/import';
import { forLocality } from './automatic';
import type { Rewritten } from './plan';
import { asRequested } from './requested';
import type { Requests } from './requests';

const hasSteps = ({ steps }: LoopRequest): boolean => steps.length > 0;

export function transformLoops(code: Statement, context: LoopContext, requests: Requests): Statement {
  const { types, settings, remarks, reporter } = context;
  if (settings.transformsOnlyOnRequest && requests.isEmpty) return code;
  const kept = new Set<SourceLoop>();
  /** The remark on a loop around them says why these stay. */
  const explained = new Set<SourceLoop>();

  function decline(loop: SourceLoop, text: string, at = loop.span): undefined {
    if (!explained.has(loop))
      remarks.push({ pass: 'transform', loop: loop.span, isDone: false, text, at: at === loop.span ? undefined : at });
    return undefined;
  }

  function transform(site: Site, rewrite: (nest: Nest) => Rewritten): Statement | Obstacle {
    const nest = modelNest(site, types);
    if (nest instanceof Obstacle) return nest;
    const rewritten = attempt(() => rewrite(nest));
    if (rewritten instanceof Obstacle) return rewritten;
    remarks.push({ pass: 'transform', loop: site.loop.span, isDone: true, text: rewritten.text });
    return rewritten.code;
  }

  /** After an error, the loop stays as it is. */
  function obey(site: Site, { span }: Pick<LoopRequest, 'span'>, rewrite: (nest: Nest) => Rewritten): Statement {
    const result = reporter.attempt(() => {
      const outcome = transform(site, rewrite);
      if (!(outcome instanceof Obstacle)) return outcome;
      throw new Fault(
        span,
        `this loop cannot be transformed: ${outcome.message}`,
        note(outcome.span, 'the cause is here'),
      );
    });
    if (!result) for (const loop of loopsIn(site.loop)) requests.answer(loop);
    return result ?? site.loop;
  }

  function visit(site: Site): Statement | undefined {
    const { loop } = site;
    const scop = requests.scops.get(loop);
    if (scop) {
      // A scop says all about its nest, and so overrides other requests.
      for (const one of loopsIn(loop)) requests.answer(one);
      return obey(site, scop, (nest) => asScattered(nest, scop, context));
    }
    const request = requests.at(loop).find(hasSteps);
    if (request)
      return obey(site, request, (nest) => {
        for (const { source } of nest.loops) requests.answer(source);
        return asRequested(nest, ({ source }) => requests.at(source), context);
      });
    if (settings.transformsOnlyOnRequest || kept.has(loop)) return undefined;

    const inner = loopsIn(loop.body);
    if (requests.at(loop).length > 0) {
      for (const one of inner) kept.add(one);
      return decline(loop, "it is asked to 'keep' its order");
    }
    if (inner.length === 0) return decline(loop, 'it has no inner loop to change places with');
    if (inner.some((one) => requests.at(one).length > 0)) return decline(loop, 'a loop in it has a request of its own');
    const outcome = transform(site, (nest) => forLocality(nest, site, context));
    if (!(outcome instanceof Obstacle)) return outcome;
    decline(loop, outcome.message, outcome.span);
    for (const one of inner) if (!hasLoop(one.body)) explained.add(one);
    return undefined;
  }

  return rewriteLoops(code, visit);
}

/** A thread's share of a nest may get what would have kept the whole from being shared, such as copies of a scalar. */
export function transformShare(
  worker: FunctionDefinition,
  context: LoopContext,
  requests: Requests,
): FunctionDefinition {
  if (loopsIn(worker.body).some((loop) => requests.concerns(loop))) return worker;
  const remarks: Remark[] = [];
  const alone = { ...context, remarks, settings: { ...context.settings, threads: 1 } };
  const body = transformLoops(worker.body, alone, requests);
  if (body === worker.body) return worker;
  const overrules = loopsIn(worker.body).map(({ span }) => span);
  for (const remark of remarks)
    if (remark.isDone) context.remarks.push({ ...remark, text: `in each thread, ${remark.text}`, overrules });
  return { ...worker, body };
}
