import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { commandArgs } from '../../conformance/machgen';
import { Editor } from '../../conformance/support/editor';
import { run } from '../../conformance/support/process';
import { inScratch } from '../../conformance/support/scratch';
import type { Suite } from '../../conformance/support/suite';
import { ASSEMBLY } from '../growth/assembly';
import { DESCRIPTIONS, LAST_FORM } from '../growth/descriptions';
import type { Dimension } from '../growth/dimension';
import { PROGRAMS } from '../growth/programs';
import { ensureGnuTime } from '../measure';
import type { Options } from '../options';
import { hardware, markdownTable } from '../report';

const FACTOR = 10;
/** Start-up and warming up are in both times, so work that is linear gives half of this. */
const MOST_GROWTH = 8;

const GROUPS = { description: DESCRIPTIONS, assembly: ASSEMBLY, C: PROGRAMS };

async function edit(path: string, launcher: readonly string[]): Promise<void> {
  const editor = await Editor.start([], {}, launcher);
  try {
    await editor.open(path);
    await editor.diagnostics(path, (all) => all.some(({ code }) => code === 'undefined-predicate'));
    await editor.ask('documentSymbol', path, LAST_FORM);
    await editor.references(path, '"ty‸pe"');
    await editor.completions(path, '"undefined‸_operand"');
  } finally {
    await editor.stop();
  }
}

/** The processor time of a command, with its threads and children. */
function secondsOf(dimension: Dimension, size: number, args: readonly string[]): Promise<number> {
  return inScratch(async (folder) => {
    for (const [name, text] of Object.entries(dimension.files(size))) writeFileSync(join(folder, name), text);
    const report = join(folder, 'seconds');
    const timing = ['--quiet', '--format=%U %S', `--output=${report}`];
    if (args[0] === 'lsp') await edit(join(folder, args[1]), ['time', ...timing]);
    else {
      const { status, stderr } = await run('time', [...timing, process.execPath, ...commandArgs(args)], {
        cwd: folder,
      });
      if (status !== (args[0] === 'diff' ? 1 : 0) || stderr.includes('error: '))
        throw new Error(`${args.join(' ')} failed at ${size} ${dimension.name}:\n${stderr.slice(0, 1000)}`);
    }
    const [user, system] = readFileSync(report, 'utf8').split(' ').map(Number);
    return user + system;
  });
}

export const growth: Suite<Options> = {
  name: 'growth',
  description: 'each command on a usual input and on ten times that, in each dimension that can grow',

  async run() {
    await ensureGnuTime();
    const ratios: { name: string; ratio: number }[] = [];
    for (const [title, dimensions] of Object.entries(GROUPS)) {
      const rows: string[][] = [];
      for (const dimension of dimensions) {
        console.error(`Timing ${dimension.name}`);
        const row = [dimension.name, String(dimension.usual)];
        for (const [command, args] of Object.entries(dimension.commands)) {
          const small = await secondsOf(dimension, dimension.usual, args);
          const large = await secondsOf(dimension, FACTOR * dimension.usual, args);
          ratios.push({ name: `${command} on ${dimension.name}`, ratio: large / small });
          row.push(`${large.toFixed(1)} s, ${(large / small).toFixed(1)}×`);
        }
        rows.push(row);
      }
      console.log(`\n${markdownTable([title, 'usual', ...Object.keys(dimensions[0].commands)], rows)}\n`);
    }
    console.log(`Measured on ${hardware()}.`);
    console.log(
      `Each cell is the processor time of one run at ${FACTOR} times the usual size, and its ratio to the usual.`,
    );

    const { name, ratio } = ratios.reduce((worst, one) => (one.ratio > worst.ratio ? one : worst));
    return {
      passed: ratio <= MOST_GROWTH,
      summary: `the greatest of ${ratios.length} ratios is ${ratio.toFixed(1)}, for ${name}; the bar is ${MOST_GROWTH}`,
    };
  },
};
