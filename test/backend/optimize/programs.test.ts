import { failureOf, runC, TARGETS } from '../../support/compile';
import { randomProgram } from '../../support/random-program';

const SEEDS = Array.from({ length: Number(process.env.FUZZ_RUNS ?? 1) }, (_, index) => index + 1);

describe.each(TARGETS)('%s', (target) => {
  test.each(SEEDS)('random program %i prints the same at every level', async (seed) => {
    const source = randomProgram(2 * seed + TARGETS.indexOf(target));
    const plain = await runC(source, target, '0');
    expect(failureOf(plain)).toBe('');
    for (const level of ['2', 's'] as const) expect((await runC(source, target, level)).output).toBe(plain.output);
  });

  test('a constant factor or divisor gives what a variable one does', async () => {
    const checks = ['int', 'unsigned', 'long', 'unsigned long'].flatMap((type) =>
      ['-8', '7', '10'].map(
        (constant) => `
          for (int i = 0; i < 10; i++) {
            ${type} x = values[i], c = ${constant};
            volatile ${type} v = c;
            if (x / c != x / v || x % c != x % v || x * c != x * v) return 1;
          }`,
      ),
    );
    const source = `
      long values[] = {0, 6, -7, -1, 0x7fffffff, -0x80000000L, 0xfffffffb, 0x7fffffffffffffff, -0x7fffffffffffffff - 1, 1281};
      int main(void) { ${checks.join('')} return 0; }`;
    expect(failureOf(await runC(source, target))).toBe('');
  });

  test.each([
    [
      'a load or a division stays below its guard',
      `int sum(int *p, int d, int n) { int s = 0; for (int i = 0; i < n; i++) { if (p) s += *p; if (d) s += 7 / d; } return s; }
       int main(void) { return sum(0, 0, 3); }`,
    ],
    [
      'a value from an earlier trip of the outer loop survives',
      `int last(int k) { int x, s = 0;
         for (int j = 0; j < 2; j++) for (int i = 0; i < 3; i++) { if (j == 0) x = j * k + 5; s += x; }
         return s; }
       int main(void) { return last(100) != 30; }`,
    ],
    [
      'a store through a pointer reaches a later load',
      `int g; int f(int *p) { g = 1; *p = 2; int a = g; ((char *)p)[1] = 1; return a + g; }
       int main(void) { return f(&g) != 260; }`,
    ],
    [
      'a switch that turns out to be dead leaves no table behind',
      `int g; int f(int n) { int off = n - n; for (int i = 0; i < n; i++) if (off) switch (g) {
         case 0: g += 2; break; case 1: g *= 3; break; case 2: g ^= n; break; case 3: g--; break; case 4: g = i; } return g; }
       int main(void) { return f(3); }`,
    ],
    [
      'a counter that wraps is not turned into a pointer',
      `long last(long base, int i, int n) { long at; int trips = 0; do { at = base + (long)i * 8; if (++trips == 2) break; } while (++i < n); return at; }
       int main(void) { return last(0, 0x7fffffff, 0) != -0x400000000; }`,
    ],
    [
      'a bound too large for a pointer is not compared with one',
      `long a[4] = {1, 1, 1, 0};
       int count(long *p, long n) { int c = 0; for (long i = 0; i < n; i++) { if (!p[i]) break; c++; } return c; }
       int main(void) { return count(a, (1L << 61) + 1) != 3; }`,
    ],
  ])('%s', async (_, source) => expect(failureOf(await runC(source, target))).toBe(''));
});
