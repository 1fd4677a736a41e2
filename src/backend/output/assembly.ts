// A program as input for GNU as, for ELF.
import { numberBlocks, targetsOf } from '../ir/flow';
import type { CompiledFunction, DataItem, DataObject, Linkage, Program } from '../ir/program';
import type { Machine } from '../machine/machine';
import { InsnPrinter } from './insn';

const BYTES_IN_A_LINE = 32;
const FUNCTION_ALIGNMENT = 4;
const BINDINGS: Readonly<Record<Linkage, string | undefined>> = {
  internal: undefined,
  external: '.globl',
  weak: '.weak',
};

export function printProgram(machine: Machine, { functions, data, weakReferences, assembly }: Program): string {
  const lines = [...(machine.hooks.header ?? []).map((line) => `\t${line.trim()}`), '\t.text'];
  const printer = new InsnPrinter(machine);
  for (const { text } of assembly) lines.push(`\t${text}`);
  for (const func of functions) addFunction(lines, func, printer);
  for (const object of data) addData(lines, object, machine.wordSize);
  for (const name of weakReferences) lines.push(`\t.weak\t${name}`);
  lines.push('\t.section\t.note.GNU-stack,"",%progbits', '');
  return lines.join('\n');
}

function addSymbol(
  lines: string[],
  { name, linkage, alignment }: Pick<DataObject, 'name' | 'linkage' | 'alignment'>,
  type: string,
): void {
  lines.push(`\t.balign\t${alignment}`);
  if (BINDINGS[linkage]) lines.push(`\t${BINDINGS[linkage]}\t${name}`);
  if (!name.startsWith('.L')) lines.push(`\t.type\t${name}, %${type}`);
  lines.push(`${name}:`);
}

function addFunction(lines: string[], func: CompiledFunction, printer: InsnPrinter): void {
  lines.push('\t.text');
  addSymbol(lines, { ...func, alignment: Math.max(func.alignment, FUNCTION_ALIGNMENT) }, 'function');
  const referenced = referencedBlocks(func);
  for (const block of func.blocks) {
    if (referenced[block.index] || block.isAddressTaken) lines.push(`${block.name}:`);
    for (const insn of block.insns) {
      const text = printer.print(insn);
      if (text !== '') lines.push(`\t${text}`);
    }
  }
  lines.push(`\t.size\t${func.name}, .-${func.name}`);
}

/** By the index of a block. */
function referencedBlocks(func: CompiledFunction): Uint8Array {
  numberBlocks(func);
  const isReferenced = new Uint8Array(func.blocks.length);
  for (const { insns } of func.blocks)
    for (const insn of insns) for (const { index } of targetsOf(insn)) isReferenced[index] = 1;
  return isReferenced;
}

function sectionOf({ isReadOnly, items }: DataObject): string {
  // The loader fills in addresses, so it must be able to write them first.
  if (isReadOnly)
    return items.some(({ kind }) => kind === 'address') ? '.section\t.data.rel.ro,"aw"' : '.section\t.rodata';
  return items.every((item) => item.kind === 'bytes' && item.bytes.every((byte) => byte === 0)) ? '.bss' : '.data';
}

function addData(lines: string[], object: DataObject, wordSize: number): void {
  const { name, size } = object;
  const section = sectionOf(object);
  lines.push(`\t${section}`);
  addSymbol(lines, object, 'object');
  let filled = 0;
  for (const item of section === '.bss' ? [] : object.items) {
    if (item.offset > filled) lines.push(`\t.zero\t${item.offset - filled}`);
    filled = item.offset + addItem(lines, item, wordSize);
  }
  // Even an empty object has an address of its own.
  if (size > filled || size === 0) lines.push(`\t.zero\t${Math.max(size - filled, 1)}`);
  if (!name.startsWith('.L')) lines.push(`\t.size\t${name}, ${size}`);
}

const isPrintable = (byte: number): boolean => byte >= 32 && byte < 127;

/** Gives its size. */
function addItem(lines: string[], item: DataItem, wordSize: number): number {
  if (item.kind === 'address') {
    lines.push(
      `\t.${wordSize}byte\t${item.of}${item.addend === 0n ? '' : `${item.addend < 0n ? '' : '+'}${item.addend}`}`,
    );
    return wordSize;
  }
  if (item.kind === 'difference') {
    lines.push(`\t.${item.size === 1 ? '' : item.size}byte\t${item.of}-${item.from}`);
    return item.size;
  }
  for (let start = 0; start < item.bytes.length; start += BYTES_IN_A_LINE) {
    const bytes = [...item.bytes.subarray(start, start + BYTES_IN_A_LINE)];
    const isText = bytes.filter(isPrintable).length * 2 > bytes.length;
    lines.push(isText ? `\t.ascii\t"${bytes.map(escapeByte).join('')}"` : `\t.byte\t${bytes.join(',')}`);
  }
  return item.bytes.length;
}

function escapeByte(byte: number): string {
  const character = String.fromCharCode(byte);
  return isPrintable(byte) && !'"\\'.includes(character) ? character : `\\${byte.toString(8).padStart(3, '0')}`;
}
