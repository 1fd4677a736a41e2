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
import { counting, excessOf, readSteps, type Steps } from '../growth/steps';
import { ensureGnuTime } from '../measure';
import type { Options } from '../options';
import { hardware, markdownTable } from '../report';

const FACTOR = 10;
/** Steps may grow by this times what their job does. That covers n log n from a size of 10 on. */
const ALLOWANCE = 2;
/** The share of the steps that may lie beyond that. */
const MOST_EXCESS = 0.05;
/** For work within V8's own functions, which has no steps. Both times hold the start, so linear work gives half of this. */
const MOST_TIME_RATIO = 8;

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

interface Cost {
  /** Of the processor, with threads and children. */
  readonly seconds: number;
  readonly steps: Steps;
}

function costOf(dimension: Dimension, size: number, args: readonly string[]): Promise<Cost> {
  return inScratch(async (folder) => {
    for (const [name, text] of Object.entries(dimension.files(size))) writeFileSync(join(folder, name), text);
    const [report, counts] = [join(folder, 'seconds'), join(folder, 'counts')];
    const timing = ['--quiet', '--format=%U %S', `--output=${report}`, ...counting(counts)];
    if (args[0] === 'lsp') await edit(join(folder, args[1]), ['time', ...timing]);
    else {
      const { status, stderr } = await run('time', [...timing, process.execPath, ...commandArgs(args)], {
        cwd: folder,
      });
      if (status !== (args[0] === 'diff' ? 1 : 0) || stderr.includes('error: '))
        throw new Error(`${args.join(' ')} failed at ${size} ${dimension.name}:\n${stderr.slice(0, 1000)}`);
    }
    const [user, system] = readFileSync(report, 'utf8').split(' ').map(Number);
    return { seconds: user + system, steps: readSteps(counts) };
  });
}

const percent = (share: number): string => `${(100 * share).toFixed(0)}%`;

/** Gives the cell of the table, and adds each bar that is missed to `faults`. */
async function measure(dimension: Dimension, command: string, faults: string[]): Promise<string> {
  const small = await costOf(dimension, dimension.usual, dimension.commands[command]);
  const large = await costOf(dimension, FACTOR * dimension.usual, dimension.commands[command]);
  const power = dimension.powers?.[command] ?? 1;
  const { share, culprit } = excessOf(small.steps, large.steps, ALLOWANCE * FACTOR ** power);
  const ratio = large.seconds / small.seconds;
  const name = `${command} on ${dimension.name}`;
  if (share > MOST_EXCESS) faults.push(`${name} has an excess of ${percent(share)}, most in ${culprit}`);
  if (ratio > MOST_TIME_RATIO) faults.push(`${name} takes ${ratio.toFixed(1)} times as long`);
  return `${large.seconds.toFixed(1)} s, ${ratio.toFixed(1)}×, ${percent(share)}${power > 1 ? ` (n^${power})` : ''}`;
}

export const growth: Suite<Options> = {
  name: 'growth',
  description: 'each command on a usual input and on ten times that, in each dimension that can grow',

  async run({ only }) {
    await ensureGnuTime();
    const faults: string[] = [];
    let cells = 0;
    for (const [title, all] of Object.entries(GROUPS)) {
      const dimensions = all.filter(({ name }) => only?.test(name) ?? true);
      if (dimensions.length === 0) continue;
      const commands = Object.keys(dimensions[0].commands);
      const rows: string[][] = [];
      for (const dimension of dimensions) {
        console.error(`Measuring ${dimension.name}`);
        const row = [dimension.name, String(dimension.usual)];
        for (const command of commands) row.push(await measure(dimension, command, faults));
        rows.push(row);
      }
      cells += rows.length * commands.length;
      console.log(`\n${markdownTable([title, 'usual', ...commands], rows)}\n`);
    }
    if (cells === 0) throw new Error('--only names no row of growth');
    console.log(`Measured on ${hardware()}.`);
    console.log(
      `Each cell is the processor time at ${FACTOR} times the usual size, its ratio to the usual, and the excess of steps.`,
    );
    const bars = `the bars are an excess of ${percent(MOST_EXCESS)} and a ratio of ${MOST_TIME_RATIO}`;
    return { passed: faults.length === 0, summary: [`${cells} cells`, ...faults, bars].join('; ') };
  },
};
