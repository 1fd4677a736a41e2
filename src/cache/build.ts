import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { readFromDisk } from '../source/disk';
import { hashOf } from './hash';

/** The folders whose code decides what is kept. */
const FOLDERS = ['cache', 'common', 'description', 'driver', 'emit', 'rtl', 'runtime', 'source', 'tables', 'workers'];

function codeIn(folder: string): Buffer[] {
  return readdirSync(folder, { withFileTypes: true })
    .filter(({ name }) => !/\.d\.ts$|\.map$/.test(name))
    .sort((a, b) => (a.name < b.name ? -1 : 1))
    .flatMap((entry) =>
      entry.isDirectory() ? codeIn(join(folder, entry.name)) : readFileSync(join(folder, entry.name)),
    );
}

/** In the folder of the built code, where the build leaves that code's digest. */
export const IDENTITY_FILE = '.identity';

export const digestOfCode = (root: string): string =>
  hashOf(...FOLDERS.flatMap((folder) => codeIn(join(root, folder))));

let identity: string | undefined;

/** Names this very machgen. A version number would stay the same while its code is being changed. */
export function buildIdentity(): string {
  const root = join(__dirname, '..');
  return (identity ??= hashOf(
    process.versions.v8,
    readFileSync(join(root, '..', 'package.json')),
    readFromDisk(join(root, IDENTITY_FILE)) ?? digestOfCode(root),
  ));
}
