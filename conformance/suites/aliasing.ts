import { join } from 'node:path';
import { Failures } from '../cross/failures';
import { platformsAmong } from '../cross/platforms';
import { UNSCHEDULED, compile, ensureToolchains, execute } from '../cross/toolchain';
import { ensureSources } from '../gcc/sources';
import type { Options } from '../options';
import { assemblyOf, machineOf, scheduleAll } from '../schedule/reschedule';
import { Checklist } from '../support/checklist';
import type { Suite } from '../support/suite';

const FOLDER = join(__dirname, '..', 'aliasing');
/** A register that is used again would keep the two accesses in order by itself. */
const FRESH_REGISTERS = '-frename-registers';
/** Each leaves other accesses in the RTL, or says other things of them. */
const FLAG_SETS = [
  ['-O2'],
  ['-O3', '-funroll-loops'],
  ['-O2', '-fno-strict-aliasing', '-DPUNNING'],
  ['-O1', '-DPUNNING'],
  ['-O2', '-fno-tree-sra', '-fno-tree-fre', '-fno-tree-pre', '-fno-tree-loop-im', '-fno-tree-vectorize'],
  ['-O1', '-fstrict-aliasing', '-fno-tree-sra', '-fno-dse'],
];

export const aliasing: Suite<Options> = {
  name: 'aliasing',
  description: 'C whose accesses overlap in ways that a dump hides, rescheduled and run under QEMU',

  async run({ port }) {
    const platforms = platformsAmong(port);
    await ensureSources();
    await ensureToolchains();
    const list = new Checklist();
    const failures = new Failures('aliasing');
    for (const platform of platforms) {
      const machine = await machineOf(platform, platform.cpu);
      for (const [index, flags] of FLAG_SETS.entries()) {
        const text = await compile(platform, FOLDER, 'overlaps.c', [...UNSCHEDULED, FRESH_REGISTERS, ...flags]);
        const input = new Map([['overlaps', text]]);
        const expected = await execute(platform, input);
        if (expected.fault) throw new Error(`overlaps.c fails on ${platform.port} as compiled: it ${expected.fault}`);
        const output = assemblyOf(scheduleAll(input, machine, { adjustOffsets: true }));
        const { fault, stdout } = await execute(platform, output);
        const wrong = fault ?? (stdout === expected.stdout ? undefined : 'printed something else');
        list.check(
          `${platform.port} ${flags.join(' ')}`,
          !wrong,
          wrong
            ? `${wrong}; see ${failures.keepProgram(`${platform.port}-${index}`, input, output)}`
            : 'prints the same',
        );
      }
    }
    return list.outcome();
  },
};
