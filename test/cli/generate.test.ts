import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { applyPatch } from 'diff';
import { ROOT, workspace } from '../support/cli';

const insn = (name) => `(define_insn "${name}" [(const_int 0)] "" "op")\n`;
const PIPELINE = '(define_cpu_unit "a") (define_insn_reservation "r" 1 (const_int 1) "a*20")\n';
const contentsOf = (folder) => readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), 'utf8')]);

test.each(readdirSync(join(ROOT, 'md')))(
  '%s is clean, and gives its committed modules on any number of threads',
  (target) => {
    const { run, path } = workspace();
    const description = join(ROOT, 'md', target, `${target}.md`);
    expect(run('check', '--strict', description)).toMatchObject({ status: 0, stderr: '' });
    for (const jobs of ['1', '3']) {
      expect(run('generate', description, '-o', jobs, '-j', jobs)).toMatchObject({ status: 0, stdout: '', stderr: '' });
      expect(contentsOf(path(jobs))).toEqual(contentsOf(join(ROOT, 'generated', target)));
    }
  },
);

test('the modules of an empty description compile under the strictest settings', () => {
  const { run, folder, path } = workspace({ 'a.md': '' });
  run('generate', 'a.md', '-o', 'out');
  const flags =
    '--strict --noEmit --noUncheckedIndexedAccess --noUnusedLocals --skipDefaultLibCheck --target es2020 --lib es2020'.split(
      ' ',
    );
  const modules = readdirSync(path('out')).map((name) => `out/${name}`);
  const tsc = spawnSync(process.execPath, [require.resolve('typescript/bin/tsc'), ...flags, ...modules], {
    cwd: folder,
    encoding: 'utf8',
  });
  expect(tsc).toMatchObject({ status: 0, stdout: '' });
});

test('--check writes nothing, prints a diff that applies, and fails only when stale', () => {
  const { run, path, write } = workspace({ 'a.md': insn('one') });
  expect(run('generate', 'a.md', '-o', 'out', '--check')).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('--- /dev/null'),
  });
  expect(existsSync(path('out'))).toBe(false);
  run('generate', 'a.md', '-o', 'out');
  expect(run('generate', 'a.md', '-o', 'out', '--check')).toMatchObject({ status: 0, stdout: '' });

  const before = readFileSync(path('out/insns.ts'), 'utf8');
  write('a.md', insn('one') + '(define_expand "two" [(const_int 0)])');
  const { status, stdout } = run('generate', 'a.md', '-o', 'out', '--check');
  expect([status, readFileSync(path('out/insns.ts'), 'utf8')]).toEqual([1, before]);
  run('generate', 'a.md', '-o', 'out');
  expect(applyPatch(before, stdout.split(/^(?=--- )/m)[0])).toBe(readFileSync(path('out/insns.ts'), 'utf8'));
});

test('a run that fails changes nothing', () => {
  const { run, path, write } = workspace({ 'a.md': insn('one') });
  run('generate', 'a.md', '-o', 'out');
  const before = contentsOf(path('out'));
  write('a.md', `${insn('two')})`);
  expect(run('generate', 'a.md', '-o', 'out')).toMatchObject({
    status: 1,
    stdout: '',
    stderr: expect.stringMatching(/^a\.md:2:1: error: /),
  });
  expect(contentsOf(path('out'))).toEqual(before);
});

test('a module that cannot be written stops all from being written', () => {
  const { run, path } = workspace({ 'a.md': insn('one') });
  mkdirSync(path('out/automata.ts'), { recursive: true });
  expect(run('generate', 'a.md', '-o', 'out')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('error: cannot write'),
  });
  expect(readdirSync(path('out'))).toEqual(['automata.ts']);
  expect(run('generate', 'a.md', '-o', 'a.md')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('error: cannot write'),
  });
});

test("only our own files are removed: an outdated listing, and a killed run's draft", () => {
  const dead = spawnSync(process.execPath, ['-e', '']).pid;
  const running = `.insns.ts.machgen-${process.pid}.tmp`;
  const { run, path, write } = workspace({
    'a.md': `${PIPELINE}(automata_option "v")`,
    'out/mine.ts': 'mine',
    [`out/.insns.ts.machgen-${dead}.tmp`]: '',
    [`out/${running}`]: '',
    'other/automata.dfa': 'mine',
  });
  run('generate', 'a.md', '-o', 'out');
  expect(existsSync(path('out/automata.dfa'))).toBe(true);
  const written = statSync(path('out/insns.ts')).mtimeMs;

  write('a.md', PIPELINE);
  for (const folder of ['out', 'other']) run('generate', 'a.md', '-o', folder);
  expect(readdirSync(path('out'))).toEqual([running, ...readdirSync(join(ROOT, 'generated/rv64')), 'mine.ts'].sort());
  expect([readFileSync(path('other/automata.dfa'), 'utf8'), statSync(path('out/insns.ts')).mtimeMs]).toEqual([
    'mine',
    written,
  ]);
});

test.each([
  ['stats', /\(implicit\) +1 +21 +21 +21 +22 /],
  ['time', /whole run +\d+\.\d+ s/],
  ['progress', /automaton implicit: 21 states \(1 of 1 built\)/],
])('the option %s reports on standard error', (option, report) => {
  const { run } = workspace({ 'a.md': `${PIPELINE}(automata_option "${option}")` });
  expect(run('generate', 'a.md', '-o', 'out')).toMatchObject({
    status: 0,
    stdout: '',
    stderr: expect.stringMatching(report),
  });
});

test('several files are one description, and --depfile names all that were read', () => {
  const { run, path } = workspace({
    'a.md': '(define_constants [(R 1)])',
    'b.md': '(include "c d.md")',
    'inc/c d.md': '(define_insn "x" [(reg R)])',
  });
  expect(run('generate', 'a.md', 'b.md', '-Iinc', '-o', 'out', '--depfile', 'deps').status).toBe(0);
  expect(readFileSync(path('deps'), 'utf8')).toMatch(/^out\/insns.ts out\/automata.ts.*: a.md b.md inc\/c\\ d.md\n/);
});

test('check passes on warnings unless --strict, and gives them as JSON', () => {
  const { run } = workspace({ 'a.md': '(define_insn "x" [(pc)] "" "op %1")' });
  expect(run('generate', 'a.md', '-o', 'out')).toMatchObject({ status: 0, stderr: '' });
  expect(run('check', 'a.md')).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/^a\.md:1:32: warning: .*\[missing-operand\]/),
  });
  const { status, stdout } = run('check', 'a.md', '--strict', '--json');
  expect([status, JSON.parse(stdout)]).toMatchObject([
    1,
    { version: 1, diagnostics: [{ name: 'missing-operand', line: 1, column: 32 }] },
  ]);
});

test.each([
  [[], 2],
  [['frobnicate'], 2],
  [['generate', 'a.md'], 2],
  [['generate', '-o', 'out'], 2],
  [['generate', 'a.md', '-o', 'out', '--jobs', '0'], 2],
  [['check', 'a.md', '--nonsense'], 2],
  [['check', 'absent.md'], 1],
  [['check', '.'], 1],
  [['generate', '--help'], 0],
])('machgen %j ends with status %i', (args, expected) => {
  const { status, stderr } = workspace({ 'a.md': '' }).run(...args);
  expect([status, stderr]).toEqual([expected, expect.not.stringMatching(/^\s+at /m)]);
});
