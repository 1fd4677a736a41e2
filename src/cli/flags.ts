// The flags and arguments that several commands take.
import { InvalidArgumentError, type Command } from 'commander';
import { cacheFolder } from '../cache/location';
import type { Options } from '../driver/analyze';
import { builtInDescription, builtInTargets, kindOf } from '../driver/load-built-in';
import { formatNumber } from '../source/wording';
import { DEFAULT_STATE_BUDGET } from '../tables/automata/growth/budget';

export interface ReadingFlags {
  readonly include?: string[];
  readonly jobs?: number;
  readonly stateBudget?: number;
  /** False after --no-cache. */
  readonly cache?: boolean;
}

export interface TargetFlags extends ReadingFlags {
  readonly target: string;
  readonly cpu?: string;
  readonly hooks?: string;
}

export function positiveInteger(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError('It must be a whole number from 1 up.');
  return Number(text);
}

export const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];

export function definition(text: string, earlier?: string[]): string[] {
  if (!/^[a-z_]/i.test(text)) throw new InvalidArgumentError('It must be NAME or NAME=VALUE.');
  return collect(text, earlier);
}

/** The end of a `--help`. A test runs these lines, beside a `code.c` and after `machgen init mycore`. */
export const examples = (...lines: string[]): string => ['\nExample:', ...lines].join('\n  ');

const targetChoices = (): string => `${builtInTargets().join(', ')}, a description, or a generated folder`;

export const takesTarget = (command: Command): Command =>
  command
    .option('-t, --target <target>', 'required: a built-in target, a description, or a generated folder')
    .option('--cpu <name>', 'the core, where the description has several')
    .addHelpText('after', () => `\nBuilt-in targets: ${builtInTargets().join(', ')}`)
    .hook('preAction', () => {
      if (command.getOptionValue('target') === undefined)
        command.error(`error: required option '-t, --target <target>' not specified; give ${targetChoices()}`);
    });

export const takesCacheFlag = (command: Command): Command =>
  command.option('--no-cache', 'neither read nor write the cache');

export const takesWatch = (command: Command): Command =>
  command.option('--watch', 'run again whenever a file of the description changes, until Ctrl-C');

export const takesStateBudget = (command: Command): Command =>
  command.option(
    '--state-budget <states>',
    `factor or simulate a larger automaton (default: ${formatNumber(DEFAULT_STATE_BUDGET)})`,
    positiveInteger,
  );

export const takesReadingFlags = (command: Command): Command =>
  takesStateBudget(takesCacheFlag(command))
    .option('-I, --include <dir>', 'search this folder first for included files; may be repeated', collect)
    .option('-j, --jobs <count>', 'threads that build automata (default: one for each core)', positiveInteger);

/** The name of a built-in target stands for its description, unless a file has that name. */
function descriptionFile(name: string, earlier?: string[]): string[] {
  const isBuiltIn = !name.includes('.') && builtInTargets().includes(name) && kindOf(name) !== 'file';
  return collect(isBuiltIn ? builtInDescription(name) : name, earlier);
}

export const takesDescription = (command: Command): Command =>
  takesReadingFlags(
    command.argument('<file.md...>', 'read in order, as one description; or a built-in target', descriptionFile),
  );

export const readingOptions = ({ include, jobs, cache, stateBudget }: ReadingFlags): Options => ({
  includeDirs: include,
  jobs,
  stateBudget,
  cacheDir: cache === false ? undefined : cacheFolder(),
});
