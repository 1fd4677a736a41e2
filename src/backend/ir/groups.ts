// Lists of integers by key, packed into one array. Many small arrays would burden the garbage collector.
import { successorsOf, numberBlocks } from './flow';
import type { RtlFunction } from './function';

export class Groups {
  /** The items of a key run from its start to that of the next key. */
  readonly starts: Int32Array;
  readonly items: Int32Array;

  /** Each item goes to the key beside it, in the order given. An item is by default its own index, and has no key if that is negative. */
  constructor(keyCount: number, keys: ArrayLike<number>, items?: readonly number[]) {
    const starts = (this.starts = new Int32Array(keyCount + 1));
    for (let index = keys.length - 1; index >= 0; index--) if (keys[index] >= 0) starts[keys[index]]++;
    for (let key = 1; key <= keyCount; key++) starts[key] += starts[key - 1];
    this.items = new Int32Array(starts[keyCount]);
    for (let index = keys.length - 1; index >= 0; index--)
      if (keys[index] >= 0) this.items[--starts[keys[index]]] = items ? items[index] : index;
  }
}

/** By the index of a block, after numbering them: the indexes of its predecessors. */
export function predecessorGroups(func: RtlFunction): Groups {
  numberBlocks(func);
  const [targets, sources]: number[][] = [[], []];
  for (const block of func.blocks) {
    for (const { index } of successorsOf(block)) {
      targets.push(index);
      sources.push(block.index);
    }
  }
  return new Groups(func.blocks.length, targets, sources);
}
