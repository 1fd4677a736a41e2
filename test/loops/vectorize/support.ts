import { loadTarget, loops, run, type Machine } from '../../../src';
import { failureOf, machineOf } from '../../support/compile';

interface Setting {
  machine?: Machine;
  fastMath?: boolean;
}

export const loadStrictMachine = () => loadTarget('aarch64', { defines: { STRICT_ALIGNMENT: '1' } });

const DATA = `int printf(const char *, ...);
struct pair { int x, y; }; struct pixel { unsigned char r, g, b; };
struct data {
  int a[160], b[160], c[160]; short s[80], t[80]; unsigned char u[80], v[80]; long l[80];
  struct pair pairs[40]; struct pixel pixels[40], others[40]; int total;
};
struct data d; float f[80], g[80]; double w[80];
`;

/** The `asm` keeps the optimizers away from these loops. */
const MAIN = `int main(void) {
  unsigned long state = 1, *words = (unsigned long *) &d;
  for (int i = 0; i < sizeof d / 8; i++, ({ __asm__(""); })) words[i] = state = state * 6364136223846793005ul + 1442695040888963407ul;
  for (int i = 0; i < 80; i++, ({ __asm__(""); })) f[i] = d.s[i] % 64, g[i] = d.t[i] % 64, w[i] = d.u[i];
  for (int n = 0; n < 40; n += n < 4 ? 4 : 11) printf("%ld ", test(d.a + 3, d.a + 3 + (n & 1 ? n - 14 : 80), n, n % 7 - 3));
  for (int i = 0; i < sizeof d / 8; i++, ({ __asm__(""); })) state = (state ^ state >> 31) * 1000003 + words[i];
  for (int i = 0; i < 80; i++, ({ __asm__(""); })) state = state * 31 + (long) (f[i] * 4 + g[i] * 16 + w[i] * 64);
  printf("%lx", state);
  return 0;
}`;

/**
 * Runs the body of `long test(int *p, int *q, int n, int k)` at -O0 and at -O3, which must agree, for several `n`, and
 * with `q` both near `p` and far from it. Gives the vectorizer's remark on its last loop.
 */
export async function remarkOn(body: string, { machine, fastMath }: Setting = {}) {
  machine ??= await machineOf('aarch64');
  const declared = `${DATA}long test(int *p, int *q, int n, int k) { int i; ${body} return 0; }\n`;
  const options = { path: 'test.i', fastMath };
  const [plain, optimized] = (['0', '3'] as const).map((optimize) =>
    run(declared + MAIN, machine, { ...options, optimize }),
  );
  expect([failureOf(plain), failureOf(optimized)]).toEqual(['', '']);
  expect(optimized.output).toBe(plain.output);
  const { remarks } = loops(declared, machine, options).loops.at(-1);
  const { done, text } = remarks.findLast(({ pass }) => pass === 'vectorize');
  return `${done ? 'yes' : 'no'}: ${text}`;
}
