// Calls of libgomp, as typed trees.
import { INT, UNSIGNED, VOID, type BasicTypes } from '../../c/meaning/basic-types';
import { convert } from '../../c/meaning/fold';
import { evaluate, integer, reference } from '../../c/meaning/nodes';
import type { Expression, Global, Statement } from '../../c/tree';
import type { FunctionType, Type } from '../../c/types';
import type { Span } from '../../source/file';

export const LIBGOMP_NAMES = ['GOMP_parallel', 'omp_get_thread_num', 'omp_get_num_threads'] as const;

const functionType = (result: Type, parameters: Type[]): FunctionType => ({
  kind: 'function',
  result,
  parameters,
  isVariadic: false,
});

/** That of what a team runs. */
export const workerType = (types: BasicTypes): FunctionType => functionType(VOID, [types.pointerTo(VOID)]);

export function functionSymbol(name: string, type: FunctionType, isOwn: boolean, span: Span): Global {
  const linkage = isOwn ? 'internal' : 'external';
  return { kind: 'global', name, type, span, alignment: 1, linkage, isDefined: isOwn, isNoReturn: false };
}

function addressOf(symbol: Global, types: BasicTypes, span: Span): Expression {
  return { kind: 'address', place: reference(symbol, span), type: types.pointerTo(symbol.type), span };
}

function call(
  name: (typeof LIBGOMP_NAMES)[number],
  result: Type,
  values: Expression[],
  types: BasicTypes,
  span: Span,
): Expression {
  const parameters = values.map(({ type }) => type);
  const callee = addressOf(functionSymbol(name, functionType(result, parameters), false, span), types, span);
  return { kind: 'call', callee, arguments: values, namedCount: values.length, type: result, span };
}

export const threadNumber = (types: BasicTypes, span: Span): Expression =>
  call('omp_get_thread_num', INT, [], types, span);

export const teamSize = (types: BasicTypes, span: Span): Expression =>
  call('omp_get_num_threads', INT, [], types, span);

/** Returns when each thread of a team of at most `threads` has returned from `worker(data)`. */
export function runTeam(worker: Global, data: Expression, threads: number, types: BasicTypes): Statement {
  const { span } = data;
  const [size, flags] = [threads, 0].map((value) => integer(value, UNSIGNED, span));
  const values = [addressOf(worker, types, span), convert(data, types.pointerTo(VOID)), size, flags];
  return evaluate(call('GOMP_parallel', VOID, values, types, span));
}
