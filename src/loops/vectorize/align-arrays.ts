// Aligns large arrays for vectors, which spares a loop over one the peeling or the tests.
import type { Unit } from '../../c/tree';
import { alignmentOf, sizeOf, type Type } from '../../c/types';
import { partsOf, type Node } from '../../c/walk';
import type { VectorUnit } from './vector-unit';

/** Changes the symbols and variables themselves. A weak definition may give way to one that is not aligned. */
export function alignArrays({ data, functions }: Unit, { sizes }: VectorUnit): void {
  function align(object: { readonly type: Type; alignment: number }): void {
    const { type } = object;
    if (type.kind !== 'array' && type.kind !== 'record') return;
    const size = sizes.find((bytes) => bytes <= sizeOf(type)) ?? alignmentOf(type);
    object.alignment = Math.max(object.alignment, size);
  }
  for (const { symbol } of data) if (symbol.linkage !== 'weak') align(symbol);
  const waiting: Node[] = functions.map(({ body }) => body);
  for (let node = waiting.pop(); node; node = waiting.pop()) {
    if (node.kind === 'declare' && !node.size) align(node.variable);
    for (const part of partsOf(node)) waiting.push(part);
  }
}
