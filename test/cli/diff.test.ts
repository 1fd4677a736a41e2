import { execFileSync, spawnSync } from 'node:child_process';
import { cpSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { edited, filesOf, type Files } from '../diff/support';
import { MACHGEN, ROOT, workspace } from '../support/cli';

const VLIW = filesOf('vliw');
const SLOWER = edited(VLIW, ['pipeline.md', '"load_word" 3', '"load_word" 6']);
const LATENCY = 'Latencies:\n  load_word: 3 -> 6\n';

const { folder, path, write } = workspace();
const writeAll = (to: string, files: Files) =>
  Object.entries(files).forEach(([name, text]) => write(`${to}/${name}`, text));
const env = {
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith('GIT_'))),
  GIT_CEILING_DIRECTORIES: dirname(folder),
  GIT_CONFIG_GLOBAL: path('no such file'),
  LC_ALL: 'C',
};
const diffIn = (where: string, ...args: string[]) =>
  spawnSync(process.execPath, [MACHGEN, 'diff', '-j1', '--no-cache', ...args], {
    cwd: path(where),
    encoding: 'utf8',
    env,
  });
const diff = (...args: string[]) => diffIn('repository', ...args);

// Three commits: one with a fault in an included file, vliw with its generated folder, and a slower load.
beforeAll(() => {
  const git = (...args: string[]) =>
    execFileSync('git', ['-c', 'user.name=test', '-c', 'user.email=test@example.invalid', ...args], {
      cwd: path('repository'),
      env,
      stdio: 'pipe',
    });
  const commit = (files: Files) => {
    writeAll('repository/md', files);
    git('add', '.');
    git('commit', '--no-gpg-sign', '-m', 'edit');
  };
  write('repository/md/vliw.md', '');
  git('init');
  commit(edited(VLIW, ['pipeline.md', '"one_slot + write"', '"one_slot + wrote"']));
  cpSync(join(ROOT, 'generated/vliw'), path('repository/tables'), { recursive: true });
  commit(VLIW);
  git('branch', 'topic/old');
  commit(SLOWER);
});

test('a built-in target is the same as its description', () => {
  expect(diff('vliw', join(ROOT, 'md/vliw/vliw.md'))).toMatchObject({ status: 0, stdout: '', stderr: '' });
});

test.each([
  ['a revision, with its includes', 'repository', 'HEAD~1:md/vliw.md', 'md/vliw.md'],
  ['a path from the current folder, and the index', 'repository/md', 'topic/old:./vliw.md', ':md/vliw.md'],
  ['a generated folder in a revision', 'repository/md', 'HEAD:tables', 'HEAD:md/vliw.md'],
])('a side may be %s', (_, where, old, changed) => {
  expect(diffIn(where, old, changed)).toMatchObject({
    status: 1,
    stdout: expect.stringContaining(LATENCY),
    stderr: '',
  });
});

test('a file with a colon in its name wins over a revision', () => {
  write('repository/HEAD:own.md', '(include "md/vliw.md")');
  const { status, stdout } = diff('tables', 'HEAD:own.md', '--json');
  expect(status).toBe(1);
  expect(JSON.parse(stdout)).toMatchObject({
    version: 1,
    differs: true,
    latencies: [{ reservation: 'load_word', old: 3, new: 6 }],
  });
});

test('a fault is placed in its revision', () => {
  const { status, stdout, stderr } = diff('HEAD~2:md/vliw.md', 'vliw');
  expect([status, stdout]).toEqual([1, '']);
  expect(stderr).toMatch(/^HEAD~2:md\/pipeline\.md:\d+:\d+: error: .*wrote/);
});

test.each([
  ['repository', ['HEAD~9:md/vliw.md', 'vliw'], "git knows no revision 'HEAD~9'"],
  ['repository/md', ['HEAD:vliw.md', 'vliw'], 'write HEAD:./vliw.md'],
  ['repository', ['HEAD:md', 'vliw'], 'HEAD:md is not a generated folder'],
  ['.', ['HEAD:md/vliw.md', 'vliw'], 'not a git repository'],
  ['.', ['vliw', 'vlwi'], "did you mean 'vliw'"],
  ['.', ['vliw', 'vliw', '--cpu', 'small'], 'are for --on'],
])('in %s, %j is a wrong call', (where, args, message) => {
  expect(diffIn(where, ...args)).toMatchObject({ status: 2, stdout: '', stderr: expect.stringContaining(message) });
});

test('--on shows which blocks get slower, or faster', () => {
  const sample = join(ROOT, 'md/vliw/samples/dot.s');
  expect(diff('vliw', 'md/vliw.md', '--on', sample).stdout).toMatch(/Blocks of dot\.s:\n {2}slower dot .*cycles/);
  const { changed } = JSON.parse(diff('md/vliw.md', 'vliw', '--on', sample, '--json').stdout).blocks;
  expect(changed[0].new.cycles).toBeLessThan(changed[0].old.cycles);
});

test('a search that runs out of budget says so, and counts as a difference', () => {
  writeAll('longer', edited(VLIW, ['pipeline.md', 'divider * 16', 'divider * 17']));
  expect(diffIn('longer', 'vliw', 'vliw.md', '--budget', '5')).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('? divide: not decided'),
  });
});
