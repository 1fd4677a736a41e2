// The loop optimizers in their order. Each models afresh what the one before it left.
import type { FunctionDefinition, Unit } from '../c/tree';
import type { LoopContext, Remark } from './context';
import { Requests } from './transform/requests';
import { transformLoops } from './transform/transform';
import { alignArrays } from './vectorize/align-arrays';
import { vectorizeLoops } from './vectorize/vectorize';

export type LoopPass = Remark['pass'];

/** A second return from `setjmp` is a jump that liveness does not see. */
export const isLeftAlone = (definition: FunctionDefinition): boolean => definition.callsReturnsTwice;

export function optimizeLoops(unit: Unit, context: LoopContext, passes: readonly LoopPass[]): Unit {
  const requests = passes.includes('transform') ? new Requests(unit, context) : undefined;
  function optimize(definition: FunctionDefinition): FunctionDefinition[] {
    if (isLeftAlone(definition)) return [definition];
    let { body } = definition;
    if (requests) body = transformLoops(body, context, requests);

    // Then threads.

    if (passes.includes('vectorize')) body = vectorizeLoops(body, context);
    return [{ ...definition, body }];
  }
  if (passes.includes('vectorize')) alignArrays(unit, context.vectors);
  const functions = unit.functions.flatMap(optimize);
  requests?.reportUnanswered();
  return { ...unit, functions };
}
