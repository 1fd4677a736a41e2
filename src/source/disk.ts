import { readdirSync, readFileSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import type { ReadFile } from './file';

let record: Set<string> | undefined;

/** Every file that is read through this module from now on, for a command that must not write over any. */
export const recordReads = (): ReadonlySet<string> => (record = new Set());

export const noteRead = (path: string): void => void record?.add(path);

function read(path: string): Buffer {
  const content = readFileSync(path);
  noteRead(path);
  return content;
}

export const readFromDisk: ReadFile = (path) => {
  try {
    return read(path);
  } catch (error) {
    if (['ENOENT', 'ENOTDIR'].includes((error as NodeJS.ErrnoException).code ?? '')) return undefined;
    throw error;
  }
};

/** For work whose failure, of any kind, only means that there is no result. */
export function ifPossible<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

/** `undefined` for a pipe or a device, which a second reading would empty or wait for, and for any failure. */
export const readRegularFile = (path: string): Buffer | undefined =>
  ifPossible(() => (statSync(path).isFile() ? read(path) : undefined));

/** The names in a folder, or `undefined` if it cannot be listed. */
export const listFolder = (path: string): string[] | undefined => ifPossible(() => readdirSync(path));

/** The reason for a failed system call, without Node's repetition of the call and the path. */
export function reasonOf(error: unknown): string {
  // Loaded only now, since it would cost an unchanged rerun a twentieth of its time.
  const { getSystemErrorMap } = createRequire(__filename)('node:util') as typeof import('node:util');
  const { code, errno, message } = error as NodeJS.ErrnoException;
  return code === 'EISDIR' ? 'it is a folder' : (getSystemErrorMap().get(errno ?? 0)?.[1] ?? message);
}
