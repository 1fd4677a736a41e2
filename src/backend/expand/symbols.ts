// The names of one file's functions, objects and labels, and its data.
import type { DataDefinition, Global, Label } from '../../c/tree';
import type { Rtl } from '../../runtime/rtl';
import type { Module } from '../ir/function';
import { Block } from '../ir/insn';
import type { DataItem, DataObject } from '../ir/program';
import { symbolRef } from '../ir/values';

export class Symbols {
  readonly weakReferences = new Set<string>();
  private readonly addresses = new Map<Global, Rtl>();
  private readonly blocks = new Map<Label, Block>();

  constructor(readonly module: Module) {}

  addressOf(symbol: Global): Rtl {
    let address = this.addresses.get(symbol);
    if (!address) {
      const { name, linkage, isDefined, alignment } = symbol;
      if (linkage === 'weak' && !isDefined) this.weakReferences.add(name);
      address = symbolRef(name, this.module.wordMode, isDefined && linkage !== 'weak', alignment);
      this.addresses.set(symbol, address);
    }
    return address;
  }

  blockOf(label: Label): Block {
    let block = this.blocks.get(label);
    if (!block) {
      this.blocks.set(label, (block = new Block(this.module.newLabelName())));
      block.isAddressTaken = label.isAddressTaken;
    }
    return block;
  }

  dataOf({ symbol, size, isReadOnly, items }: DataDefinition): DataObject {
    const nameOf = (named: Global | Label): string =>
      'linkage' in named ? (this.addressOf(named).fields[0] as string) : this.blockOf(named).name;
    const named = items.map((item): DataItem => {
      if (item.kind === 'bytes') return item;
      return item.kind === 'address'
        ? { ...item, of: nameOf(item.of) }
        : { ...item, of: nameOf(item.of), from: nameOf(item.from) };
    });
    return { name: symbol.name, linkage: symbol.linkage, alignment: symbol.alignment, size, isReadOnly, items: named };
  }
}
