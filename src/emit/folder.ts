// The last step: brings a folder up to date, or says how it is stale.
import { mkdirSync, readFileSync, readdirSync, renameSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { withTidying } from '../source/tidying';
import { destinationOf } from './destination';
import { draftOf, isDeadDraft } from './drafts';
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

/** Writes every file beside its place before renaming any, so a failure or a kill leaves no file half written. */
export function applyChanges(changes: readonly Change[]): void {
  const writes = changes.flatMap(({ path, after }) => (after === undefined ? [] : { ...destinationOf(path), after }));
  const files = writes.filter((write) => 'file' in write);
  const replace = (): void => {
    for (const { file, after } of files) {
      const present = statSync(file, { throwIfNoEntry: false });
      // Fails for a folder before anything is replaced; a rename onto `.` would only say that it is busy.
      if (present?.isDirectory()) writeFileSync(file, after);
      mkdirSync(dirname(file), { recursive: true });
      // A private file stays private.
      writeFileSync(draftOf(file), after, { mode: present?.mode });
    }
    for (const { file } of files) renameSync(draftOf(file), file);
    for (const { path, after } of changes) if (after === undefined) rmSync(path);
  };
  withTidying(replace, () => {
    for (const { file } of files)
      if (statSync(dirname(file), { throwIfNoEntry: false })?.isDirectory()) rmSync(draftOf(file), { force: true });
  });
  for (const write of writes) if ('stream' in write) writeFileSync(write.stream, write.after);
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
