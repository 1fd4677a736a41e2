import { basename, join } from 'node:path';
import { Inputs } from '../cache/inputs';
import type { Generation } from '../driver/generate';
import { regenerate } from '../driver/regenerate';
import type { Summary } from '../driver/summary';
import { dependencyRules, fitsInRule } from '../emit/depfile';
import { applyChanges, findChanges, postdate, removeDeadDrafts, type Change } from '../emit/folder';
import { count } from '../source/wording';
import { tuneForGenerating } from './engine';
import { readingOptions, type ReadingFlags } from './flags';
import { isAmong, mayReplace } from './overwriting';
import { ProgressDisplay, stopwatch } from './progress';
import { formatStats, formatTimes } from './stats';
import { STATUS, printDiagnostics, printFileError } from './status';
import type { Outcome } from './watch';
import { touchingOutput } from './write';

export interface GenerateFlags extends ReadingFlags {
  readonly output: string;
  readonly check?: boolean;
  readonly depfile?: string;
  readonly stats?: boolean;
  readonly watch?: boolean;
}

const FAILED = 'failed; nothing written';

export async function runGenerate(paths: readonly string[], flags: GenerateFlags): Promise<void> {
  const run = (inputs: Inputs): Promise<Outcome> => runOnce(paths, flags, inputs);
  if (flags.watch) await (await import('./watch.js')).watch(run);
  else process.exitCode = (await run(new Inputs())).status;
}

async function runOnce(paths: readonly string[], flags: GenerateFlags, inputs: Inputs): Promise<Outcome> {
  const millisecondsRun = stopwatch();
  const progress = new ProgressDisplay();
  const request = {
    ...readingOptions(flags),
    outputDir: flags.output,
    warmsUp: flags.watch,
    explainsSizes: flags.stats,
    onLoaded: () => tuneForGenerating(flags.watch === true),
  };
  const generation = await regenerate(paths, request, inputs, progress.update);
  progress.clear();
  const { diagnostics, summary, options } = generation;
  printDiagnostics(diagnostics);
  if (!summary) return { status: STATUS.fault, summary: FAILED };

  printStats(summary, options.has('stats'), flags);
  if (options.has('time')) process.stderr.write(formatTimes(summary, millisecondsRun()));
  return flags.check ? compare(generation, flags) : write(generation, paths, flags);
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

function write({ modules, paths }: Generation, roots: readonly string[], { output, depfile }: GenerateFlags): Outcome {
  let summary = FAILED;
  const status = touchingOutput('write', output, () => {
    const changes = findChanges(output, modules);
    const targets = [...modules.keys()].map((name) => join(output, name));
    const rules = depfile ? [{ path: depfile, before: undefined, after: dependencyRules(targets, paths, roots) }] : [];
    const unfit = depfile && [output, ...paths].find((path) => !fitsInRule(path));
    if (unfit) return printFileError(unfit, 'make cannot read this name, so --depfile cannot give it; rename it');
    if (depfile && isAmong(depfile, [...targets, ...changes.map(({ path }) => path)]))
      return printFileError(depfile, 'this file is one of the modules, so it cannot also be the depfile');
    if (!mayReplace([...changes, ...rules], paths, 'move it, or give -o another folder')) return STATUS.fault;

    applyChanges([...changes, ...rules]);
    if (depfile) postdate(targets, paths);
    removeDeadDrafts(output);
    summary = changes.length === 0 ? 'up to date' : `updated ${namesOf(changes)}`;
    return STATUS.success;
  });
  return { status, summary };
}
