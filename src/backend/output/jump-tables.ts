// Jump tables as data.
import { contains } from '../../rtl/query';
import type { Rtl } from '../../runtime/rtl';
import type { RtlFunction } from '../ir/function';
import type { JumpTable } from '../ir/insn';
import type { DataItem, DataObject } from '../ir/program';
import type { Machine } from '../machine/machine';

const RELATIVE_ENTRY_SIZE = 4;

/** Those that some insn names. That of a computed goto only lists where it may go. */
export function jumpTablesOf({ hooks, wordSize }: Machine, { blocks }: RtlFunction): DataObject[] {
  const unnamed = new Map<Rtl, JumpTable>();
  for (const { insns } of blocks) {
    const last = insns.at(-1);
    if (last?.kind === 'dispatch') unnamed.set(last.notes.table!.label, last.notes.table!);
  }
  const named: JumpTable[] = [];
  const note = (part: Rtl): boolean => {
    const table = part.code === 'code_label' ? unnamed.get(part) : undefined;
    if (table && unnamed.delete(part)) named.push(table);
    return false;
  };
  for (const { insns } of blocks) if (unnamed.size > 0) for (const { pattern } of insns) contains(pattern, note);

  const isRelative = hooks.switches.tableEntries === 'relative';
  const size = isRelative ? RELATIVE_ENTRY_SIZE : wordSize;
  return named.map(({ label, entries }) => {
    const name = label.fields[0] as string;
    const items = entries.map(({ name: of }, index): DataItem =>
      isRelative
        ? { kind: 'difference', offset: index * size, size, of, from: name }
        : { kind: 'address', offset: index * size, of, addend: 0n },
    );
    return { name, linkage: 'internal', size: entries.length * size, alignment: size, isReadOnly: true, items };
  });
}
