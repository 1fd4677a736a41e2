// Reads .cfi directives as the assembler does, giving the row of the unwind table at each instruction.
import { forEachLine, isInstruction, labelOf, withoutComment } from '../schedule/assembly-lines';

/** Registers have their DWARF numbers. */
export interface Row {
  /** The canonical frame address, which is the stack pointer at entry, is this register plus `offset`. */
  base: number;
  offset: number;
  /** Where registers are saved, relative to the frame address. The others must hold their values from entry. */
  saved: ReadonlyMap<number, number>;
}

export interface Procedure {
  name: string;
  instructions: { text: string; row: Row }[];
  /** The index of the instruction after each label. */
  labels: Map<string, number>;
}

function applied(row: Row, directive: string, [first, second]: number[], remembered: Row[]): Row {
  switch (directive) {
    case 'def_cfa':
      return { ...row, base: first, offset: second };
    case 'def_cfa_register':
      return { ...row, base: first };
    case 'def_cfa_offset':
      return { ...row, offset: first };
    case 'offset':
      return { ...row, saved: new Map([...row.saved, [first, second]]) };
    case 'restore':
      return { ...row, saved: new Map([...row.saved].filter(([register]) => register !== first)) };
    case 'remember_state':
      remembered.push(row);
      return row;
    case 'restore_state': {
      const restored = remembered.pop();
      if (!restored) throw new Error('.cfi_restore_state has nothing to restore');
      return restored;
    }
    case 'personality':
    case 'lsda':
      return row;
    default:
      throw new Error(`the audit of unwind tables does not know .cfi_${directive}`);
  }
}

export function proceduresOf(assembly: string, stackPointer: number): Procedure[] {
  const procedures: Procedure[] = [];
  const atEntry: Row = { base: stackPointer, offset: 0, saved: new Map() };
  let open: { procedure: Procedure; row: Row; remembered: Row[] } | undefined;

  forEachLine(assembly, (line, name) => {
    const text = withoutComment(line);
    const [, directive, operands] = /^\.cfi_(\w+)(.*)/.exec(text) ?? [];
    if (directive === 'startproc') {
      open = { procedure: { name, instructions: [], labels: new Map() }, row: atEntry, remembered: [] };
      procedures.push(open.procedure);
      return;
    }
    if (directive === 'endproc') open = undefined;
    if (!open) return;
    const { instructions, labels } = open.procedure;
    const label = labelOf(text);
    if (directive) open.row = applied(open.row, directive, operands.split(',').map(Number), open.remembered);
    else if (label) labels.set(label, instructions.length);
    else if (isInstruction(text)) instructions.push({ text, row: open.row });
  });
  return procedures;
}
