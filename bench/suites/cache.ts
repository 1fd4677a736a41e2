import { join } from 'node:path';
import { EDITS, type Files } from '../../conformance/cache/edits';
import { copyOfPort } from '../../conformance/cache/ports';
import { filesIn, writeFiles } from '../../conformance/cache/series';
import { startWatching } from '../../conformance/cache/watcher';
import { ensureSources } from '../../conformance/gcc/sources';
import { commandArgs } from '../../conformance/machgen';
import { runChecked } from '../../conformance/support/process';
import { inScratch } from '../../conformance/support/scratch';
import type { Suite } from '../../conformance/support/suite';
import { Dice } from '../../test/support/dice';
import type { Options } from '../options';
import { hardware, markdownTable, median } from '../report';

const PORTS = ['aarch64', 'i386'];

/** With the share of the cold time that each must stay under. */
const CASES = [
  { name: 'unchanged', title: 'unchanged rerun', most: 1 / 10 },
  { name: 'latency', title: 'a latency, watched', most: 1 / 4 },
  { name: 'units', title: 'units, watched', most: 1 / 4 },
] as const;

type Times = Record<'cold' | (typeof CASES)[number]['name'], number[]>;

async function secondsOf(work: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await work();
  return (performance.now() - start) / 1000;
}

const changedFiles = (before: Files, after: Files): Files =>
  new Map([...after].filter(([path, text]) => text !== before.get(path)));

async function timePort(port: string, runs: number, scratch: string): Promise<Times> {
  const { files: original, roots } = await copyOfPort(port);
  writeFiles(scratch, original);
  const cache = join(scratch, 'cache');
  const argsFor = (output: string) => ['generate', ...roots, '-o', output];
  const generate = (output: string, ...flags: string[]) =>
    runChecked(process.execPath, commandArgs([...argsFor(output), ...flags]), {
      cwd: scratch,
      env: { MACHGEN_CACHE_DIR: cache },
    });

  const times: Times = { cold: [], unchanged: [], latency: [], units: [] };
  await generate('out');
  for (let run = 0; run < runs; run++) {
    times.cold.push(await secondsOf(() => generate(`cold-${run}`, '--no-cache')));
    times.unchanged.push(await secondsOf(() => generate('out')));
  }

  const watcher = startWatching(argsFor('out'), scratch, cache);
  try {
    await watcher.nextRun();
    const dice = new Dice(1);
    let files = original;
    for (let run = 0; run < runs; run++) {
      for (const edit of ['latency', 'units'] as const) {
        const saved = changedFiles(files, (files = EDITS[edit](files, dice)));
        times[edit].push(await secondsOf(() => (writeFiles(scratch, saved), watcher.nextRun())));
      }
    }
  } finally {
    await watcher.stop();
  }

  await generate('cold', '--no-cache');
  if (changedFiles(filesIn(join(scratch, 'out')), filesIn(join(scratch, 'cold'))).size > 0)
    throw new Error(`the watched modules of ${port} are not those of a cold run`);
  return times;
}

export const cache: Suite<Options> = {
  name: 'cache',
  description: 'an unchanged rerun of `generate`, and an edit of one reservation under --watch, beside a cold run',

  async run({ port: ports = PORTS, runs }) {
    await ensureSources();
    const rows: string[][] = [];
    const missed: string[] = [];
    for (const port of ports) {
      console.error(`Timing ${port}`);
      const times = await inScratch((scratch) => timePort(port, runs, scratch));
      const cold = median(times.cold);
      const cells = CASES.map(({ name, title, most }) => {
        const seconds = median(times[name]);
        if (seconds >= most * cold) missed.push(`${port}, ${title}: not under ${100 * most}%`);
        return `${seconds.toFixed(2)} s (${((100 * seconds) / cold).toFixed(1)}%)`;
      });
      rows.push([port, `${cold.toFixed(2)} s`, ...cells]);
    }
    console.log(`\n${markdownTable(['port', 'cold', ...CASES.map(({ title }) => title)], rows)}\n`);
    console.log(`Measured on ${hardware()}.`);
    console.log(`Times are wall times, ${runs === 1 ? 'of one run' : `the median of ${runs} runs`}.`);
    return {
      passed: missed.length === 0,
      summary: missed.join('; ') || 'reruns under 10% of a cold run, edits under 25%',
    };
  },
};
