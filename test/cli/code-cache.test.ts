import { spawnSync } from 'node:child_process';
import {
  cpSync,
  mkdtempSync,
  readFileSync,
  readdirSync,
  rmSync,
  symlinkSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { MACHGEN } from '../support/cli';

const ROOT = join(dirname(MACHGEN), '../..');
const copy = mkdtempSync(join(tmpdir(), 'machgen-'));
afterAll(() => rmSync(copy, { recursive: true, force: true }));

const help = (): string =>
  spawnSync(process.execPath, [join(copy, 'dist/cli/main.js'), 'generate', '--help'], { encoding: 'utf8' }).stdout;

test('stored bytecode never stands in for a file that has changed, and a store cut short is passed over', () => {
  for (const name of ['dist', 'package.json']) cpSync(join(ROOT, name), join(copy, name), { recursive: true });
  symlinkSync(join(ROOT, 'node_modules'), join(copy, 'node_modules'), 'junction');
  expect(help()).toContain('the folder for the modules');

  // V8 itself would notice only another length.
  const command = join(copy, 'dist/cli/generate.js');
  writeFileSync(command, readFileSync(command, 'utf8').replace('the folder for', 'THE FOLDER FOR'));
  expect(help()).toContain('THE FOLDER FOR the modules');

  const stores = readdirSync(join(copy, 'dist')).filter((name) => name.startsWith('.code-'));
  for (const length of [1_000_000, 10]) {
    for (const name of stores) truncateSync(join(copy, 'dist', name), length);
    expect(help()).toContain('THE FOLDER FOR the modules');
  }
});
