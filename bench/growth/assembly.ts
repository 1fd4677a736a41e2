// Assembly that grows. The suite `schedule` has the shapes of one long block.
import { repeated, type Dimension } from './dimension';

const SCHEDULE = ['schedule', 'code.s', '--target', 'rv64'];
const COMMANDS = {
  schedule: [...SCHEDULE, '-o', 'new.s'],
  '--html --json': [...SCHEDULE, '--html', 'page.html', '--json'],
};

const body = (id: number): string =>
  `\tld t0, ${8 * (id % 200)}(a0)\n\tmul t0, t0, t1\n\tsd t0, ${8 * (id % 200)}(a1)\n\taddi a2, a2, -1`;

const dimension = (name: string, usual: number, text: (size: number) => string): Dimension => ({
  name,
  usual,
  files: (size) => ({ 'code.s': `${text(size)}\n` }),
  commands: COMMANDS,
});

export const ASSEMBLY: readonly Dimension[] = [
  dimension('functions', 300, (size) => repeated(size, (id) => `\t.globl f${id}\nf${id}:\n${body(id)}\n\tret`)),
  dimension('blocks', 300, (size) => `f:\n${repeated(size, (id) => `1:\n${body(id)}\n\tbnez a2, 1b`)}`),
  dimension('insns of a block, in fours', 200, (size) => `f:\n${repeated(size, body)}`),
];
