import { spawnSync } from 'node:child_process';
import { readdirSync, rmSync } from 'node:fs';
import { dependencyRules } from '../../src/emit/depfile';
import { MACHGEN, workspace } from '../support/cli';

const ODD = 'a b#c$d:é.md';
const COMMAND = `"${process.execPath}" "${MACHGEN}" generate a.md -o out --depfile out.d && echo ran`;
const BUILD_FILES = {
  Makefile: `out/insns.ts: a.md\n\t@${COMMAND}\n-include out.d\n`,
  'build.ninja': `rule md\n  command = ${COMMAND}\n  description = md\n  depfile = out.d\n  deps = gcc\nbuild out/insns.ts: md a.md\n`,
};

for (const tool of ['make', 'ninja']) {
  const isInstalled = spawnSync(tool, ['--version']).status === 0;
  (isInstalled ? test : test.skip)(`${tool} runs once for each change, also one that leaves the modules alone`, () => {
    const { folder, env, path, write } = workspace({ ...BUILD_FILES, 'a.md': `(include "${ODD}")`, [ODD]: '' });
    function runs(): boolean {
      const { status, stdout, stderr } = spawnSync(tool, [], { cwd: folder, env, encoding: 'utf8' });
      expect([status, stderr]).toEqual([0, '']);
      return /^ran$/m.test(stdout);
    }
    expect([runs(), runs()]).toEqual([true, false]);
    write(ODD, ';; Only a comment.');
    expect([runs(), runs()]).toEqual([true, false]);
    write('a.md', '');
    rmSync(path(ODD));
    expect([runs(), runs()]).toEqual([true, false]);
  });
}

test('backslashes and percent signs are escaped only where they would mean something', () => {
  expect(dependencyRules(['50%/x.ts'], ['a\\b.md', 'c\\ d.md', 'e%.md'], ['a\\b.md'])).toBe(
    '50\\%/x.ts: a\\b.md c\\\\\\ d.md e%.md\nc\\\\\\ d.md:\n',
  );
});

test('a name that make would take for a command is refused', () => {
  const { run, folder } = workspace({ 'a.md': '(include "b;c.md")', 'b;c.md': '' });
  expect(run('generate', 'a.md', '-o', 'out', '--depfile', 'out.d')).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^b;c.md:1:1: error: make cannot read this name/),
  });
  expect(readdirSync(folder)).toEqual(['a.md', 'b;c.md']);
});

test('a depfile cannot take the place of a module', () => {
  const { run, folder } = workspace({ 'a.md': '' });
  expect(run('generate', 'a.md', '-o', 'out', '--depfile', './out/insns.ts')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('this file is one of the modules'),
  });
  expect(readdirSync(folder)).toEqual(['a.md']);
});
