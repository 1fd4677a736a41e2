// A function's RTL as text, for `--dump`.
import { registerOf } from '../../rtl/query';
import { isRtlVector } from '../../runtime/match';
import type { Rtl, RtlField } from '../../runtime/rtl';
import type { CompiledFunction } from '../ir/program';
import { NO_CODE, type Insn } from '../ir/insn';
import { FRAME_BASES, isPseudo } from '../ir/values';
import type { Machine } from '../machine/machine';

const BASE_NAMES = new Map<number, string>(Object.entries(FRAME_BASES).map(([name, number]) => [number, name]));

export function formatRtl(machine: Machine, value: Rtl): string {
  const formatField = (field: RtlField): string => {
    if (isRtlVector(field)) return `[${field.map(formatField).join(' ')}]`;
    return typeof field === 'object'
      ? formatRtl(machine, field)
      : typeof field === 'string'
        ? JSON.stringify(field)
        : String(field);
  };
  const { code, mode, flags, fields } = value;
  if (code === 'code_label') return fields[0] as string;
  const isNamed = code === 'reg' && !isPseudo(value);
  const parts = isNamed
    ? [BASE_NAMES.get(registerOf(value)) ?? machine.registers.nameOf(registerOf(value))]
    : fields.map(formatField);
  return `(${[`${code}${flags ? `/${flags}` : ''}${mode === 'VOID' ? '' : `:${mode}`}`, ...parts].join(' ')})`;
}

export function formatFunction(machine: Machine, { name, blocks }: Pick<CompiledFunction, 'name' | 'blocks'>): string {
  const nameOf = ({ code, kind }: Insn): string => (code === NO_CODE ? kind : machine.target.insns[code].name);
  const lines = blocks.flatMap(({ name: label, insns, next }, index) => [
    `${label}:`,
    ...insns.map((insn) => `  ${formatRtl(machine, insn.pattern)} ; ${nameOf(insn)}`),
    ...(next && next !== blocks[index + 1] ? [`  ; goes on at ${next.name}`] : []),
  ]);
  return `;; ${name}\n${lines.join('\n')}\n\n`;
}
