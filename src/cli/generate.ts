import { join } from 'node:path';
import type { Command } from 'commander';
import { generateFiles } from '../driver/generate';
import { applyChanges, findChanges, removeDeadDrafts } from '../emit/folder';
import { count } from '../source/wording';
import {
  STATUS,
  hasErrors,
  printDiagnostics,
  printFileError,
  readingOptions,
  takesDescription,
  type ReadingFlags,
} from './common';
import { ProgressDisplay } from './progress';
import { formatStats, formatTimes } from './stats';
import { isSameFile, touchingOutput } from './write';

interface Flags extends ReadingFlags {
  readonly output: string;
  readonly check?: boolean;
  readonly depfile?: string;
  readonly stats?: boolean;
}

export function addGenerate(program: Command): void {
  takesDescription(program.command('generate').description("write a description's TypeScript modules"))
    .requiredOption('-o, --output <dir>', 'the folder for the modules')
    .option('--check', 'write nothing; print a diff of what is stale, and fail if anything is')
    .option('--depfile <file>', 'also write a rule for make or ninja that names the files read')
    .option('--no-cache', 'use no result of an earlier run (none is kept at present)')
    .option('--stats', 'print the sizes of the tables')
    .addHelpText('after', '\nExample:\n  machgen generate gcc/config/mycore/mycore.md -o tables --stats')
    .action(async (paths: string[], flags: Flags, command: Command) => {
      if (flags.output === '') command.error("error: option '-o, --output <dir>' needs a folder's name");
      process.exitCode = await run(paths, flags);
    });
}

async function run(paths: readonly string[], flags: Flags): Promise<number> {
  const progress = new ProgressDisplay();
  const { files, diagnostics, analysis } = await generateFiles(paths, readingOptions(flags), progress.update);
  progress.clear();
  printDiagnostics(diagnostics);
  if (hasErrors(diagnostics)) return STATUS.fault;

  const { options } = analysis.description.pipeline;
  // Under --check, standard output is the diff alone.
  if (flags.stats && !flags.check) process.stdout.write(formatStats(analysis));
  else if (flags.stats || options.has('stats')) process.stderr.write(formatStats(analysis));
  if (options.has('time')) process.stderr.write(formatTimes(analysis, performance.now()));

  if (!flags.check) return touchingOutput('write', flags.output, () => write(files, analysis.paths, flags));
  const { unifiedDiff } = await import('../emit/patch.js');
  return touchingOutput('read', flags.output, () => {
    const changes = findChanges(flags.output, files);
    if (changes.length === 0) return STATUS.success;
    process.stdout.write(changes.map(unifiedDiff).join(''));
    process.stderr.write(
      `${count(changes.length, 'file is', 'files are')} stale in ${flags.output}; generate without --check to update\n`,
    );
    return STATUS.fault;
  });
}

function write(files: ReadonlyMap<string, string>, inputs: readonly string[], { output, depfile }: Flags): number {
  const changes = findChanges(output, files);
  if (depfile) {
    const targets = [...files.keys()].map((name) => join(output, name));
    changes.push({ path: depfile, before: undefined, after: `${forMake(targets)}: ${forMake(inputs)}\n` });
  }
  const input = changes.find(({ path }) => inputs.some((other) => isSameFile(path, other)));
  if (input) return printFileError(input.path, 'this file is part of the description, so it cannot also be an output');
  applyChanges(changes);
  removeDeadDrafts(output);
  return STATUS.success;
}

const forMake = (paths: readonly string[]): string =>
  paths.map((path) => path.replace(/[ #:]/g, '\\$&').replaceAll('$', '$$$$')).join(' ');
