// What the conformance and benchmark commands share: a registry of suites, and how a run ends.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { type Command, CommanderError, InvalidArgumentError } from 'commander';

export interface Outcome {
  passed: boolean;
  summary: string;
}

export interface Suite<Options> {
  name: string;
  description: string;
  /** Prints its details as it goes. */
  run(options: Options): Promise<Outcome>;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function positiveInteger(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError('It must be a positive integer.');
  return Number(text);
}

async function runSuites<Options>(suites: readonly Suite<Options>[], options: Options): Promise<boolean> {
  const verdicts: string[] = [];
  let allPassed = true;
  for (const suite of suites) {
    // One suite that cannot be set up should not hide the results of the others.
    const { passed, summary } = await suite
      .run(options)
      .catch((error) => ({ passed: false, summary: messageOf(error) }));
    allPassed &&= passed;
    verdicts.push(`${suite.name} ${passed ? 'passed' : 'FAILED'}: ${summary}`);
    // Said at once as well, since a whole run is long and may be interrupted.
    if (suites.length > 1) console.log(`\n${verdicts.at(-1)}\n`);
  }
  console.log(`\n${verdicts.join('\n')}`);
  return allPassed;
}

/** Makes `command` run the suites named on the command line, or all of them. */
export function offerSuites<Options>(command: Command, suites: readonly Suite<Options>[]): void {
  const width = Math.max(...suites.map(({ name }) => name.length));
  const listing = suites.map(({ name, description }) => `  ${name.padEnd(width)}  ${description}`);
  const named = (name: string) =>
    suites.find((suite) => suite.name === name) ??
    command.error(`error: no suite is named '${name}'; there are: ${suites.map((suite) => suite.name).join(', ')}`);

  command
    .argument('[suite...]', 'the suites to run (default: all)')
    .addHelpText('after', ['', 'Suites:', ...listing].join('\n'))
    .action(async (names: string[], options: Options) => {
      if (!(await runSuites(names.length > 0 ? names.map(named) : suites, options))) process.exitCode = 1;
    });
}

/** Ends with status 1 for a failure and 2 for a wrong call. `program` must have had `exitOverride()` from the start. */
export function runProgram(program: Command): void {
  // No suite may touch the user's own cache, or gain from it.
  const cache = (process.env.MACHGEN_CACHE_DIR = mkdtempSync(join(tmpdir(), 'machgen-cache-')));
  process.on('exit', () => rmSync(cache, { recursive: true, force: true }));

  // Should the event loop drain with work unfinished, that must not look like success.
  let finished = false;
  process.on('exit', () => {
    if (!finished) process.exitCode = 1;
  });
  program
    .parseAsync()
    .catch((error) => {
      if (error instanceof CommanderError) {
        process.exitCode = error.exitCode === 0 ? 0 : 2;
      } else {
        console.error(`error: ${messageOf(error)}`);
        process.exitCode = 1;
      }
    })
    .finally(() => (finished = true));
}
