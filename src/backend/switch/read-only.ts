// Reads the constant data of a file.
import type { Module } from '../ir/function';
import type { DataObject } from '../ir/program';
import { bytesOf } from '../ir/values';

const indexes = new WeakMap<Module, { readonly byName: Map<string, DataObject>; seen: number }>();

function objectNamed(module: Module, name: string): DataObject | undefined {
  const index = indexes.get(module) ?? { byName: new Map<string, DataObject>(), seen: 0 };
  indexes.set(module, index);
  for (; index.seen < module.data.length; index.seen++)
    index.byName.set(module.data[index.seen].name, module.data[index.seen]);
  return index.byName.get(name);
}

/** An unsigned number, or an offset from a symbol. Absent unless one item of a read-only object has all the bytes. */
export function readConstantData(
  module: Module,
  name: string,
  offset: number,
  size: number,
): { readonly symbol?: string; readonly value: bigint } | undefined {
  const object = objectNamed(module, name);
  if (!object?.isReadOnly || object.linkage !== 'internal') return undefined;
  const { items } = object;
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (items[middle].offset <= offset) low = middle + 1;
    else high = middle;
  }
  if (low === 0) return undefined;
  const item = items[low - 1];
  const start = offset - item.offset;
  if (item.kind === 'address' && start === 0 && size === bytesOf(module.wordMode))
    return { symbol: item.of, value: item.addend };
  if (item.kind !== 'bytes' || start + size > item.bytes.length) return undefined;
  const { bytes } = item;
  const part = (from: number, to: number): bigint => {
    let sum = 0;
    for (let place = to - 1; place >= from; place--) sum = sum * 256 + bytes[start + place];
    return BigInt(sum);
  };
  return { value: size <= 4 ? part(0, size) : part(0, 4) | (part(4, size) << 32n) };
}
