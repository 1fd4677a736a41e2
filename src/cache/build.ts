import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { hashOf } from './hash';

/** The folders whose code decides what is kept. */
const FOLDERS = ['cache', 'description', 'driver', 'emit', 'rtl', 'runtime', 'source', 'tables', 'threads'];

function codeIn(folder: string): Buffer[] {
  return readdirSync(folder, { withFileTypes: true })
    .filter(({ name }) => !/\.d\.ts$|\.map$/.test(name))
    .sort((a, b) => (a.name < b.name ? -1 : 1))
    .flatMap((entry) =>
      entry.isDirectory() ? codeIn(join(folder, entry.name)) : readFileSync(join(folder, entry.name)),
    );
}

let identity: string | undefined;

/** Names this very machgen. A version number would stay the same while its code is being changed. */
export function buildIdentity(): string {
  const root = join(__dirname, '..');
  return (identity ??= hashOf(
    process.versions.v8,
    readFileSync(join(root, '..', 'package.json')),
    ...FOLDERS.flatMap((folder) => codeIn(join(root, folder))),
  ));
}
