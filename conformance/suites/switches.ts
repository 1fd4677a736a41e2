import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { randomSwitches } from '../../test/support/random-switch';
import { attempt } from '../compile/attempt';
import { Failures } from '../cross/failures';
import { type Platform, platformsAmong } from '../cross/platforms';
import { compile, ensureToolchains, execute } from '../cross/toolchain';
import { type Machine, library } from '../machgen';
import type { Options } from '../options';
import { Checklist } from '../support/checklist';
import { inScratch } from '../support/scratch';
import type { Suite } from '../support/suite';

const LEVELS = ['0', '2', 's'];
const [FILES, SWITCHES_IN_FILE] = [20, 50];

async function outputOf(platform: Platform, assembly: string): Promise<string> {
  const { fault, stdout } = await execute(platform, new Map([['switches', assembly]]));
  return fault ?? stdout;
}

async function linesByGcc(platform: Platform, source: string): Promise<string[]> {
  const assembly = await inScratch((folder) => {
    writeFileSync(join(folder, 'switches.c'), source);
    return compile(platform, folder, 'switches.c', ['-O1', '-w']);
  });
  const lines = (await outputOf(platform, assembly)).trimEnd().split('\n');
  if (lines.length !== SWITCHES_IN_FILE) throw new Error(`GCC's own program failed: ${lines.at(-1)}`);
  return lines;
}

/** Under QEMU and under `run`. A failure stands in for the output. */
async function outputsByMachgen(platform: Platform, machine: Machine, source: string, level: string) {
  const ours = attempt(source, machine, 'switches.c', level);
  if (ours.kind !== 'compiled') return { QEMU: ours.reason, run: ours.reason };
  const { status, output, diagnostics } = library().run(source, machine, { path: 'switches.c', optimize: level });
  return {
    QEMU: await outputOf(platform, ours.assembly),
    run: status === 0 ? output : (diagnostics.at(-1)?.message ?? `status ${status}`),
  };
}

export const switches: Suite<Options> = {
  name: 'switches',
  description: '1,000 seeded switches at every bound and at the ends of their types: GCC, QEMU and `run` must agree',

  async run({ port, seed, every }) {
    const platforms = platformsAmong(port);
    await ensureToolchains();
    const list = new Checklist();
    const failures = new Failures('switches');
    const files = [...Array(FILES).keys()].filter((file) => file % every === 0);
    for (const platform of platforms) {
      const machine = await library().loadTarget(platform.target, {});
      const agreeing = LEVELS.map(() => 0);
      for (const file of files) {
        const source = randomSwitches(seed * FILES + file, SWITCHES_IN_FILE);
        const expected = await linesByGcc(platform, source);
        for (const [place, level] of LEVELS.entries()) {
          const outputs = Object.entries(await outputsByMachgen(platform, machine, source, level));
          const wrong = new Set<string>();
          for (const [runner, output] of outputs) {
            const lines = output.split('\n');
            const first = expected.findIndex((line, index) => line !== lines[index]);
            if (first < 0) continue;
            expected.forEach((line, index) => line === lines[index] || wrong.add(line));
            const where = `${failures.keep(`${file}.c`, source)}, ${platform.target} -O${level}, ${runner}`;
            console.log(`${where}: '${lines[first]}' for '${expected[first]}'`);
          }
          agreeing[place] += expected.length - wrong.size;
        }
      }
      const total = files.length * SWITCHES_IN_FILE;
      LEVELS.forEach((level, place) =>
        list.check(`${platform.target} -O${level}`, agreeing[place] === total, `${agreeing[place]} of ${total} agree`),
      );
    }
    return list.outcome();
  },
};
