// The last step: brings a folder up to date, or says how it is stale.
import { mkdirSync, readFileSync, readdirSync, renameSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { draftOf, drafting, isDeadDraft } from './drafts';
import { isSigned } from './signature';

/** Files that only some descriptions get, and that must go when they no longer do. */
const OPTIONAL_FILES = ['automata.dfa'];

export interface Change {
  readonly path: string;
  /** Absent for a file that is new. */
  readonly before: string | undefined;
  /** Absent for a file that is to go. */
  readonly after: string | Buffer | undefined;
}

function readIfPresent(path: string): Buffer | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false }) && readFileSync(path);
  } catch (error) {
    // Node leaves the path out when it is a folder.
    throw Object.assign(error as Error, { path });
  }
}

/** A file without bytes is known to be current. */
export function findChanges(folder: string, files: ReadonlyMap<string, { readonly bytes?: Buffer }>): Change[] {
  return [...new Set([...files.keys(), ...OPTIONAL_FILES])].flatMap((name) => {
    const path = join(folder, name);
    const wanted = files.get(name)?.bytes;
    if (files.has(name) && !wanted) return [];
    const present = readIfPresent(path);
    if (wanted && present?.equals(wanted)) return [];
    const [before, after] = [present?.toString(), wanted];
    const isForeign = after === undefined && !isSigned(before ?? '');
    // Git on Windows checks files out with CRLF, which does not make them stale.
    const isCurrent =
      before === undefined ? !after : before.includes('\r') && before.replaceAll('\r\n', '\n') === after?.toString();
    return isForeign || isCurrent ? [] : { path, before, after };
  });
}

/** A device or a pipe, such as /dev/null, must be written to and not replaced. */
function isSpecial(path: string): boolean {
  const stats = statSync(path, { throwIfNoEntry: false });
  return stats !== undefined && !stats.isFile() && !stats.isDirectory();
}

/** Writes every file beside its place before renaming any, so a failure or a kill leaves no file half written. */
export function applyChanges(changes: readonly Change[]): void {
  const streams = changes.filter(({ path, after }) => after !== undefined && isSpecial(path));
  const files = changes.filter((change) => !streams.includes(change));
  const replace = (): void => {
    for (const { path, after } of files) {
      if (after === undefined) continue;
      // Fails for a folder before anything is replaced; a rename onto `.` would only say that it is busy.
      if (statSync(path, { throwIfNoEntry: false })?.isDirectory()) writeFileSync(path, after);
      mkdirSync(dirname(path), { recursive: true });
      writeFileSync(draftOf(path), after);
    }
    for (const { path, after } of files) {
      if (after === undefined) rmSync(path);
      else renameSync(draftOf(path), path);
    }
  };
  drafting(replace, () => {
    for (const { path } of files)
      if (statSync(dirname(path), { throwIfNoEntry: false })?.isDirectory()) rmSync(draftOf(path), { force: true });
  });
  for (const { path, after } of streams) writeFileSync(path, after!);
}

/** Removes what a killed run left, but not the drafts of one that is still running. */
export function removeDeadDrafts(folder: string): void {
  for (const name of readdirSync(folder)) if (isDeadDraft(name)) rmSync(join(folder, name), { force: true });
}

/** To make and ninja, a file that is older than an input is stale however often it is made. */
export function postdate(outputs: readonly string[], inputs: readonly string[]): void {
  const timeOf = (path: string): number => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
  const newest = inputs.reduce((time, path) => Math.max(time, timeOf(path)), 0);
  const now = new Date();
  for (const path of outputs) if (timeOf(path) < newest) utimesSync(path, now, now);
}
