import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';

export const ROOT = join(__dirname, '../..');
export const MACHGEN = join(ROOT, 'dist/cli/main.js');

const made: string[] = [];
afterAll(() => made.forEach((folder) => rmSync(folder, { recursive: true, force: true })));

/** A new folder with these files, and the built machgen to run in it. */
export function workspace(files: Record<string, string> = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'machgen tést '));
  made.push(folder);
  const path = (name: string) => join(folder, name);
  const write = (name: string, text: string) => {
    mkdirSync(dirname(path(name)), { recursive: true });
    writeFileSync(path(name), text);
  };
  for (const [name, text] of Object.entries(files)) write(name, text);
  const run = (...args: string[]) =>
    spawnSync(process.execPath, [MACHGEN, ...args], { cwd: folder, encoding: 'utf8', maxBuffer: 2 ** 28 });
  return { folder, path, write, run };
}
