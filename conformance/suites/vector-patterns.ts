// No C reaches every pattern, so this suite writes the vectorizer's trees itself, below the public interface.
import { printProgram } from '../../src/backend/output/assembly';
import { simulate } from '../../src/simulate/simulate';
import { loadMachine } from '../../test/support/machine';
import { recordsProgram } from '../../test/support/records-program';
import { patternProgram } from '../../test/support/vector-patterns';
import { AARCH64 } from '../cross/platforms';
import { ensureToolchains, execute } from '../cross/toolchain';
import { library } from '../machgen';
import type { Options } from '../options';
import { Checklist } from '../support/checklist';
import type { Suite } from '../support/suite';

const some = (lines: string): string => [...new Set(lines.trim().split('\n'))].slice(0, 8).join(', ');

export const vectorPatterns: Suite<Options> = {
  name: 'vector-patterns',
  description: 'each vector pattern of aarch64 gives what scalar C does, under QEMU and in the simulator',

  async run() {
    await ensureToolchains();
    const list = new Checklist();
    const machine = await loadMachine(AARCH64.target);
    const target = await library().loadTarget(AARCH64.target, {});
    for (const level of ['0', '2'] as const) {
      const { program, names } = patternProgram(machine, level);
      const assembly = printProgram(machine, program);
      const { fault, stdout } = await execute(AARCH64, new Map([['patterns.s', assembly]]));
      list.check(`QEMU at -O${level}`, !fault, fault ? `${fault}: ${some(stdout)}` : `${names.size} patterns`);

      let output = '';
      const write = (_: string, bytes: Uint8Array): void => void (output += Buffer.from(bytes).toString());
      const { status, fault: trap } = simulate(program, machine, { stepLimit: 1e8, arguments: ['patterns'], write });
      list.check(`simulator at -O${level}`, status === 0, trap?.message ?? (some(output) || `${names.size} patterns`));

      const { diagnostics } = library().schedule(assembly, target, { keepOrder: true });
      const refused = diagnostics.filter(({ severity }) => severity === 'error').map(({ message }) => message);
      list.check(`reading back -O${level}`, refused.length === 0, some(refused.join('\n')) || 'every line is read');
    }

    const wrong: string[] = [];
    for (const type of ['char', 'short', 'float', 'double']) {
      for (const count of [2, 3, 4]) {
        const options = { optimize: '3' };
        const { assembly } = library().compile(recordsProgram(type, count), target, options);
        const isJoined = assembly.includes(`ld${count}`) && assembly.includes(`st${count}`);
        const { fault } = await execute(AARCH64, new Map([['records.s', assembly]]));
        const isRead = library().schedule(assembly, target, { keepOrder: true }).diagnostics.length === 0;
        const { status } = library().run(recordsProgram(type, count), target, options);
        if (!isJoined || fault || !isRead || status !== 0) wrong.push(`${count} of ${type}`);
      }
    }
    list.check('records', wrong.length === 0, wrong.join(', ') || 'of 2 to 4 fields, in each width');
    return list.outcome();
  },
};
