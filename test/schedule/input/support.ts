import { loadTarget } from '../../../src/driver/load-target';
import type { Rtl, RtlField } from '../../../src/runtime/rtl';
import type { Program } from '../../../src/schedule/program';
import { SourceFile } from '../../../src/source/file';
import { Reporter } from '../../../src/source/reporter';
import type { Target } from '../../../src/target/target';

export const builtIn = async (name: string): Promise<Target> => (await loadTarget(name)).target;

export async function described(text: string): Promise<Target> {
  const { target, diagnostics } = await loadTarget('core.md', { jobs: 1, readFile: () => text });
  expect(diagnostics.map(({ message }) => message)).toEqual([]);
  return target;
}

type Reader = (file: SourceFile, target: Target, reporter: Reporter) => Program;

export function readWith(reader: Reader, text: string, target: Target, path = 'a.s') {
  const reporter = new Reporter();
  const { pieces } = reader(new SourceFile(path, text), target, reporter);
  return {
    pieces,
    insns: pieces.flatMap((piece) => (piece.kind === 'insn' ? [piece.insn] : [])),
    lines: pieces.flatMap((piece) => (piece.kind === 'insn' ? piece.insn.lines : [piece.line])),
    messages: reporter
      .finish()
      .map(({ line, column, severity, message }) => `${line}:${column}: ${severity}: ${message}`),
  };
}

/** RTL without modes or the numbers of unspecs, and with a register as `NAME:NUMBER`. */
export function show(field: RtlField): string {
  if (typeof field !== 'object') return String(field);
  if (Array.isArray(field)) return field.map(show).join(' ');
  const { code, fields, remark } = field as Rtl;
  if (code === 'reg') return `${remark ?? ''}:${show(fields[0])}`;
  if (code === 'const_int' || code === 'symbol_ref') return show(fields[0]);
  return `(${[code, ...(code === 'unspec' ? [fields[0]] : fields).map(show)].join(' ')})`;
}
