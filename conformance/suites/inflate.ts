import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { attempt } from '../compile/attempt';
import { Failures } from '../cross/failures';
import { type Platform, platformsAmong } from '../cross/platforms';
import { compilerOf, execute } from '../cross/toolchain';
import { library } from '../machgen';
import type { Options } from '../options';
import { FILES, ZLIB_DIR, ZLIB_FLAGS, zlibSamples } from '../schedule/zlib-samples';
import { Checklist } from '../support/checklist';
import { runChecked } from '../support/process';
import type { Suite } from '../support/suite';

const LEVELS = ['0', '2', 's'];
const REQUIRED = ['inflate', 'inffast', 'inftrees', 'adler32'];

/** The required files go through machgen's own call of the preprocessor. Some of the others need flags for it. */
async function sourceOf(platform: Platform, file: string): Promise<string> {
  if (REQUIRED.includes(file)) return readFileSync(join(ZLIB_DIR, `${file}.c`), 'utf8');
  return (await runChecked(compilerOf(platform), ['-E', ...ZLIB_FLAGS, `${file}.c`], { cwd: ZLIB_DIR })).stdout;
}

async function checkPlatform(platform: Platform, list: Checklist, failures: Failures): Promise<void> {
  const { target } = platform;
  const { plain: byGcc } = await zlibSamples(platform);
  const expected = await execute(platform, byGcc);
  if (expected.fault) throw new Error(`zlib's self-test fails on ${target} without machgen: it ${expected.fault}`);
  const machine = await library().loadTarget(target, {});
  const sources = new Map<string, string>();
  for (const file of FILES) sources.set(file, await sourceOf(platform, file));

  async function selfTest(name: string, ours: ReadonlyMap<string, string>, detail: string): Promise<void> {
    const { fault, stdout } = await execute(platform, new Map([...byGcc, ...ours]));
    const wrong = fault ?? (stdout === expected.stdout ? undefined : 'printed something else');
    const kept = () => failures.keepProgram(name.replaceAll(' ', '_'), new Map(), ours);
    list.check(name, !wrong, wrong ? `${wrong}; see ${kept()}` : `passes with ${detail}`);
  }

  for (const level of LEVELS) {
    const name = `${target} -O${level}`;
    const ours = new Map<string, string>();
    const refused: string[] = [];
    for (const [file, source] of sources) {
      const result = attempt(source, machine, join(ZLIB_DIR, `${file}.c`), level);
      if (result.kind === 'compiled') ours.set(basename(file), result.assembly);
      else if (result.kind === 'refused' && !REQUIRED.includes(file)) refused.push(`${result.place}: ${result.reason}`);
      else list.check(`${name} ${file}.c`, false, result.reason);
    }
    const required = new Map([...ours].filter(([file]) => REQUIRED.includes(file)));
    await selfTest(`${name} inflate`, required, `${[...required.keys()].join(', ')} from machgen`);
    await selfTest(`${name} all`, ours, [`${ours.size} of ${FILES.length} files from machgen`, ...refused].join('; '));
  }
}

export const inflate: Suite<Options> = {
  name: 'inflate',
  description: "zlib's self-test, with its inflater and then all that machgen accepts compiled by machgen",

  async run({ port }) {
    const list = new Checklist();
    const failures = new Failures('inflate');
    for (const platform of platformsAmong(port)) await checkPlatform(platform, list, failures);
    return list.outcome();
  },
};
