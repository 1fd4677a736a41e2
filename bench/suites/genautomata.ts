import { ensureDriverCompiler, gccRecognizer, runGenautomata } from '../../conformance/gcc/automata';
import { ensureGenerators, generatorPath } from '../../conformance/gcc/generators';
import { type Recognizer, prepare, withDriver } from '../../conformance/gcc/recognizer';
import { descriptionOf } from '../../conformance/gcc/sources';
import { ourRecognizer, standInArgs } from '../../conformance/gcc/stand-in';
import { runChecked } from '../../conformance/support/process';
import { inScratch } from '../../conformance/support/scratch';
import type { Suite } from '../../conformance/support/suite';
import { type Job, ensureGnuTime, measure } from '../measure';
import type { Options } from '../options';
import { geometricMean, hardware, markdownTable, median } from '../report';
import { HEAVY_PORTS } from './generate';

const MEASURES = ['generate (s)', 'C++ (MB)', 'compile (s)', 'transition (ns)'];
const MOST_SLOWDOWN = 1.5;

/** In the order of `MEASURES`. */
async function figuresOf(generator: Job, recognizer: Recognizer): Promise<number[]> {
  const { seconds, outputBytes } = await measure(() => [generator]);
  const compiling = await inScratch(async (cwd) => {
    const args = ['-O2', '-c', ...prepare(recognizer, cwd)];
    const start = performance.now();
    await runChecked('g++', args, { cwd });
    return (performance.now() - start) / 1000;
  });
  const nanoseconds = Number(await withDriver(recognizer, (drive) => drive('time'), ['-O2']));
  return [seconds, outputBytes / 1e6, compiling, nanoseconds];
}

async function timePort(port: string, runs: number): Promise<{ gcc: number; ours: number }[]> {
  const files = descriptionOf(port);
  const theirs = gccRecognizer(await runGenautomata(port, files));
  const ours = await ourRecognizer(files);
  const [gccRuns, ourRuns]: number[][][] = [[], []];
  for (let run = 1; run <= runs; run++) {
    console.error(`Timing ${port}, run ${run} of ${runs}`);
    gccRuns.push(await figuresOf({ command: generatorPath(port, 'genautomata'), args: files }, theirs));
    ourRuns.push(await figuresOf({ command: process.execPath, args: standInArgs(files) }, ours));
  }
  return MEASURES.map((_, at) => ({
    gcc: median(gccRuns.map((figures) => figures[at])),
    ours: median(ourRuns.map((figures) => figures[at])),
  }));
}

export const genautomata: Suite<Options> = {
  name: 'genautomata',
  description: "`machgen genautomata` and its C++, beside GCC's: to generate, to compile at -O2, and to walk",

  async run({ port: ports = HEAVY_PORTS, runs }) {
    await ensureGnuTime();
    await ensureDriverCompiler();
    for (const port of ports) await ensureGenerators(port);
    const rows: { gcc: number; ours: number }[][] = [];
    for (const port of ports) rows.push(await timePort(port, runs));

    const means = MEASURES.map((_, at) => geometricMean(rows.map((row) => row[at].ours / row[at].gcc)));
    const cells = rows.map((row, at) => [
      ports[at],
      ...row.map(({ gcc, ours }) => `${ours.toFixed(2)} / ${gcc.toFixed(2)}`),
    ]);
    const last = ['geometric mean', ...means.map((mean) => mean.toFixed(2))];
    console.log(`\n${markdownTable(['machgen / GCC', ...MEASURES], [...cells, last])}\n`);
    console.log(`Measured on ${hardware()}; ${runs === 1 ? 'one run' : `the median of ${runs} runs`}.`);
    const slowdown = means.at(-1)!;
    return {
      passed: slowdown <= MOST_SLOWDOWN,
      summary: `state_transition takes ${slowdown.toFixed(2)} times as long as GCC's; the bound is ${MOST_SLOWDOWN}`,
    };
  },
};
