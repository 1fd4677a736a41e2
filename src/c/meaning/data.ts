// From the values of a static initializer to bytes and relocations.
import { Fault } from '../../source/reporter';
import type { DataDefinition, DataItem, Expression, Label, Store } from '../tree';
import { sizeOf } from '../types';
import { constantAddress } from './addresses';
import { refuseType } from './faults';
import { isConstant } from './nodes';
import type { Entity, Symbols } from './symbols';
import { innermostElement } from './type-rules';

/** Gathers neighbouring bytes into one item. Offsets only grow. */
class ItemWriter {
  private readonly items: DataItem[] = [];
  private run: number[] = [];
  private runOffset = 0;

  addByte(offset: number, byte: number): void {
    if (offset > this.runOffset + this.run.length + 16) this.flush();
    if (this.run.length === 0) this.runOffset = offset;
    while (this.runOffset + this.run.length < offset) this.run.push(0);
    this.run.push(byte);
  }

  addNumber(offset: number, value: bigint, size: number): void {
    for (let index = 0; index < size; index++)
      this.addByte(offset + index, Number(BigInt.asUintN(8, value >> BigInt(index * 8))));
  }

  addUnits(offset: number, units: readonly number[], size: number): void {
    for (let at = 0; at < units.length * size; at++)
      this.addByte(offset + at, (units[Math.floor(at / size)] >>> ((at % size) * 8)) & 0xff);
  }

  add(item: DataItem): void {
    this.flush();
    this.items.push(item);
  }

  flush(): readonly DataItem[] {
    if (this.run.some(Boolean))
      this.items.push({ kind: 'bytes', offset: this.runOffset, bytes: Uint8Array.from(this.run) });
    this.run = [];
    return this.items;
  }
}

function labelOf(value: Expression): Label | undefined {
  const address = constantAddress(value);
  return address?.base && !('linkage' in address.base) && address.addend === 0n ? address.base : undefined;
}

function relocation({ offset, value }: Store): DataItem | undefined {
  const size = sizeOf(value.type);
  const address = constantAddress(value);
  if (address?.base)
    return { kind: 'address', offset, of: address.base, addend: BigInt.asIntN(size * 8, address.addend) };
  let inner = value;
  while (inner.kind === 'convert' && inner.type.kind === 'integer' && sizeOf(inner.operand.type) >= size)
    inner = inner.operand;
  if (inner.kind !== 'arithmetic' || inner.operator !== '-') return undefined;
  const [of, from] = [labelOf(inner.left), labelOf(inner.right)];
  return of && from && { kind: 'difference', offset, size, of, from };
}

export function checkStatic(stores: readonly Store[]): void {
  for (const store of stores) {
    const { value } = store;
    const opaque = [value, value.kind === 'convert' ? value.operand : value].find(({ type }) => type.kind === 'opaque');
    if (opaque?.type.kind === 'opaque') throw refuseType(value.span, opaque.type);
    if (isConstant(value) || value.type.kind === 'array' || relocation(store)) continue;
    throw new Fault(value.span, 'an object of static duration needs a constant as its initializer');
  }
}

/** Its stores have passed `checkStatic`. */
export function dataOf(
  { symbol, stores = [], units, size = sizeOf(symbol.type) }: Entity,
  symbols: Symbols,
): DataDefinition {
  const writer = new ItemWriter();
  const element = innermostElement(symbol.type);
  if (units) writer.addUnits(0, units, sizeOf(element));
  for (const store of stores) {
    const { offset, value } = store;
    const item = isConstant(value) ? undefined : relocation(store);
    if (item) writer.add(item);
    else if (value.kind === 'integer') writer.addNumber(offset, value.value, sizeOf(value.type));
    else if (value.kind === 'float') writer.addNumber(offset, value.bits, sizeOf(value.type));
    else writer.addUnits(offset, symbols.entityOf(value)?.units ?? [], sizeOf(innermostElement(value.type)));
  }
  const isReadOnly = Boolean(units ?? (element.isConst && !element.isVolatile));
  return { symbol, size, isReadOnly, items: writer.flush() };
}
