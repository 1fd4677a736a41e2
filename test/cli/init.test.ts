import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, readdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { MACHGEN, ROOT } from '../support/cli';
import { shellWorkspace } from '../support/shell';

test('the commands that init prints work as printed, whatever the folder is called', async () => {
  const { sh, path } = shellWorkspace();
  const folder = "-my cœur's $HOME";
  const { output } = await sh(`machgen init -- "-my cœur's \\$HOME"`);
  const commands = output.match(/^ {2}machgen .*/gm);
  expect(commands).toHaveLength(4);
  const results = await Promise.all(commands.map(sh));
  expect(results.map(({ status }) => status)).toEqual([0, 0, 0, 0]);
  expect(results[0].output).toContain('10 cycles (16 before)');
  // `check` has not even a warning.
  expect(results[1].output).toBe('');
  expect(readdirSync(path(folder)).sort()).toEqual(['core.html', 'core.md', 'sample.s', 'tables']);
});

test("a user's file, even a link that leads nowhere, stops it from writing anything", () => {
  const { run, path } = shellWorkspace({ 'a/sample.s': 'mine', 'b/other': '', c: 'a file' });
  symlinkSync('gone', path('b/core.md'));
  expect(run('init', 'a')).toMatchObject({
    status: 1,
    stdout: '',
    stderr: expect.stringMatching(/^a.sample.s:1:1: error: /),
  });
  expect([readFileSync(path('a/sample.s'), 'utf8'), existsSync(path('a/core.md'))]).toEqual(['mine', false]);
  expect(run('init', 'b').status).toBe(1);
  expect(readdirSync(path('b')).sort()).toEqual(['core.md', 'other']);
  expect(run('init', 'c')).toMatchObject({ status: 1, stderr: expect.stringContaining('cannot write the output') });
});

test('the package ships what it copies', () => {
  const { files } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
  expect(files).toContain('starter');
});

test('the slips of a first hour are understood, or get the way out', () => {
  const { run, write } = shellWorkspace({ 'mine/core.md': '', 'a.s': '', 'a.c': 'int answer = 42;' });
  expect(run('schedule', 'a.s', '-t', 'mine').stderr).toContain('did you mean mine/core.md?');
  expect(run('schedule', 'a.s')).toMatchObject({ status: 2, stderr: expect.stringContaining('aarch64, rv64, vliw') });
  expect(run('loops', '--emit-c', 'a.c', '-t', 'rv64')).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('answer = 42'),
  });
  write('vliw', '(oops)');
  expect(run('check', 'vliw').stderr).toMatch(/^vliw:1:\d+: error: /);
});

test('a loop pragma needs no preprocessor', () => {
  const source =
    'int a[9];\nvoid f(void) {\n  #pragma machgen reverse(i)\n  for (int i = 0; i < 9; i++) a[i] = i;\n}\n';
  const { folder, env } = shellWorkspace({ 'a.c': source });
  const words = [MACHGEN, 'loops', 'a.c', '-t', 'rv64'];
  const { stdout } = spawnSync(process.execPath, words, { cwd: folder, env: { ...env, PATH: '' }, encoding: 'utf8' });
  expect(stdout).toContain('1 transformed');
});
