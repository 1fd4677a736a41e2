// Which files an output may replace. Never an input; and under a name that the user did not choose, only one of ours.
import { fstatSync, readFileSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Change } from '../emit/folder';
import { isSigned } from '../emit/signature';
import { fileError } from '../source/diagnostic';
import { recordReads } from '../source/disk';
import { printDiagnostics, type WrongCall } from './status';

export const isFile = (destination: string | undefined): destination is string =>
  destination !== undefined && destination !== '-';

/** The same under every name of a file. `-` is the file that standard input comes from, if there is one. */
function identityOf(path: string): string {
  try {
    const stats = path === '-' ? fstatSync(0, { bigint: true }) : statSync(path, { bigint: true });
    return path === '-' && !stats.isFile() ? path : `${stats.dev} ${stats.ino}`;
  } catch {
    return resolve(path);
  }
}

export function isAmong(path: string, others: Iterable<string | undefined>): boolean {
  const identity = identityOf(resolve(path));
  return [...others].some((other) => other !== undefined && identityOf(other) === identity);
}

/**
 * Refuses outputs, given by flag, that are one of the `named` inputs or each other. Call it before anything is read,
 * and its result before anything is written: that refuses what was read in between, such as includes, headers and hooks.
 */
export function guardInputs(
  outputs: Readonly<Record<string, string | undefined>>,
  named: readonly (string | undefined)[],
  wrongCall: WrongCall,
): () => void {
  function refuse(inputs: Iterable<string | undefined>): void {
    const taken = [...inputs];
    for (const [flag, path] of Object.entries(outputs)) {
      if (!isFile(path)) continue;
      if (isAmong(path, taken)) wrongCall(`${flag} would overwrite ${path}`);
      taken.push(path);
    }
  }
  refuse(named);
  const read = recordReads();
  return () => refuse(read);
}

/** For a file whose name we chose. Throws if it is there and cannot be read. */
export const replacing = (path: string, after: string): Change => ({
  path,
  before: statSync(path, { throwIfNoEntry: false })?.isFile() ? readFileSync(path, 'utf8') : undefined,
  after,
});

/** An empty file has nothing to lose, and a build system may have touched it into being. */
export const isForeign = ({ before }: Change, isOurs = isSigned): boolean => !!before && !isOurs(before);

/** If not, it has said why. */
export function mayReplace(
  changes: readonly Change[],
  description: readonly string[],
  advice: string,
  isOurs = isSigned,
): boolean {
  const errors = changes.flatMap((change) => {
    const { path } = change;
    if (isAmong(path, description))
      return fileError(path, 'this file is part of the description, so it cannot also be an output');
    if (!isForeign(change, isOurs)) return [];
    return fileError(path, `machgen did not write this file and will not replace it; ${advice}`);
  });
  if (errors.length > 0) printDiagnostics(errors);
  return errors.length === 0;
}
