// The body of a loop as the values that one iteration leaves in memory and in scalars.
import type { Expression, Variable } from '../../../c/tree';
import { rangeOf } from '../../../c/types';
import type { Builder } from '../../code/builder';
import { Obstacle, type Access, type Nest, type ReductionOperator } from '../../model/nest';
import { findCells, type Cell } from '../memory/cells';
import { safetyTests } from '../memory/safety';
import { Flattener } from './flatten';
import { LaneGraph } from './graph';
import { lanesUnder, type Lane, type LaneType } from './lane';

/** A scalar that is read after the loop. Without an operator, it is what was assigned last. */
export interface Result {
  readonly variable: Variable;
  readonly type: LaneType;
  readonly value: Lane;
  readonly operator?: ReductionOperator;
  /** If only some iterations assign it: the iterator of the latest that did. */
  readonly stamp?: Result;
}

export const withStamps = (results: readonly Result[]): Result[] =>
  results.flatMap((result) => (result.stamp ? [result, result.stamp] : [result]));

export interface Iteration {
  readonly nest: Nest;
  readonly cells: ReadonlyMap<Access, Cell>;
  readonly stores: ReadonlyMap<Cell, Lane>;
  readonly results: readonly Result[];
  /** Those that the stores and results need, each after its operands. */
  readonly lanes: readonly Lane[];
  /** If these hold, what the source reads only under a condition may be read in every iteration. */
  readonly boundsTests: readonly Expression[];
}

function checkScalars({ root: { scalars, span } }: Nest, reordersFloats: boolean): void {
  for (const [{ name, type }, role] of scalars) {
    const quoted = name ? `'${name}'` : 'a temporary';
    if (role.kind === 'carried') throw new Obstacle(span, `${quoted} carries a value from one iteration to the next`);
    if (role.kind === 'reduction' && type.kind === 'float' && !reordersFloats)
      throw new Obstacle(span, `reordering the floating-point reduction of ${quoted} needs -ffast-math`);
  }
}

/** The nest is a single loop. Throws an `Obstacle`. */
export function readIteration(nest: Nest, builder: Builder, reordersFloats: boolean): Iteration {
  checkScalars(nest, reordersFloats);
  const graph = new LaneGraph(builder.types, builder.span, reordersFloats);
  const cells = findCells(nest, (type) => graph.typeOf(type));
  const flattener = new Flattener(nest, cells, graph, builder);
  for (const statement of nest.statements) flattener.add(statement);
  const boundsTests = [...new Set(cells.values())].flatMap((cell) => safetyTests(nest, cell, builder));

  if (flattener.stamps.size > 0 && nest.root.iterator.range[0] <= rangeOf(builder.indexType)[0])
    throw new Obstacle(builder.span, 'its counter has too many values to tell which iteration assigned last');

  const stores = new Map<Cell, Lane>();
  const results: Result[] = [];
  const resultOf = (variable: Variable): Result => ({
    variable,
    type: graph.typeOf(variable.type),
    value: flattener.values.get(variable)!,
  });
  for (const [holder, value] of flattener.values) {
    if ('stride' in holder) {
      stores.set(holder, value);
      continue;
    }
    const role = nest.root.scalars.get(holder);
    const result = resultOf(holder);
    if (role?.kind === 'reduction') results.push({ ...result, operator: role.operator });
    const stamp = flattener.stamps.get(holder);
    if (role?.kind === 'private' && role.isLiveAfter) results.push({ ...result, stamp: stamp && resultOf(stamp) });
  }
  const lanes = lanesUnder([...stores.values(), ...withStamps(results).map(({ value }) => value)]);
  if (lanes.length === 0) throw new Obstacle(builder.span, 'it computes nothing that is used');
  return { nest, cells, stores, results, lanes, boundsTests };
}
