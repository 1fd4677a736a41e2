// A subscript that runs past its row would tie every row to the next. C forbids that, but programs do it, so the
// guard tests for it where the bounds are parameters.
import type { Expression, Place } from '../../c/tree';
import type { ArrayType } from '../../c/types';
import { nodesOf } from '../flow/variables';
import { Affine } from '../integer/affine';
import { atLeast, atMost, type Polyhedron } from '../integer/polyhedron';
import type { Draft } from './draft';
import { factorsOf, isInvariant, isLinear, splitBy } from './quantity';
import { hasIterator } from './truth';
import { needOf, plain } from './values';

function arrayOf(pointer: Expression): ArrayType | undefined {
  if (pointer.kind === 'address') return pointer.place.type.kind === 'array' ? pointer.place.type : undefined;
  const from = pointer.kind === 'convert' ? pointer.operand.type : undefined;
  return from?.kind === 'pointer' && from.target.kind === 'array' ? from.target : undefined;
}

/** For each base and length of row: the rows that stand still in the nest, and the tests that one alone does not need. */
export type SeenRows = Map<string, { readonly starts: Set<string>; readonly waiting: (() => void)[] }>;

export function keepWithinRows(place: Place, domain: Polyhedron, draft: Draft, seen: SeenRows): void {
  const { evaluator, parameters } = draft;
  function hope(column: Affine, length: Affine): void {
    if (column.unknowns.every(isInvariant) || !isLinear(column) || parameters.wouldHoist(plain(length))) return;
    draft.ensure([atLeast(column, 0n), atMost(column, length.minus(1n))].map(needOf), domain);
  }

  for (const node of nodesOf(place)) {
    if (node.kind !== 'offset') continue;
    const [row, index] = [node.pointer, node.index].map((part) => evaluator.values.get(part));
    if (!row || !index || parameters.wouldHoist(index)) continue;
    const { length, lengthVariable } = arrayOf(node.pointer) ?? {};
    const columns = length ? Affine.of(BigInt(length)) : lengthVariable && evaluator.read(lengthVariable)?.affine;
    if (columns && hasIterator(row)) hope(index.affine, columns);
    else if (columns) {
      const key = parameters.keyOf(plain(columns, row.base));
      const { starts, waiting } = seen.get(key) ?? { starts: new Set(), waiting: [] };
      seen.set(key, { starts: starts.add(row.affine.key), waiting });
      waiting.push(() => hope(index.affine, columns));
      if (starts.size > 1) for (const test of waiting.splice(0)) test();
    }

    // Rows written out, as in `a[i * n + j]`.
    const [step] = index.affine.unknowns.filter((term) => !isLinear(Affine.of(term)));
    const widths = step ? factorsOf(step).filter(isInvariant) : [];
    if (widths.length === 1) hope(splitBy(index.affine, widths[0]).rest, Affine.of(widths[0]));
  }
}
