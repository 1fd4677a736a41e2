// A nest transformed as its pragmas or a flag ask.
import type { LoopRequest, LoopStep } from '../../c/tree';
import { Fault, note } from '../../source/reporter';
import type { LoopContext } from '../context';
import type { Nest, NestLoop } from '../model/nest';
import { bandOf, chainTo, trimmed, type Band } from './band';
import { refusalFor } from './legality';
import { carryOut, isPlan, planOf, type Rewritten } from './plan';
import { withStep } from './steps';

type RequestsOf = (loop: NestLoop) => readonly LoopRequest[];

const stepsOf = (requests: readonly LoopRequest[]): LoopStep[] => requests.flatMap(({ steps }) => steps);

const namesIn = (step: LoopStep): string[] =>
  step.kind === 'matrix' ? [] : [step.loop.text, ...('other' in step ? [step.other.text] : [])];

/** The requests of inner loops come first, so that each finds its loop where the source has it. Throws a `Fault`. */
export function requestedBand(nest: Nest, requestsOf: RequestsOf): { band: Band; deeds: string[] } {
  const asking = nest.loops.filter((loop) => stepsOf(requestsOf(loop)).length > 0);
  const deepest = asking.at(-1)!;
  const stray = asking.find((loop) => !chainTo(deepest).includes(loop));
  if (stray) {
    const message = 'requests for loops side by side cannot be combined with one for a loop around them';
    throw new Fault(requestsOf(stray)[0].span, message, note(requestsOf(deepest)[0].span, 'the other is here'));
  }
  const names = new Set(asking.flatMap((loop) => stepsOf(requestsOf(loop)).flatMap(namesIn)));
  const isNamed = ({ counter }: NestLoop): boolean => names.has(counter);
  const chains = nest.loops.map(chainTo).filter((loops) => loops.includes(deepest));
  const [chain] = chains.toSorted((a, b) => b.filter(isNamed).length - a.filter(isNamed).length || b.length - a.length);

  let band = bandOf(chain);
  const deeds: string[] = [];
  for (const loop of asking.toReversed()) {
    for (const step of stepsOf(requestsOf(loop))) {
      const result = withStep(band, step, loop.loops.length);
      band = result.band;
      deeds.push(result.deed);
    }
  }
  band = trimmed(band);
  const isAlike = (loops: NestLoop[]): boolean =>
    loops.length === band.loops.length &&
    band.loops.every((loop, at) => !isNamed(loop) || loops[at].counter === loop.counter);
  return { band: { ...band, members: new Set([...band.loops, ...chains.filter(isAlike).flat()]) }, deeds };
}

/** Throws a `Fault` or an `Obstacle`. */
export function asRequested(nest: Nest, requestsOf: RequestsOf, context: LoopContext): Rewritten {
  const { band, deeds } = requestedBand(nest, requestsOf);
  const outcome = planOf(nest, band, context.settings, { maySink: true, mayExpand: true });
  if (isPlan(outcome)) return carryOut(nest, outcome, deeds, context);
  const [request] = requestsOf(nest.root).filter(({ steps }) => steps.length > 0);
  // The text of a flag does not show which nest it was.
  const span = request.span.file === nest.root.span.file ? request.span : nest.root.span;
  throw refusalFor(span, 'transform', outcome);
}
