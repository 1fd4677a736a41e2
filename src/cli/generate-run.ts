import { basename, join } from 'node:path';
import { Inputs } from '../cache/inputs';
import type { Generation } from '../driver/generate';
import { regenerate } from '../driver/regenerate';
import type { Summary } from '../driver/summary';
import { dependencyRule } from '../emit/depfile';
import { applyChanges, findChanges, removeDeadDrafts, type Change } from '../emit/folder';
import { isSigned } from '../emit/signature';
import { count } from '../source/wording';
import { STATUS, printDiagnostics, printFileError, readingOptions, type ReadingFlags } from './common';
import { ProgressDisplay } from './progress';
import { formatStats, formatTimes } from './stats';
import type { Outcome } from './watch';
import { isSameFile, touchingOutput } from './write';

export interface GenerateFlags extends ReadingFlags {
  readonly output: string;
  readonly check?: boolean;
  readonly depfile?: string;
  readonly stats?: boolean;
  readonly watch?: boolean;
}

export async function runGenerate(paths: readonly string[], flags: GenerateFlags): Promise<void> {
  const run = (inputs: Inputs): Promise<Outcome> => runOnce(paths, flags, inputs);
  if (flags.watch) await (await import('./watch.js')).watch(run);
  else process.exitCode = (await run(new Inputs())).status;
}

async function runOnce(paths: readonly string[], flags: GenerateFlags, inputs: Inputs): Promise<Outcome> {
  const started = flags.watch ? performance.now() : 0;
  const progress = new ProgressDisplay(process.stderr, () => performance.now() - started);
  const generation = await regenerate(paths, readingOptions(flags), inputs, progress.update);
  progress.clear();
  const { diagnostics, summary, options } = generation;
  printDiagnostics(diagnostics);
  if (!summary) return { status: STATUS.fault, summary: 'failed; nothing written' };

  printStats(summary, options.has('stats'), flags);
  if (options.has('time')) process.stderr.write(formatTimes(summary, performance.now() - started));
  return flags.check ? compare(generation, flags) : write(generation, flags);
}

function printStats(summary: Summary, isAskedByDescription: boolean, { stats, check }: GenerateFlags): void {
  // Under --check, standard output is the diff alone.
  if (stats && !check) process.stdout.write(formatStats(summary));
  else if (stats || isAskedByDescription) process.stderr.write(formatStats(summary));
}

const namesOf = (changes: readonly Change[]): string => changes.map(({ path }) => basename(path)).join(', ');

async function compare({ modules }: Generation, { output }: GenerateFlags): Promise<Outcome> {
  let changes: Change[] = [];
  const status = touchingOutput('read', output, () => ((changes = findChanges(output, modules)), STATUS.success));
  if (status !== STATUS.success) return { status, summary: 'failed' };
  if (changes.length === 0) return { status, summary: 'up to date' };

  const { unifiedDiff } = await import('../emit/patch.js');
  process.stdout.write(changes.map(unifiedDiff).join(''));
  process.stderr.write(
    `${count(changes.length, 'file is', 'files are')} stale in ${output}; generate without --check to update\n`,
  );
  return { status: STATUS.fault, summary: `stale: ${namesOf(changes)}` };
}

function write({ modules, paths }: Generation, { output, depfile }: GenerateFlags): Outcome {
  let summary = 'failed; nothing written';
  const status = touchingOutput('write', output, () => {
    const changes = findChanges(output, modules);
    const targets = [...modules.keys()].map((name) => join(output, name));
    const rule = depfile ? [{ path: depfile, before: undefined, after: dependencyRule(targets, paths) }] : [];

    const input = [...changes, ...rule].find(({ path }) => paths.some((other) => isSameFile(path, other)));
    if (input)
      return printFileError(input.path, 'this file is part of the description, so it cannot also be an output');
    // An empty file has nothing to lose, and a build system may have touched it into being.
    const foreign = changes.filter(({ before }) => before && !isSigned(before));
    for (const { path } of foreign)
      printFileError(
        path,
        'machgen did not write this file and will not replace it; move it, or give -o another folder',
      );
    if (foreign.length > 0) return STATUS.fault;

    applyChanges([...changes, ...rule]);
    removeDeadDrafts(output);
    summary = changes.length === 0 ? 'up to date' : `updated ${namesOf(changes)}`;
    return STATUS.success;
  });
  return { status, summary };
}
