// The definitions of objects of static duration, from their bytes and relocations.
import type { BasicTypes } from '../meaning/basic-types';
import { integer } from '../meaning/nodes';
import { isVariablyModified } from '../meaning/type-rules';
import type { DataDefinition, DataItem, Label } from '../tree';
import { isScalar, sizeOf, type Member, type Type } from '../types';
import { bytesOf, type Globals } from './globals';
import { inBraces, initializer, partAt, type Initialized } from './initializers';
import { floatLiteral, integerLiteral } from './literals';
import { erased, type TypePrinter } from './types';

export interface UnitPrinting {
  readonly basics: BasicTypes;
  readonly types: TypePrinter;
  readonly globals: Globals;
}

type Relocation = Exclude<DataItem, { kind: 'bytes' }>;

/** A value waits for the names of the labels of its function. */
type Later<T> = (nameOf: (label: Label) => string) => T;

interface PrintedData {
  /** Not the symbol's, if no initializer of that type has these bytes. */
  readonly type: Type;
  readonly value: Later<string> | undefined;
}

function relocationText(item: Relocation, type: Type, { types, globals }: UnitPrinting): Later<string> {
  return (nameOf) => {
    if (item.kind === 'difference') return `&&${nameOf(item.of)} - &&${nameOf(item.from)}`;
    const start = 'linkage' in item.of ? `&${globals.of(item.of).name}` : `&&${nameOf(item.of)}`;
    const address = item.addend === 0n ? start : `((char *)${start} + ${item.addend})`;
    return `(${types.declaration(erased(type))})${address}`;
  };
}

const sizeOfItem = (item: DataItem, { basics }: UnitPrinting): number =>
  item.kind === 'bytes' ? item.bytes.length : item.kind === 'difference' ? item.size : basics.model.pointerSize;

function scalarText(bytes: Uint8Array, type: Type, data: DataDefinition, types: TypePrinter): string {
  const bits = bytes.reduceRight((high, byte) => (high << 8n) | BigInt(byte), 0n);
  if (type.kind === 'float') return floatLiteral(bits, type.size).text;
  if (type.kind !== 'integer') return `(${types.declaration(erased(type))})${bits}UL`;
  const { value } = integer(bits, type, data.symbol.span) as { value: bigint };
  return integerLiteral(value, type).text;
}

function asDeclared(data: DataDefinition, unit: UnitPrinting): Later<Initialized>[] | undefined {
  const values: Later<Initialized>[] = [];
  const bytes = bytesOf(data);
  let done = 0;
  for (const item of data.items) {
    const size = sizeOfItem(item, unit);
    for (let at = Math.max(done, item.offset); at < item.offset + size; at = Math.max(done, at + 1)) {
      const part = partAt(data.symbol.type, at, unit.types, isScalar);
      if (!part && item.kind === 'bytes' && bytes[at] === 0) continue;
      if (!part) return undefined;
      const { path, type, offset } = part;
      done = offset + sizeOf(type);
      const own = bytes.subarray(offset, done);
      const text =
        item.kind === 'bytes' ? () => scalarText(own, type, data, unit.types) : relocationText(item, type, unit);
      values.push((nameOf) => ({ path, text: text(nameOf) }));
    }
  }
  return values;
}

/** As a record with a member for each item. */
function asPieces(data: DataDefinition, unit: UnitPrinting): PrintedData {
  const { basics } = unit;
  const members = data.items.map((item, index): Member => {
    const size = sizeOfItem(item, unit);
    const bytes: Type = { kind: 'array', element: basics.ofSize(1, false), length: size };
    const type = { bytes, address: basics.pointerTo(basics.char), difference: basics.ofSize(size, true) }[item.kind];
    return { name: `part${index}`, type, offset: item.offset };
  });
  const value: Later<string> = (nameOf) =>
    inBraces(
      data.items.map((item, index) => {
        const { name, type } = members[index];
        const text =
          item.kind === 'bytes' ? inBraces(Array.from(item.bytes, String)) : relocationText(item, type, unit)(nameOf);
        return `.${name} = ${text}`;
      }),
    );
  const layout = { keyword: 'struct', tag: 'bytes', members, size: data.size, alignment: 1 } as const;
  return { type: { kind: 'record', layout, isConst: data.isReadOnly }, value };
}

export function printData(data: DataDefinition, unit: UnitPrinting): PrintedData {
  const { symbol, size, items } = data;
  const type = isVariablyModified(symbol.type) ? erased(symbol.type) : symbol.type;
  if (size > sizeOf(type)) return asPieces(data, unit);
  if (items.length === 0) return { type, value: undefined };
  const values = asDeclared(data, unit);
  return values ? { type, value: (nameOf) => initializer(values.map((value) => value(nameOf))) } : asPieces(data, unit);
}
