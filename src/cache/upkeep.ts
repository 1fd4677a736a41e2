// What the cache's folder holds, and how it is kept within bounds. Only files with names like ours are ever touched.
import { lstatSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { isDeadDraft, pathOfDraft } from '../emit/drafts';

/** Any kind matches, so that the entries of other versions are counted and removed too. */
const ENTRY_NAME = /^([a-z]+)-[\da-f]{64}\.machgen$/;
export const entryName = (kind: string, hash: string): string => `${kind}-${hash}.machgen`;

const DEFAULT_MEGABYTES = 256;
/** Every run that writes looks at all entries, so their number has a bound too. */
const MAX_ENTRIES = 4000;
/** A process number may be another's by now, or belong to another machine. */
const DRAFT_LIFE_MILLISECONDS = 3_600_000;

export interface StoredFile {
  readonly path: string;
  /** That of the entry, or `draft`. */
  readonly kind: string;
  readonly bytes: number;
  readonly usedAt: number;
}

export function byteLimit(): number {
  const megabytes = process.env.MACHGEN_CACHE_MB ?? '';
  return 1e6 * (/^\d+(\.\d+)?$/.test(megabytes) ? Number(megabytes) : DEFAULT_MEGABYTES);
}

/** Throws if the folder is there but cannot be read. */
export function storedFiles(folder: string): StoredFile[] {
  return namesIn(folder).flatMap((name) => {
    const meant = pathOfDraft(name);
    const kind = ENTRY_NAME.exec(meant)?.[1];
    const path = join(folder, name);
    const stats = kind === undefined ? undefined : lstatSync(path, { throwIfNoEntry: false });
    if (kind === undefined || !stats?.isFile()) return [];
    return { path, kind: meant === name ? kind : 'draft', bytes: stats.size, usedAt: stats.mtimeMs };
  });
}

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch (error) {
    if (['ENOENT', 'ENOTDIR'].includes((error as NodeJS.ErrnoException).code ?? '')) return [];
    throw error;
  }
}

export function removeFiles(files: readonly StoredFile[]): void {
  for (const { path } of files) rmSync(path, { force: true });
}

/** Removes the drafts of killed runs, and the least recently used entries that pass the bounds. */
export function trim(folder: string): void {
  const limit = byteLimit();
  let [bytes, entries] = [0, 0];
  const isSurplus = (file: StoredFile): boolean =>
    file.kind === 'draft'
      ? isDeadDraft(file.path) || Date.now() - file.usedAt > DRAFT_LIFE_MILLISECONDS
      : (bytes += file.bytes) > limit || ++entries > MAX_ENTRIES;
  removeFiles(
    storedFiles(folder)
      .sort((a, b) => b.usedAt - a.usedAt)
      .filter(isSurplus),
  );
}
