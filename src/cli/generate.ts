import { join } from 'node:path';
import type { Command } from 'commander';
import { generateFiles } from '../driver/generate';
import { applyChanges, findChanges, removeDeadDrafts } from '../emit/folder';
import { reasonOf } from '../source/disk';
import { count } from '../source/wording';
import { STATUS, hasErrors, printDiagnostics, readingOptions, takesDescription, type ReadingFlags } from './common';
import { ProgressDisplay } from './progress';
import { formatStats, formatTimes } from './stats';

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

  try {
    return flags.check ? await compare(files, flags.output) : write(files, analysis.paths, flags);
  } catch (error) {
    const { syscall, path = flags.output } = error as NodeJS.ErrnoException;
    if (!syscall) throw error;
    const named = path.replace(/\.([^/\\]+)\.machgen-\d+\.tmp$/, '$1');
    process.stderr.write(
      `${named}:1:1: error: cannot ${flags.check ? 'read' : 'write'} the output: ${reasonOf(error)}\n`,
    );
    return STATUS.fault;
  }
}

async function compare(files: ReadonlyMap<string, string>, folder: string): Promise<number> {
  const changes = findChanges(folder, files);
  if (changes.length === 0) return STATUS.success;
  const { unifiedDiff } = await import('../emit/patch.js');
  process.stdout.write(changes.map(unifiedDiff).join(''));
  process.stderr.write(
    `${count(changes.length, 'file is', 'files are')} stale in ${folder}; generate without --check to update\n`,
  );
  return STATUS.fault;
}

function write(files: ReadonlyMap<string, string>, inputs: readonly string[], { output, depfile }: Flags): number {
  const changes = findChanges(output, files);
  if (depfile) {
    const targets = [...files.keys()].map((name) => join(output, name));
    changes.push({ path: depfile, before: undefined, after: `${forMake(targets)}: ${forMake(inputs)}\n` });
  }
  applyChanges(changes);
  removeDeadDrafts(output);
  return STATUS.success;
}

const forMake = (paths: readonly string[]): string =>
  paths.map((path) => path.replace(/[ #:]/g, '\\$&').replaceAll('$', '$$$$')).join(' ');
