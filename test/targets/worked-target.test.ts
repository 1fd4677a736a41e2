// Builds the target of docs/adding-a-target.md from the page itself, and runs programs on it.
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { check, compile, loadTarget, run, type Machine } from '../../src';

const PAGE = readFileSync(join(__dirname, '../../docs/adding-a-target.md'), 'utf8');
const folder = mkdtempSync(join(tmpdir(), 'machgen-tiny-'));
const description = join(folder, 'tiny/tiny.md');
let tiny: Machine;

beforeAll(async () => {
  mkdirSync(join(folder, 'tiny'));
  for (const [, path, text] of PAGE.matchAll(/<!-- file: (tiny\/[\w.]+) -->\n\n```\w+\n(.*?)```/gs)) {
    writeFileSync(join(folder, path), text);
  }
  tiny = await loadTarget(description, { jobs: 1 });
});
afterAll(() => rmSync(folder, { recursive: true }));

const PROGRAM = `
  int printf(const char *, ...);
  struct item { signed char small; short middle; unsigned large; } items[3] = {{-3, -300, 3000000000u}, {5, 7, 9}};
  int scale = 12345;

  __attribute__((noinline)) int classify(int x) {
    switch (x) {
    case 0: return scale / 7;
    case 1: x += 2;
    case 2: return x * scale;
    case 3: return items[0].small + items[0].middle;
    case 4: return items[0].large % (unsigned) scale;
    case 5 ... 8: return -x < 0;
    case 100000: return ~x >> 3;
    default: return -1;
    }
  }

  int sum(int a, int b, int c, int d, char e, short f) { return a + b + c + d + e + f; }
  int fibonacci(int n) { return n < 2 ? n : fibonacci(n - 1) + fibonacci(n - 2); }
  int (*chosen)(int) = fibonacci;

  int far(int n) {
    int fixed[2000], grown[n];
    for (int i = 0; i < n; i++) grown[i] = fixed[1999 - i] = i;
    return grown[n - 1] + fixed[1998];
  }

  int main(void) {
    for (int x = -1; x < 7; x++) printf("%d ", classify(x));
    printf("%d %d %d %d", classify(100000), sum(1, 2, 3, 4, -5, -600), chosen(10), far(5));
    return sizeof(void *);
  }`;

test('the description has no faults', async () => expect(await check([description], { jobs: 1 })).toEqual([]));

test.each(['0', '2', 's'] as const)('a program runs at -O%s', (optimize) => {
  expect(run(PROGRAM, tiny, { optimize })).toMatchObject({
    diagnostics: [],
    status: 4,
    output: `-1 1763 37035 24690 -303 ${3000000000 % 12345} 1 1 -12501 -595 55 5`,
  });
});

test.each([
  ['signed char', 90],
  ['short', 900],
])('a lookup of %s elements is proved, though shifts extend them', (_type, large) => {
  const source = `
    int pick(int x) {
      switch (x) {
      case 1: return 5;
      case 2: return ${large};
      case 3: return -4;
      case 5: return 8;
      case 6: return 11;
      case 7: return 2;
      }
      return 0;
    }
    int main(void) { for (int x = 0; x < 5; x++) __builtin_printf("%d ", pick(x)); }`;
  expect(compile(source, tiny, { optimize: '2', dump: 'switch' }).dump).toContain('lookup');
  expect(run(source, tiny, { optimize: '2' })).toMatchObject({ diagnostics: [], output: `0 5 ${large} -4 0 ` });
});

test('what the machine lacks becomes calls and branches', () => {
  const { assembly } = compile(PROGRAM, tiny, { optimize: '2' });
  for (const name of ['__mulsi3', '__divsi3', '__umodsi3']) expect(assembly).toContain(`call\t${name}`);
  expect(assembly).not.toMatch(/\bjr\b/);
});

test('a value wider than a register is refused where it is used', () => {
  const { diagnostics } = compile('int f(int x) {\n  long long y = x;\n  return y * y >> 40;\n}', tiny);
  expect(diagnostics[0]).toMatchObject({ severity: 'error', line: 2 });
});
