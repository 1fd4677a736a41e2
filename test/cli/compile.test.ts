import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT, workspace } from '../support/cli';

const PICK = `int printf(const char *, ...);
int pick(int x, int y) {
  switch (x) { case 1: return y + 1; case 20: return y * y; case 300: return -y; case 4000: return y ^ 5; }
  return 0;
}
int main(int count, char **words) {
  int sum = 0;
  for (int i = 0; i < 100; i++) sum += pick(i ? 4000 : 1, 1);
  printf("%d %s\\n", sum, words[count - 1]);
  return 7;
}
`;

test('compile writes a file, or else standard output, and a dump', () => {
  const { run, path } = workspace({ 'a b.c': PICK });
  const dumped = run('compile', 'a b.c', '--target', 'rv64', '-O2', '-o', 'a.s', '--dump', 'final');
  expect(dumped).toMatchObject({
    status: 0,
    stderr: '',
    stdout: expect.stringMatching(/^;; pick\n.*\(simple_return\)/s),
  });
  expect(run('compile', 'a b.c', '-t', 'rv64', '-O2').stdout).toBe(readFileSync(path('a.s'), 'utf8'));
  expect(readFileSync(path('a.s'), 'utf8')).toContain('\t.globl\tpick\n');
});

test("run has the program's output and status, and a profile makes it cheaper", () => {
  const { run } = workspace({ 'a.c': PICK });
  const countOf = ({ stderr }) => Number(/^([\d,]+) instructions in [\d,]+ cycles\n$/.exec(stderr)[1].replace(',', ''));
  const plain = run('run', 'a.c', '-t', 'aarch64', '-O2', '--', '-x');
  expect(plain).toMatchObject({ status: 7, stdout: '398 -x\n' });
  expect(run('run', 'a.c', '-t', 'aarch64', '-O2', '-q', '--write-profile', 'p.json')).toMatchObject({
    status: 7,
    stderr: '',
  });
  expect(countOf(run('run', 'a.c', '-t', 'aarch64', '-O2', '--profile', 'p.json', '--', '-x'))).toBeLessThan(
    countOf(plain),
  );
});

test('a bare -O is -O1, and -ffast-math is one flag', () => {
  const { run } = workspace({ 'a.c': PICK });
  const { stdout } = run('compile', '-O', '1', 'a.c', '-t', 'rv64');
  expect(stdout).toContain('pick:');
  expect(run('compile', '-ffast-math', '-O', 'a.c', '-t', 'rv64')).toMatchObject({ status: 0, stdout });
});

test('faulty input gives a located message and no file', () => {
  const { run, path } = workspace({ 'a.c': 'int f(void) {\n  return missing;\n}\n', 'b.c': 'int x;' });
  const result = run('compile', 'a.c', '-t', 'rv64', '-o', 'a.s');
  expect(result).toMatchObject({ status: 1, stderr: expect.stringMatching(/^a\.c:2:10: error: /) });
  expect(existsSync(path('a.s'))).toBe(false);
  expect(run('run', 'b.c', '-t', 'rv64')).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^b\.c:1:1: .*'main'/),
  });
  expect(run('run', 'c.c', '-t', 'rv64')).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^c\.c:1:1: .*cannot read/),
  });
});

test("a generated folder with a built-in target's registers takes its hooks", () => {
  const { run } = workspace({ 'a.c': PICK });
  const assemblyFor = (target: string) => run('compile', 'a.c', '-t', target).stdout;
  expect(assemblyFor(join(ROOT, 'generated/aarch64'))).toBe(assemblyFor('aarch64'));
});

const HOOKS = readFileSync(join(ROOT, 'md/rv64/hooks.ts'), 'utf8');

test.each([
  [['-t', 'vliw'], "export 'backend' from hooks.ts"],
  [['-t', 'rv64', '-O7'], 'Allowed choices are 0, 1, 2, 3, s'],
  [['-t', 'rv64', '--parallel', '1000'], 'at most 256'],
  [['-t', 'rv64', '-o', './a.c'], '-o would overwrite'],
  [['-t', 'rv64', '--hooks', 'empty.ts'], "'backend.c.charIsSigned' must be a boolean"],
  [['-t', 'rv64', '--hooks', 'misspelt.ts'], "the hooks name the register 'raa'; did you mean 'ra'?"],
  [['-t', 'rv64', '--hooks', 'throws.ts'], "hook 'printOperand' failed: no"],
])('%j is a wrong call', (flags, message) => {
  const { run } = workspace({
    'a.c': PICK,
    'empty.ts': 'export const backend = {};',
    'misspelt.ts': HOOKS.replace("returnAddress: 'ra'", "returnAddress: 'raa'"),
    'throws.ts': `${HOOKS}\nObject.assign(backend, { printOperand() { throw new Error('no'); } });`,
  });
  expect(run('compile', 'a.c', ...flags)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
});
