// The loop optimizers in their order. Each models afresh what the one before it left.
import type { FunctionDefinition, Unit } from '../c/tree';
import type { LoopContext, Remark } from './context';
import { threadLoops } from './threads/threads';
import { Requests } from './transform/requests';
import { transformLoops, transformShare } from './transform/transform';
import { alignArrays } from './vectorize/align-arrays';
import { vectorizeLoops } from './vectorize/vectorize';

export type LoopPass = Remark['pass'];

/** A second return from `setjmp` is a jump that liveness does not see. */
export const isLeftAlone = (definition: FunctionDefinition): boolean => definition.callsReturnsTwice;

export function optimizeLoops(unit: Unit, context: LoopContext, passes: readonly LoopPass[]): Unit {
  const requests = passes.includes('transform') ? new Requests(unit, context) : undefined;
  const defined = new Set([...unit.functions, ...unit.data].map(({ symbol }) => symbol.name));
  function optimize(definition: FunctionDefinition): FunctionDefinition[] {
    if (isLeftAlone(definition)) return [definition];
    const transformed = requests
      ? { ...definition, body: transformLoops(definition.body, context, requests) }
      : definition;
    const [own, ...workers] = passes.includes('threads') ? threadLoops(transformed, defined, context) : [transformed];
    const parts = [own, ...workers.map((worker) => (requests ? transformShare(worker, context, requests) : worker))];
    if (!passes.includes('vectorize')) return parts;
    return parts.map((part) => ({ ...part, body: vectorizeLoops(part.body, context) }));
  }
  if (passes.includes('vectorize')) alignArrays(unit, context.vectors);
  const functions = unit.functions.flatMap(optimize);
  requests?.reportUnanswered();
  return { ...unit, functions };
}
