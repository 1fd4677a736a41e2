import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, readdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { filesIn, runSeries } from '../../conformance/cache/series';
import { run as start } from '../../conformance/support/process';
import { MACHGEN, ROOT, workspace } from '../support/cli';
import { damage } from '../support/damage';
import { Dice } from '../support/dice';

const insn = (name) => `(define_insn "${name}" [(const_int 0)] "" "op")\n`;
const GENERATE = ['generate', 'a.md', '-o', 'out'];

test('a cached run gives the bytes of a cold one over edits and kills', async () => {
  const names = readdirSync(join(ROOT, 'md/vliw')).filter((name) => name.endsWith('.md'));
  const files = new Map(names.map((name) => [name, readFileSync(join(ROOT, 'md/vliw', name), 'latin1')]));
  const { differences, killed } = await runSeries({ files, roots: ['vliw.md'], seed: 2, steps: 2 });
  expect([differences, killed > 0]).toEqual([[], true]);
});

test('an unchanged rerun does not load the generator, yet mends the output', () => {
  const { run, folder, env, path, write } = workspace({
    'a.md': insn('one'),
    'loaded.js': "process.on('exit', () => console.log(Object.keys(require.cache).join('\\n')));",
  });
  run(...GENERATE);
  const before = filesIn(path('out'));
  rmSync(path('out/recog.ts'));
  write('out/insns.ts', `${before.get('insns.ts')}// more\n`);
  const { stdout } = spawnSync(process.execPath, ['-r', './loaded.js', MACHGEN, ...GENERATE], {
    cwd: folder,
    env,
    encoding: 'utf8',
  });
  expect(stdout).toMatch(/regenerate\.js/);
  const ofGenerator = stdout
    .split('\n')
    .filter((file) => /node_modules.(nearley|moo|handlebars)|dist.(description|tables)/.test(file));
  // These two hold the options' names and defaults, and import nothing.
  expect(ofGenerator.map((file) => file.split(/[\\/]/).slice(-2).join('/')).sort()).toEqual([
    'growth/budget.js',
    'pipeline/model.js',
  ]);
  expect(filesIn(path('out'))).toEqual(before);
});

test('a file that appears earlier on the search path is noticed', () => {
  const { run, path, write } = workspace({ 'a.md': '(include "b.md")', 'b.md': insn('far') });
  run(...GENERATE, '-Iinc');
  write('inc/b.md', insn('near'));
  run(...GENERATE, '-Iinc');
  expect(readFileSync(path('out/insns.ts'), 'utf8')).toContain('"near"');
});

test('runs at once, on a cache in which every entry is damaged, all give the right modules', async () => {
  const { folder, cache, env, path, run } = workspace();
  const args = ['generate', join(ROOT, 'md/vliw/vliw.md'), '-o'];
  run(...args, 'first');
  const dice = new Dice(1);
  for (const name of readdirSync(cache))
    writeFileSync(join(cache, name), damage(readFileSync(join(cache, name)), dice));
  const outputs = ['one', 'one', 'two'];
  const results = await Promise.all(
    outputs.map((output) => start(process.execPath, [MACHGEN, ...args, output], { cwd: folder, env })),
  );
  for (const result of results) expect(result).toMatchObject({ status: 0, stderr: '' });
  for (const output of outputs) expect(filesIn(path(output))).toEqual(filesIn(join(ROOT, 'generated/vliw')));
});

test('--no-cache keeps nothing, and the cache command shows and clears only our files', () => {
  const { run, cache } = workspace({ 'a.md': insn('one') });
  writeFileSync(join(cache, 'mine.machgen'), '');
  run(...GENERATE, '--no-cache');
  expect(readdirSync(cache)).toEqual(['mine.machgen']);
  run(...GENERATE);
  expect(run('cache').stdout).toMatch(/\n8 entries, [\d.]+ MB of at most 256.00 MB\n[^]*\npatterns +1 /);
  expect(run('cache', 'clear')).toMatchObject({ status: 0, stdout: expect.stringMatching(/^removed 8 entries/) });
  expect(readdirSync(cache)).toEqual(['mine.machgen']);
  expect(run('cache', '--clear').stdout).toMatch(/^removed 0 entries/);
});

test('the cache goes in the home, and a home that is missing or unusable does no harm', () => {
  const { folder, path } = workspace({ 'a.md': insn('one'), 'home/.profile': '', 'blocked/.cache': '' });
  for (const home of ['home', 'missing', 'blocked']) {
    const options = { cwd: folder, env: { HOME: path(home) }, encoding: 'utf8' } as const;
    expect(spawnSync(process.execPath, [MACHGEN, ...GENERATE], options)).toMatchObject({ status: 0, stderr: '' });
  }
  expect(existsSync(path('missing'))).toBe(false);
  const own = process.platform === 'darwin' ? 'home/Library/Caches/machgen' : 'home/.cache/machgen';
  expect(statSync(path(own)).mode & 0o777).toBe(0o700);
});

test("a user's own file under the name of a module is not replaced", () => {
  const { run, path } = workspace({ 'a.md': insn('one'), 'out/units.ts': 'export const metre = 1;\n' });
  expect(run(...GENERATE)).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^out\/units.ts:1:1: error: machgen did not write this file/),
  });
  expect([...filesIn(path('out'))]).toEqual([['units.ts', 'export const metre = 1;\n']]);
});
