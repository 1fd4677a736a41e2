import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { markdownTable } from '../../bench/report';
import { attempt } from '../compile/attempt';
import { AARCH64 } from '../cross/platforms';
import { compilerOf, ensureToolchains } from '../cross/toolchain';
import { library } from '../machgen';
import type { Options } from '../options';
import { Checklist } from '../support/checklist';
import { runChecked } from '../support/process';
import type { Suite } from '../support/suite';
import { countInstructions } from '../switch/count';

const FOLDER = join(__dirname, '../kernels');
const MAX_SHARE_OF_SCALAR = 0.4;
const MAX_RATIO_TO_GCC = 1.5;

export const kernels: Suite<Options> = {
  name: 'kernels',
  description: 'instructions executed by loop kernels at -O3, beside our -O2 and GCC at -O3',

  async run() {
    await ensureToolchains();
    const [source, driver] = ['kernels.c', 'driver.c'].map((name) => readFileSync(join(FOLDER, name), 'utf8'));
    const names = [...source.matchAll(/^\w+ (\w+)\(/gm)].map(([, name]) => name);
    const machine = await library().loadTarget(AARCH64.target, {});
    function compiledAt(level: string): string {
      const compiled = attempt(source, machine, 'kernels.c', level);
      if (compiled.kind !== 'compiled') throw new Error(compiled.reason);
      return compiled.assembly;
    }
    const byGcc = await runChecked(compilerOf(AARCH64), ['-O3', '-S', 'kernels.c', '-o', '-'], { cwd: FOLDER });
    const scalar = await countInstructions(AARCH64, compiledAt('2'), driver, names);
    const ours = await countInstructions(AARCH64, compiledAt('3'), driver, names);
    const theirs = await countInstructions(AARCH64, byGcc.stdout, driver, names);

    const list = new Checklist();
    const isSame = scalar.output === theirs.output && ours.output === theirs.output;
    list.check('results', isSame, isSame ? "GCC's checksums" : `${ours.output}${scalar.output}for ${theirs.output}`);
    const rows = names.map((name) => {
      const counts = [scalar, ours, theirs].map((run) => run.counts.get(name));
      const [share, ratio] = [counts[1] / counts[0], counts[1] / counts[2]];
      const figures = [`${(100 * share).toFixed(0)}%`, ratio.toFixed(2)];
      const isMet = share <= MAX_SHARE_OF_SCALAR && ratio <= MAX_RATIO_TO_GCC;
      list.check(name, isMet, `${figures[0]} of -O2, ${figures[1]} times GCC`);
      return [name, ...counts.map((count) => count.toLocaleString('en-US')), ...figures];
    });
    console.log(`\n${markdownTable(['kernel', '`-O2`', '`-O3`', 'GCC `-O3`', 'of `-O2`', 'to GCC'], rows)}\n`);
    return list.outcome();
  },
};
