// The body of a loop as the values that one iteration leaves in memory and in scalars.
import type { Expression, Variable } from '../../../c/tree';
import type { Builder } from '../../code/builder';
import { Obstacle, type Access, type Nest, type ReductionOperator } from '../../model/nest';
import { findCells, type Cell } from '../memory/cells';
import { safetyTests } from '../memory/safety';
import { Flattener } from './flatten';
import { LaneGraph } from './graph';
import { lanesUnder, type Lane, type LaneType } from './lane';

/** A scalar that is read after the loop. Without an operator, it is what the last iteration assigned. */
export interface Result {
  readonly variable: Variable;
  readonly type: LaneType;
  readonly value: Lane;
  readonly operator?: ReductionOperator;
}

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
    if (role.kind === 'private' && role.isLiveAfter && !role.isAlwaysWritten)
      throw new Obstacle(span, `${quoted} is read after the loop, and not every iteration assigns it`);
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

  const stores = new Map<Cell, Lane>();
  const results: Result[] = [];
  for (const [holder, value] of flattener.values) {
    if ('stride' in holder) {
      stores.set(holder, value);
      continue;
    }
    const role = nest.root.scalars.get(holder);
    const result = { variable: holder, type: graph.typeOf(holder.type), value };
    if (role?.kind === 'reduction') results.push({ ...result, operator: role.operator });
    if (role?.kind === 'private' && role.isLiveAfter) results.push(result);
  }
  const lanes = lanesUnder([...stores.values(), ...results.map(({ value }) => value)]);
  if (lanes.length === 0) throw new Obstacle(builder.span, 'it computes nothing that is used');
  return { nest, cells, stores, results, lanes, boundsTests };
}
