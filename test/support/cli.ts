import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';

export const ROOT = join(__dirname, '../..');
export const MACHGEN = join(ROOT, 'dist/cli/main.js');

const made: string[] = [];
afterAll(() => made.forEach((folder) => rmSync(folder, { recursive: true, force: true })));

export function scratchFolder() {
  made.push(mkdtempSync(join(tmpdir(), 'machgen tést ')));
  return made.at(-1)!;
}

/** A new folder with these files, and the built machgen to run in it. */
export function workspace(files: Record<string, string> = {}) {
  const folder = scratchFolder();
  const cache = scratchFolder();
  const env = { ...process.env, MACHGEN_CACHE_DIR: cache };
  const path = (name: string) => join(folder, name);
  const write = (name: string, text: string) => {
    mkdirSync(dirname(path(name)), { recursive: true });
    writeFileSync(path(name), text);
  };
  for (const [name, text] of Object.entries(files)) write(name, text);
  const run = (...args: string[]) =>
    spawnSync(process.execPath, [MACHGEN, ...args], { cwd: folder, env, encoding: 'utf8', maxBuffer: 2 ** 28 });
  return { folder, cache, env, path, write, run };
}
