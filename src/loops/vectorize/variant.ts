// One way to vectorize a loop: a size of vector, a factor and a narrowest lane, with its code and what that costs.
import { constantTruth, local } from '../../c/meaning/nodes';
import type { Expression, Statement, Variable } from '../../c/tree';
import { Obstacle } from '../model/nest';
import { missingPattern, type Shape, type VectorCode } from './emit/vector-code';
import { emitVectorLoop } from './emit/vector-loop';
import { Widths } from './emit/widths';
import type { Iteration } from './lanes/iteration';
import { planAlignment, type Alignment } from './memory/alignment';
import { overlapTests } from './memory/distance-tests';
import { cellsOf, type Group } from './memory/groups';
import { orderGroups } from './memory/order';

/** Past this, the tests cost more than most loops gain. */
const MAX_TESTS = 12;
const CYCLES_A_TEST = 2;
/** Scheduling a body takes time by the square of this. */
const MAX_OPERATIONS = 1000;

export interface Variant extends Shape {
  /** Of the narrowest lanes. */
  readonly width: number;
  readonly statements: readonly Statement[];
  /** To be set to the number of iterations that the statements are to do. */
  readonly count: Variable;
  readonly groups: readonly Group[];
  readonly alignment: Alignment;
  readonly tests: readonly Expression[];
  /** The patterns that it had to work around. */
  readonly lacked: ReadonlySet<string>;
  /** For each iteration of the source. */
  readonly cycles: number;
  readonly operationCount: number;
  /** Spent once, however many iterations there are. */
  readonly overhead: number;
}

function align(code: VectorCode, { nest }: Iteration, groups: readonly Group[]): Alignment {
  const lackingFor = (group: Group): string | undefined =>
    cellsOf(group)
      .map(({ type }) => `movmisalign${code.modeOf(code.typeOf(type))}`)
      .find((name) => !code.offers(name));
  const alignment = planAlignment(nest, groups, code, (group) => lackingFor(group) !== undefined);
  if ('aligned' in alignment) return alignment;
  const { place } = cellsOf(alignment)[0].accesses[0];
  throw missingPattern(lackingFor(alignment)!, place.span, ', and no peeling aligns all the accesses');
}

function overheadOf({ unit, before, after }: VectorCode, testCount: number): number {
  const operations = [...before.operations, ...after.operations].map((operation) => ({ ...operation, inputs: [] }));
  return (operations.length > 0 ? unit.cyclesOf(operations) : 0) + testCount * CYCLES_A_TEST;
}

/** Throws an `Obstacle`. */
export function buildVariant(code: VectorCode, iteration: Iteration, all: readonly Group[], width: number): Variant {
  const { unit, builder, size, factor, lacked } = code;
  const order = orderGroups(iteration, all, factor);
  const { groups } = order;
  const alignment = align(code, iteration, groups);
  const tests = overlapTests(iteration, order, factor, builder);
  if (tests.length > MAX_TESTS) throw new Obstacle(builder.span, `it would need ${tests.length} tests for overlap`);

  if (tests.some((test) => constantTruth(test) === false))
    throw new Obstacle(builder.span, 'its accesses always overlap');

  const count = local('count', builder.indexType, builder.span);
  const layout = { groups, aligned: alignment.aligned, widths: new Widths(width) };
  const statements = emitVectorLoop(code, iteration, layout, builder.read(count));
  const { operations } = code.body;
  if (operations.length > MAX_OPERATIONS) throw new Obstacle(builder.span, 'its body is too large');
  const costs = {
    cycles: unit.cyclesOf(operations) / factor,
    overhead: overheadOf(code, tests.length + iteration.boundsTests.length),
    operationCount: operations.length,
  };
  return { size, factor, width, statements, count, groups, alignment, tests, lacked, ...costs };
}
