// Jump tables, through `casesi` or else `tablejump`.
import { rtl } from '../../../rtl/make';
import type { Rtl } from '../../../runtime/rtl';
import { isInsn, type Emitter, type Link } from '../../emit/emitter';
import { binary, extend, resize } from '../../emit/operations';
import type { Block, JumpTable } from '../../ir/insn';
import { constant } from '../../ir/values';
import { elementAt } from './elements';

/** Where the values outside a table go. */
interface Outside {
  readonly target: Block;
  readonly probability: number;
}

export const newTable = ({ func }: Emitter, entries: readonly Block[]): JumpTable => ({
  label: rtl('code_label', 'VOID', func.module.newLabelName()),
  entries: [...entries],
});

/** `index` is in `SI`. Without `outside` it is known to be in range, and the pattern's own check is left out. */
export function tryCasesi(emitter: Emitter, table: JumpTable, index: Rtl, low: bigint, outside?: Outside): boolean {
  const { label, entries } = table;
  const operands = [
    index,
    constant(low, 'SI'),
    constant(entries.length - 1),
    label,
    (outside?.target ?? entries[0]).label,
  ];
  const links = emitter.sequence(() => emitter.tryNamed('casesi', operands));
  if (links.at(-1)?.kind !== 'dispatch') return false;
  const annotated = (link: Link): Link[] => {
    if (!isInsn(link)) return [link];
    if (link.kind === 'dispatch') return [{ ...link, notes: { ...link.notes, table } }];
    if (link.kind !== 'branch') return [link];
    return outside ? [{ ...link, notes: { ...link.notes, probability: outside.probability } }] : [];
  };
  emitter.append(links.flatMap(annotated));
  return true;
}

function tryTablejump(emitter: Emitter, table: JumpTable, offset: Rtl): boolean {
  const { wordMode, hooks } = emitter.machine;
  if (emitter.machine.codeOf('tablejump') === undefined) return false;
  const isDone = emitter.attempt(() => {
    const base = emitter.copy(rtl('label_ref', wordMode, table.label), wordMode);
    const isRelative = hooks.switches.tableEntries === 'relative';
    const entry = elementAt(emitter, base, offset, isRelative ? 'SI' : wordMode);
    const loaded = emitter.force(extend(emitter, 'sign_extend', entry, entry.mode, wordMode), wordMode);
    const address = isRelative ? binary(emitter, 'plus', wordMode, loaded, base) : loaded;
    return emitter.tryNamed('tablejump', [address, table.label], { table });
  });
  return isDone ?? false;
}

/** The offset is known to be in range. */
export function emitTable(emitter: Emitter, entries: readonly Block[], offset: Rtl): void {
  const table = newTable(emitter, entries);
  if (tryCasesi(emitter, table, resize(emitter, offset, offset.mode, 'SI'), 0n)) return;
  if (!tryTablejump(emitter, table, offset))
    throw emitter.lacks("a pattern 'casesi' or 'tablejump' that takes this table");
}
