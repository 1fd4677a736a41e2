import { explain, outputOf } from './trial';

const IJ = 'for (int i = 0; i < n; i++) for (int j = 0; j < n; j++)';
const K = 'for (int k = 0; k < n; k++)';
const ARRAYS = 'double a[200][200], b[200][200], c[200][200], x[200], small[8][8];';

async function remarkOn(nest: string, options = {}) {
  const { loops } = await explain(`${ARRAYS} void f(int n, double *p, double *q, double *r) {\n${nest} }`, options);
  return loops[0].remarks.find(({ pass }) => pass === 'transform')?.text;
}

describe('the locality model', () => {
  test.each([
    [
      `${IJ} ${K} c[i][j] += a[i][k] * b[k][j];`,
      /^interchanged the loops to 'i', 'k', 'j'; tiled .* by 32 x 32 x 128; unrolled 'k' by 4 into 'j'$/,
    ],
    [
      `${IJ} ${K} r[i + j * n] += p[i + k * n] * q[k + j * n];`,
      /^interchanged the loops to 'j', 'k', 'i'; tiled.*overlaps/,
    ],
    [`${IJ} { c[i][j] = 0; ${K} c[i][j] += a[i][k] * b[k][j]; }`, /to 'i', 'k', 'j'; tiled.*distributed/],
    [`${IJ} { double t = 0; ${K} t += a[k][i] * b[j][k]; c[j][i] = t; }`, /to 'j', 'k', 'i'.*gave 't' a copy/],
    [`${IJ} a[j][i] = b[j][i];`, /^interchanged the loops to 'j', 'i'$/],
    [`${IJ} p[i * n + j] = q[j * n + i];`, /^tiled 'i', 'j' by 32 x 32/],
    [`${IJ} x[j] += a[i][j] * b[0][i];`, /^unrolled 'i' by 4 into 'j'$/],
    [`${IJ} x[j] += x[0];`, /^the innermost loop has unit strides/],
    [`${IJ} small[i][j] += x[j];`, /^the innermost loop has unit strides/],
    [`${IJ} a[j + 1][i] = a[j][i + 1];`, /^the order 'j', 'i' would reverse the anti dependence/],
    [`double t = 0; ${IJ} t += a[j][i]; *p = t;`, /-ffast-math would let/],
    [`#pragma machgen keep\n${IJ} a[j][i] = 0;`, /'keep'/],
    [`${K} x[k] = 0;`, /^it has no inner loop/],
  ])('%s', async (nest, remark) => {
    expect(await remarkOn(nest)).toMatch(remark);
  });

  test('reorders a floating-point sum under -ffast-math, and nothing below -O3', async () => {
    const nest = `double t = 0; ${IJ} t += a[j][i]; *p = t;`;
    expect(await remarkOn(nest, { fastMath: true })).toBe("interchanged the loops to 'j', 'i'");
    expect(await remarkOn(nest, { fastMath: true, optimize: '2' })).toBeUndefined();
  });

  test('leaves the outer loop to the threads', async () => {
    const nest = `${IJ} ${K} c[i][j] += a[i][k] * b[k][j];`;
    expect(await remarkOn(nest, { parallel: 2 })).toBe("interchanged the loops to 'i', 'k', 'j'");
  });

  test('keeps each bit of a product across the edges of tiles and strips, also in place', async () => {
    const source = `int printf(const char *, ...); double a[1200], b[1200], c[1200];
      void cleared(int n, int m, int l, double *a, double *b, double *c) {
        for (int i = 0; i < n; i++) for (int j = 0; j < m; j++) {
          c[i + j * n] = 0;
          for (int k = 0; k < l; k++) c[i + j * n] += a[i + k * n] * b[k + j * l]; } }
      void summed(int n, int m, int l, double *a, double *b, double *c) {
        for (int i = 0; i < n; i++) for (int j = 0; j < m; j++) {
          double t = 0;
          for (int k = 0; k < l; k++) t += a[i + k * n] * b[k + j * l];
          c[i + j * n] = t; } }
      void show(void) {
        unsigned long hash = 0;
        for (int i = 0; i < 1200; i++) hash = 31 * hash + ((unsigned long *)c)[i];
        printf("%lx ", hash); }
      int main(void) {
        for (int i = 0; i < 1200; i++) a[i] = 1.0 / (i + 1), b[i] = 0.1 * (i % 7);
        cleared(130, 2, 3, a, b, c); show(); cleared(3, 34, 35, a, b, c); show(); cleared(5, 5, 5, c, b, c); show();
        summed(260, 2, 3, a, b, c); show(); summed(4, 3, 0, a, b, c); show(); summed(5, 5, 5, a, c, c); show(); }`;
    const { loops } = await explain(source);
    expect(loops.filter(({ transformed }) => transformed).map((loop) => loop.function)).toEqual(['cleared', 'summed']);
    const expected = await outputOf(source);
    expect(expected).toMatch(/^([\da-f]+ ){6}$/);
    expect(await outputOf(source, { optimize: '3' })).toBe(expected);
  });

  test('jams each count of rows, and reads no invariant for an empty loop', async () => {
    const source = `int printf(const char *, ...); unsigned a[40], x[12], y[4]; unsigned char small[4];
      void wide(int from, int n, int m, unsigned *y, unsigned *x) {
        for (int k = from; k < n; k++) for (int i = 0; i < m; i++) y[i] = 3 * y[i] + a[3 * k + i] * x[k]; }
      void narrow(int n, int m) { for (int k = n; k > 0; k--) for (int i = 0; i < m; i++) small[i] -= a[k + i] ^ k; }
      int main(void) {
        for (int i = 0; i < 40; i++) a[i] = x[i % 12] = i * 2654435761u;
        wide(0, 9, 0, y, 0);
        for (int n = -5; n < 12; n++) {
          wide(1, n, 3, y, x); wide(0, n, 3, x + 2, x); narrow(n, 4);
          printf("%u %u %u %d\\n", y[0], y[2], x[3], small[3]); } }`;
    expect((await explain(source)).text.match(/unrolled 'k' by 4 into 'i'/g)).toHaveLength(2);
    const expected = await outputOf(source);
    expect(expected).toMatch(/^([\d ]+\n){17}$/);
    expect(await outputOf(source, { optimize: '3' })).toBe(expected);
  });
});
