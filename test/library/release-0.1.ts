// A program for release 0.1, which leans on all that its types allowed. It must keep compiling, so never edit it.
import { check, formatDiagnostic, generate, loadTarget, schedule } from './types';
import type { Diagnostic, Generated, Machine, Message, Options } from './types';
import type { ScheduleOptions, Scheduled, TargetOptions } from './types';

const options: Required<Pick<Options, 'includeDirs' | 'jobs' | 'readFile'>> = {
  includeDirs: ['common'] as const,
  jobs: 1,
  readFile: (path) => (path === 'a.md' ? '' : path === 'b.md' ? new Uint8Array() : undefined),
};
const message: Message = { message: 'm', file: 'f', line: 1, column: 1, length: 1, sourceLine: 's' };
const diagnostic: Diagnostic = { ...message, severity: 'warning', name: 'n', notes: [message] };
const labelOf = ({ severity }: Diagnostic): string => ({ error: 'E', warning: 'W' })[severity];

const target: TargetOptions = {
  ...options,
  cpu: 'little',
  defines: { TARGET_X: '1' },
  hooks: {
    functions: {
      f: (value) => {
        if (typeof value !== 'object') return value;
        if ('fields' in value) return value.code === value.mode || value.flags === value.remark;
        return 'operands' in value ? value.code + value.alternative : value[0];
      },
    },
    guards: { g: ({ pattern, reservation }, { recognized }) => recognized && pattern.fields.length === reservation },
  },
};
const strategy: ScheduleOptions = { path: 'a.s', keepOrder: false, budget: 0, modulo: true, adjustOffsets: true };

type Block = Scheduled['functions'][number]['blocks'][number];
const block: Block = {
  label: null,
  cycles: 1,
  cyclesBefore: 1,
  optimal: true,
  method: 'list',
  insns: [{ uid: 1, text: 't', cycle: 0, reservation: null, units: null }],
  modulo: {
    interval: 1,
    boundBy: 'resource',
    resourceBound: 1,
    recurrenceBound: 1,
    stages: 1,
    copies: 1,
    kernel: [[{ uid: 1, stage: 0 }]],
  },
};
const rankOf = ({ method, modulo }: Block): number =>
  ({ 'given order': 0, list: 1, 'branch and bound': 2 })[method] +
  { resource: 0, recurrence: 1 }[modulo?.boundBy ?? 'resource'];

export async function main(): Promise<string[]> {
  const generated: Generated[] = [await generate(['a.md'], options), { files: new Map(), diagnostics: [diagnostic] }];
  const checked: Diagnostic[] = await check(['a.md'], options);
  const machines: Machine[] = [await loadTarget('vliw', target), await loadTarget('rv64'), { name: 'other' }];
  const scheduled: Scheduled[] = [
    schedule('', machines[0], strategy),
    schedule(new Uint8Array(), machines[1]),
    { functions: [{ name: 'f', blocks: [block] }], assembly: '', diagnostics: [] },
  ];
  return [
    ...generated.flatMap(({ files, diagnostics }) => [...files.values(), ...diagnostics.map(labelOf)]),
    ...checked.map(formatDiagnostic),
    ...scheduled.map(({ assembly, functions }) => assembly + functions[0].name + rankOf(functions[0].blocks[0])),
  ];
}
