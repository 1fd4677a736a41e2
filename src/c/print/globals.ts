// The names and declarations of functions and objects of static duration.
import { encodeKeptBytes } from '../../source/decode';
import type { DataDefinition, Global, Unit } from '../tree';
import { sizeOf, type Type } from '../types';
import { partsOf, type Node } from '../walk';
import { stringLiteral } from './literals';
import { Names, isIdentifier } from './names';
import { attributes } from './text';
import { printedAlignment } from './types';

export const quoted = (text: string): string => stringLiteral(encodeKeptBytes(text));

export function bytesOf({ size, items }: DataDefinition): Uint8Array {
  const bytes = new Uint8Array(size);
  for (const item of items) if (item.kind === 'bytes') bytes.set(item.bytes, item.offset);
  return bytes;
}

function literalOf(data: DataDefinition): string | undefined {
  const { name, type } = data.symbol;
  const isOfChars = type.kind === 'array' && type.element.kind === 'integer' && type.element.name === 'char';
  const bytes = isOfChars && name.startsWith('.Lstring') ? bytesOf(data) : undefined;
  return bytes?.at(-1) === 0 ? stringLiteral(bytes.subarray(0, -1)) : undefined;
}

interface PrintedGlobal {
  readonly symbol: Global;
  /** An identifier, or a string literal, which needs no declaration. */
  readonly name: string;
  readonly isLiteral: boolean;
  /** That which it is declared with. */
  type: Type;
}

export class Globals {
  readonly names = new Names();
  /** By the assembler's name, which two symbols may share. */
  private readonly known = new Map<string, PrintedGlobal>();
  private hasAssembly: boolean;

  constructor(unit: Unit) {
    this.hasAssembly = unit.assembly.length > 0;
    const symbols = [...unit.functions, ...unit.data].map(({ symbol }) => symbol);
    const visit = (node: Node): void => {
      if (node.kind === 'variable' && node.variable.kind === 'global') symbols.push(node.variable);
      if (node.kind === 'asm') this.hasAssembly = true;
      partsOf(node).forEach(visit);
    };
    for (const { body } of unit.functions) visit(body);
    for (const item of unit.data.flatMap(({ items }) => items))
      if (item.kind === 'address' && 'linkage' in item.of) symbols.push(item.of);

    const literals = new Map(unit.data.map((data) => [data.symbol, literalOf(data)]));
    // Those that can keep their names choose first.
    for (const symbol of [...symbols.filter(({ name }) => isIdentifier(name)), ...symbols]) {
      if (this.known.has(symbol.name)) continue;
      const literal = literals.get(symbol);
      const name = literal ?? this.names.fresh(symbol.name.replace(/^\.L|\.\d+$/g, ''));
      this.known.set(symbol.name, { symbol, name, isLiteral: literal !== undefined, type: symbol.type });
    }
  }

  get all(): PrintedGlobal[] {
    return [...this.known.values()];
  }

  of(symbol: Global): PrintedGlobal {
    return this.known.get(symbol.name)!;
  }

  /** `declarator` is its type and name. */
  declaration({ symbol, name, type }: PrintedGlobal, declarator: string, storage = ''): string {
    const { linkage, alignment, isNoReturn, isDefined } = symbol;
    const isInternal = linkage === 'internal';
    const label = isInternal || name === symbol.name ? '' : ` __asm__(${quoted(symbol.name)})`;
    const natural = type.kind === 'function' || sizeOf(type) === 0 ? 1 : printedAlignment(type);
    const marks = attributes(
      isDefined && alignment > natural && `aligned(${alignment})`,
      linkage === 'weak' && 'weak',
      isNoReturn && 'noreturn',
      isInternal && this.hasAssembly && 'used',
    );
    return `${isInternal ? 'static ' : storage}${declarator}${label}${marks}`;
  }
}
