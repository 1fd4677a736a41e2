// The loop optimizers in their order. Each models afresh what the one before it left.
import type { FunctionDefinition, Unit } from '../c/tree';
import type { LoopContext, Remark } from './context';
import { alignArrays } from './vectorize/align-arrays';

export type LoopPass = Remark['pass'];

/** A second return from `setjmp` is a jump that liveness does not see. */
export const isLeftAlone = (definition: FunctionDefinition): boolean => definition.callsReturnsTwice;

export function optimizeLoops(unit: Unit, context: LoopContext, passes: readonly LoopPass[]): Unit {
  function optimize(definition: FunctionDefinition): FunctionDefinition[] {
    if (isLeftAlone(definition)) return [definition];
    let { body } = definition;
    // First: if (passes.includes('transform')) body = transformLoops(body, context);

    // Then threads.

    // Last: if (passes.includes('vectorize')) body = vectorizeLoops(body, context);
    return [{ ...definition, body }];
  }
  if (passes.includes('vectorize')) alignArrays(unit, context.vectors);
  return passes.length > 0 ? { ...unit, functions: unit.functions.flatMap(optimize) } : unit;
}
