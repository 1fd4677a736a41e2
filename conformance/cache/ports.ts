import { existsSync, readFileSync } from 'node:fs';
import { relative } from 'node:path';
import { SOURCE_DIR, descriptionOf } from '../gcc/sources';
import { library } from '../machgen';
import type { Files } from './edits';

/** The files that a port reads, to be edited in a copy. */
export async function copyOfPort(port: string): Promise<{ files: Files; roots: string[] }> {
  const files = new Map<string, string>();
  function readFile(path: string): Buffer | undefined {
    if (!existsSync(path)) return undefined;
    files.set(relative(SOURCE_DIR, path), readFileSync(path, 'latin1'));
    return readFileSync(path);
  }
  await library().generate(descriptionOf(port), { jobs: 1, readFile });
  return { files, roots: descriptionOf(port).map((path) => relative(SOURCE_DIR, path)) };
}
