// What the commands that read a program for a target share.
import { readFileSync } from 'node:fs';
import { UsageError, loadTarget, type Hooks } from '../driver/load-target';
import { reasonOf } from '../source/disk';
import type { ConfiguredTarget } from '../target/create';
import { readingOptions, type TargetFlags } from './flags';
import { ProgressDisplay } from './progress';
import { printDiagnostics, printFileError, type WrongCall } from './status';

/** Gives nothing, after a message, if it cannot be read. */
export function readInput(name: string, what = 'input'): { path: string; content: Buffer } | undefined {
  const path = name === '-' ? '<stdin>' : name;
  try {
    return { path, content: readFileSync(name === '-' ? 0 : name) };
  } catch (error) {
    return void printFileError(path, `cannot read the ${what}: ${reasonOf(error)}`);
  }
}

/** A hook may fail at any time, and that is a wrong call too. */
export async function catchingUsage(wrongCall: WrongCall, work: () => Promise<number>): Promise<number> {
  try {
    return await work();
  } catch (error) {
    if (error instanceof UsageError) wrongCall(error.message);
    throw error;
  }
}

/** `macros` are for the description's C, each as `NAME` or `NAME=VALUE`. */
export const definesOf = (macros: readonly string[] = []): Map<string, string> =>
  new Map(macros.map((text) => [text.split('=')[0], text.includes('=') ? text.slice(text.indexOf('=') + 1) : '1']));

export async function targetOf(
  flags: TargetFlags,
  macros: readonly string[] = [],
  hooks?: Hooks,
): Promise<ConfiguredTarget | undefined> {
  const progress = new ProgressDisplay();
  const options = { ...readingOptions(flags), cpu: flags.cpu, defines: definesOf(macros), hooks };
  const { target, diagnostics } = await loadTarget(flags.target, options, progress.update).finally(() =>
    progress.clear(),
  );
  printDiagnostics(diagnostics.filter(({ severity }) => !target || severity === 'note'));
  return target;
}
