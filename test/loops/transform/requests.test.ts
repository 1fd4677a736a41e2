import { workspace } from '../../support/cli';
import { explain, outputOf, placeAndMessage } from './trial';

const COPY = 'for (int i = 0; i < n; i++)\nfor (int j = 0; j < n; j++) a[i][j] = b[j][i];';
const WAVE = 'for (int i = 1; i < n; i++)\nfor (int j = 0; j < n - 1; j++) a[i][j] = a[i - 1][j + 1] + 1;';
const HEAD = 'int a[9][9], b[9][9], g(int); void f(int n, float *p, float *q, int **r) {\n';

async function outcomeOf(code: string, options = {}) {
  const { diagnostics, loops } = await explain(`${HEAD}${code}\n}`, { optimize: '0', ...options });
  const remarks = loops.flatMap((loop) => loop.remarks).filter(({ pass }) => pass === 'transform');
  return [...diagnostics.map(placeAndMessage), ...remarks.map(({ text }) => text)].join('\n');
}

describe('a pragma', () => {
  test.each([
    ['interchange', COPY, "interchanged 'i' and 'j'"],
    ['reverse(j) scale(2)', COPY, "reversed 'j'; scaled 'i' by 2"],
    ['stripmine(j, 4), interchange(i, j_tile)', COPY, "strip-mined 'j' by 4; interchanged 'i' and 'j_tile'"],
    ['skew(j, i) tile(4, 2)', WAVE, "skewed 'j' by 1 times 'i'; tiled 'i', 'j' by 4 x 2"],
    ['matrix(2, 1; 1, 0) // why', WAVE, "applied the matrix (2, 1; 1, 0) to 'i', 'j'"],
    ['reverse', 'for (int i = 0; i < n; i++) p[i] = q[i];', "reversed 'i'; tests at run time for overlaps of 'q', 'p'"],
    [
      'interchange',
      'for (int i = 0; i < n; i++) { b[0][i] = 0; for (int j = 0; j < n; j++) b[0][i] += a[j][i]; }',
      "interchanged 'i' and 'j'; distributed the statements beside the inner loops",
    ],
    [
      'interchange',
      'for (int i = 0; i < n; i++) { int t = 0; for (int j = 0; j < n; j++) t += a[j][i]; b[0][i] = t; }',
      "interchanged 'i' and 'j'; distributed the statements beside the inner loops; gave 't' a copy for each iteration of a strip",
    ],
    [
      'skew(i, j)',
      'for (int i = 2; i < n; i++) { a[i][0] = a[i - 2][1]; for (int j = 1; j < n; j++) a[i][j] = a[i][j - 1] + 1; }',
      "skewed 'i' by 1 times 'j'; sank the statements before the inner loops",
    ],
  ])('%s is carried out and reported', async (request, nest, remark) => {
    expect(await outcomeOf(`#pragma machgen ${request}\n${nest}`)).toBe(remark);
  });

  test.each([
    [
      'interchange',
      WAVE,
      /^2:1: .*illegal.*flow dependence from 'a\[i\]\[j\]' to 'a\[i - 1\]\[j \+ 1\]', distance \(1, -1\)$/,
    ],
    ['reverse', 'for (int i = 0; i < n; i++) *p += i;', /^2:1: .*-ffast-math would let/],
    ['reverse', 'for (int i = 0; i < n; i++) g(i);', /^2:1: this loop cannot be transformed: .*'g'/],
    ['reverse', 'for (int i = 0; i < n; i++) *r[i] = i;', /^2:1: /],
    ['', COPY, /^2:1: expected a transform/],
    ['interchagne', COPY, /^2:17: .*did you mean 'interchange'/],
    ['tile 4', COPY, /^2:17: expected 'tile\(SIZE, \.\.\.\)'/],
    ['tile(4, 0)', COPY, /^2:25: a size must be at least 1/],
    ['tile(4, N)', COPY, /^2:25: expected a whole number/],
    ['tile(4', COPY, /^2:21: this '\(' is never closed/],
    ['tile(2, 2, 2)', COPY, /^2:17: this needs 3 loops, but there are 2/],
    ['scale(0)', COPY, /^2:23: a loop cannot be scaled by 0/],
    ['reverse(k)', COPY, /^2:25: there is no loop 'k'; .*'i', 'j'/],
    ['reverse(0)', COPY, /^2:25: there is no loop at depth 0/],
    ['skew(i, 1)', COPY, /^2:25: .*names 'i' twice/],
    ['matrix(1, 2; 2, 4)', COPY, /^2:17: this matrix is singular/],
    ['matrix(1, 2; 2)', COPY, /^2:17: a matrix of 2 rows/],
    ['reverse', 'n++;', /^2:1: .*must stand just before a loop/],
  ])("'%s' is a located error", async (request, nest, message) => {
    expect(await outcomeOf(`#pragma machgen ${request}\n${nest}`)).toMatch(message);
  });

  test('that the optimizer never reaches is an error', async () => {
    expect(await outcomeOf(`n = ({\n#pragma machgen reverse\n${COPY} 1; });`)).toMatch(
      /^3:1: this request cannot be met/,
    );
  });

  test('on an inner loop counts from there, and comes before that of the outer one', async () => {
    const nest = `#pragma machgen interchange\n${COPY.replace('\n', '\n#pragma machgen reverse\n')}`;
    expect(await outcomeOf(nest)).toBe("reversed 'j'; interchanged 'i' and 'j'");
  });

  test('leaves the counters as the source does, and falls back where pointers overlap', async () => {
    const output = await outputOf(`int printf(const char *, ...), a[8] = { 1 }, b[8];
      void shift(int *to, int *from, int n) { int i;
#pragma machgen reverse
        for (i = 0; i < n; i++) to[i] = from[i] + 1;
        printf("%d %d, ", i, to[6]); }
      int main(void) { shift(a + 1, a, 7); shift(b, a, 7); shift(b, a, -1); }`);
    expect(output).toBe('7 8, 7 8, 0 8, ');
  });

  test.each([
    ['signed char', 0, 'i < 127', 127],
    ['unsigned char', 0, 'i < 128', 128],
    ['unsigned char', 3, 'i < 255', 252],
    ['signed char', -128, 'i < 127', 255],
    ['int', 2 ** 31 - 101, 'i < 2147483647', 100],
  ])('makes strips of 51 whose bounds a %s counter from %d could not hold', async (type, first, test, trips) => {
    const output = await outputOf(`int printf(const char *, ...), seen[256];
      int main(void) {
#pragma machgen tile(51)
        for (${type} i = ${first}; ${test}; i++) seen[i - ${first}]++;
        for (int i = 0; i < 256; i++) printf("%d", seen[i]); }`);
    expect(output).toBe('1'.repeat(trips).padEnd(256, '0'));
  });
});

describe('--transform', () => {
  const nests = `for (int i = 0; i < n; i++) b[0][i] = 0;\n${COPY}`;

  test.each([
    ['interchange', /^interchanged 'i' and 'j'$/],
    ['f: stripmine(4)', /^strip-mined 'i' by 4\nstrip-mined 'i' by 4$/],
    ['4: reverse', /^reversed 'j'$/],
    ['9: reverse', /^1:1: no loop starts at line 9$/],
    ['h: reverse', /^1:1: the program has no function 'h'$/],
    ['reverse(k)', /^1:1: no affine nest .* has the loops that this needs$/],
    ['2: interchange', /^1:4: there is no loop at depth 2/],
  ])("'%s' finds its nests", async (flag, outcome) => {
    expect(await outcomeOf(nests, { transforms: [flag] })).toMatch(outcome);
  });

  test('is refused at the nest if it is illegal, and as a wrong call if it is malformed', () => {
    const { run } = workspace({ 'wave.c': `${HEAD}${WAVE}\n}` });
    const illegal = run('compile', 'wave.c', '--target', 'rv64', '--transform', 'interchange');
    expect(illegal).toMatchObject({ status: 1, stdout: '' });
    expect(illegal.stderr).toMatch(/^wave\.c:2:1: error: this transform is illegal/);
    const malformed = run('compile', 'wave.c', '--target', 'rv64', '--transform', 'tile(0)');
    expect(malformed.status).toBe(2);
    expect(malformed.stderr).toContain('At column 6: a size must be at least 1');
  });
});
