// Printed C is read back and run here. The conformance suite `printed` gives it to GCC.
import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { formatDiagnostic, loops } from '../../src';
import { failureOf, machineOf, runC } from '../support/compile';
import { randomProgram } from '../support/random-program';

async function printed(source: string, path = 'test.c') {
  const { c, diagnostics } = loops(source, await machineOf('rv64'), { path, optimize: '0' });
  expect(c ? '' : diagnostics.map(formatDiagnostic).join('')).toBe('');
  return c;
}

/** As preprocessed text, which saves starting a preprocessor. */
const runPrinted = (c: string) => runC(c.replace(/^\/\*.*\*\//, ''), 'rv64', '0', { path: 'printed.i' });

const PROGRAMS = ['programs', '../backend/programs'].flatMap((folder) =>
  readdirSync(join(__dirname, folder)).map((name) => join(folder, name)),
);

test.each(PROGRAMS)('%s still passes', async (name) => {
  const c = await printed(readFileSync(join(__dirname, name), 'utf8'));
  expect(failureOf(await runPrinted(c))).toBe('');
});

test.each([1, 2, 3, 4])('random program %i prints the same hash', async (seed) => {
  const source = randomProgram(seed);
  const { output } = await runC(source, 'rv64', '0');
  expect(output).not.toBe('');
  expect((await runPrinted(await printed(source))).output).toBe(output);
});

test('a loop nest reads as its source does', async () => {
  const c = await printed(`struct point { int x, y; };
    void f(int n, float a[n][n], struct point *restrict p) {
      for (int i = 0; i < n; i++) for (int j = n - 1; j >= 0; j--) a[j][i] += p[j].x * (p->y + 2);
    }`);
  expect(c).toContain('void f(int n, float (*a)[n], struct point *restrict p)\n{');
  expect(c).toContain(`
  for (int i = 0; i < n; i++)
    for (int j = n - 1; j >= 0; j--)
      a[j][i] += (float)(p[j].x * (p->y + 2));
`);
});

test('a store through a cast that drops const stays a store', async () => {
  const c = await printed(`struct s { char text[3]; } one;
    int main(void) { const struct s *p = &one; ((char *)p->text)[1] = 7; return one.text[1] - 7; }`);
  expect(failureOf(await runPrinted(c))).toBe('');
  expect(c.match(/return/g)).toHaveLength(1);
});

test("plain char keeps the target's sign, whatever compiler reads it", async () => {
  const c = await printed('int f(char *s, float x) { s[0] >>= 1; s[1] = x; s[2]++; return s[3] + 1; }');
  expect(c).toContain('s[0] = (unsigned char)s[0] >> 1;\n  s[1] = (char)(int)x;\n  s[2]++;');
  expect(c).toContain('return (unsigned char)s[3] + 1;');
});
