import { compile, loops, run } from '../../../src';
import { failureOf, machineOf } from '../../support/compile';
import { loadStrictMachine, remarkOn } from './support';

const each = (body: string) => `for (i = 0; i < n; i++) { ${body} }`;
const reducing = (type: string, body: string) => `${type} x = k; ${each(body)} return x;`;

test.each<[string, string, RegExp]>([
  ['an invariant', each('d.a[i] = d.b[i] * (k + 1) + d.total;'), /factor 4 in 16-byte/],
  ['inductions', `int j = k; ${each('d.a[i] = i * i + j; j += 3;')} return j;`, /factor 4/],
  [
    'a long chain of scalars',
    each('int j = i + k, a = d.b[i], b = a ^ j, c = b * 3, e = c ^ k, h = e + j, m = h | 4; d.a[i] = m - j;'),
    /factor 4/,
  ],
  ['promoted bytes', each('d.u[i] = (d.u[i] + d.v[i] + 1) >> 1;'), /factor 16/],
  ['a widening product', each('d.a[i] = d.s[i] * d.t[i];'), /factor 8/],
  ['packing', each('d.u[i] = d.l[i] >> 40; d.a[i] = (signed char) d.b[i];'), /factor 16/],
  ['conversions', each('w[i] = f[i] * 0.5 + d.s[i]; d.a[i] = g[i];'), /factor 8/],
  [
    'magnitudes',
    each('f[i] = __builtin_fabsf(g[i] - __builtin_fabsf(k)); d.s[i] = __builtin_abs(d.t[i]);'),
    /factor 8/,
  ],
  ['division by constants', each('d.s[i] = d.t[i] / 7 + d.s[i] % 8;'), /factor 8/],
  ['a sum', reducing('int', 'x += d.s[i] * d.u[i];'), /'\+' reduction of 'x'/],
  ['a conditional product', reducing('short', 'if (d.s[i] > 0) x *= d.s[i] | 1;'), /'\*' reduction/],
  ['a maximum', reducing('unsigned char', 'if (d.u[i] > x) x = d.u[i];'), /'max' reduction/],
  ['a sum in memory', each('d.total += p[i];'), /'\+' reduction/],
  ['the last value of a scalar', reducing('int', 'x = d.a[i] ^ i; d.b[i] = x;'), /factor 4/],
  ['the last match', reducing('short', 'if (d.a[i] > 1 << 30) x = d.s[i];'), /factor 8/],
  ['division by 7 without a sign', each('d.a[i] = (unsigned) d.b[i] / 7;'), /factor 4/],
  ['a choice', each('if (f[i] < g[i] && i != k) d.a[i] = d.b[i]; else d.a[i] = k;'), /factor 4/],
  ['a read that is in bounds for some n', each('f[i] = i < 30 && f[i] > 0 ? g[i + 50] : 0;'), /bounds of arrays/],
  ['an affine condition', each('if (i < k + 9) d.a[i] = 1; else d.a[i] = d.b[i];'), /factor 4/],
  ['a store that is then replaced', each('d.a[i] = d.b[i]; if (d.a[i] < 0) d.a[i] = 0;'), /factor 4/],
  ['a load before a store that does not use it', reducing('int', 'x += d.a[i]; d.a[i] = d.b[i];'), /factor 4/],
  ['reversed access', each('d.a[i] = d.b[90 - i];'), /reversed/],
  ['fields', each('int x = d.pairs[i].x; d.pairs[i].x = d.pairs[i].y; d.pairs[i].y = -x;'), /interleaved/],
  [
    'three fields',
    each('d.others[i].r = d.pixels[i].b; d.others[i].g = d.pixels[i].g + 1; d.others[i].b = d.pixels[i].r;'),
    /interleaved/,
  ],
  ['stores with gaps', each('d.a[2 * i] = d.b[i] * d.c[i] * k + d.b[i];'), /lane by lane/],
  ['a distance of the factor', each('d.a[i + 4] = d.a[i] + 1;'), /factor 4 in 16-byte vectors;/],
  ['a distance of half of it', each('d.a[i + 2] = d.a[i] * k;'), /factor 2 .*no larger vectors.*distance \(2\)/],
  ['a read that must move up', each('d.a[i] = d.b[i]; d.c[i] = d.a[i + 1];'), /factor 4/],
  ['pointers that may overlap', each('q[i] = p[i] + p[i + 1];'), /versioned on 1 overlap test;/],
  ['pointers of different strides', each('q[i] = p[2 * i];'), /versioned on 1 overlap test;/],
  ['an unknown distance', each('d.a[i + k + 3] = d.a[i + 3] + 1;'), /versioned on 1 overlap test;/],
])('vectorizes %s', async (_, body, remark) => {
  const text = await remarkOn(body);
  expect(text).toMatch(/^yes/);
  expect(text).toMatch(remark);
});

test.each<[string, RegExp]>([
  [each('d.a[i + 1] = d.a[i] + 1;'), /break the flow dependence from 'd.a\[i \+ 1\]' to 'd.a\[i\]', distance \(1\)/],
  [each('if (d.b[i] > 0) d.a[i] = 1;'), /'d.a\[i\]' is stored only under a condition/],
  [each('d.s[i] = d.t[i] > 0 ? p[i] : 0;'), /'p\[i\]' is read only under a condition/],
  [each('d.a[i] = d.b[i] & k ? 100 / k : 0;'), /division under a condition/],
  [each('d.a[i] = d.b[d.u[i] & 63];'), /does not move by equal steps/],
  [reducing('int', 'x = x * 3 + d.a[i];'), /'x' carries a value/],
  [reducing('float', 'x += f[i];'), /needs -ffast-math/],
  [each('d.l[i] *= d.l[i];'), /no pattern 'mulv2di3'/],
  [each('d.a[i] = 0; printf("");'), /calls 'printf'/],
  ['for (i = 0; i < 3; i++) d.u[i] = d.v[i];', /too few iterations/],
])('leaves %s scalar', async (body, remark) => {
  const text = await remarkOn(body);
  expect(text).toMatch(/^no/);
  expect(text).toMatch(remark);
});

test('unrolls the taps of a filter into the loop around them', async () => {
  const body = each('float x = 0; for (int tap = 0; tap < 3; tap++) x += f[i + tap] * f[70 + tap]; g[i] = x;');
  expect(await remarkOn(body)).toBe('no: it is unrolled into a vectorized loop');
});

test('reorders floats under -ffast-math', async () => {
  expect(await remarkOn(reducing('float', 'x += f[i] * g[i];'), { fastMath: true })).toMatch(/^yes.*'\+' reduction/);
});

test('does promoted arithmetic in the narrowest lanes that are exact', async () => {
  const source = 'void f(char *restrict a, char *b, int n) { for (int i = 0; i < n; i++) a[i] = a[i] * 3 + b[i]; }';
  const { assembly } = compile(source, await machineOf('aarch64'), { path: 'test.i', optimize: '3' });
  expect(assembly).toMatch(/\.16b/);
  expect(assembly).not.toMatch(/\.(8h|4s)/);
});

test('says that a scalar machine has no vectors', async () => {
  const [loop] = loops('void f(int *a) { for (int i = 0; i < 64; i++) a[i]++; }', await machineOf('rv64')).loops;
  expect(loop.remarks.at(-1)).toMatchObject({ done: false, text: 'the description has no vector modes' });
});

test.each([
  ['rising', 'p[2 * i]', 'block'],
  ['falling', 'p[-2 * i]', 'block + 2 * n - 2'],
])('reads no gap beyond an object when %s', async (_, element, start) => {
  const source = `void *malloc(unsigned long);
    int sum(int *p, int n) { int s = 0; for (int i = 0; i < n; i++) s += ${element}; return s; }
    int main(void) {
      int n = 32, *block = malloc((2 * n - 1) * sizeof(int));
      for (int i = 0; i < 2 * n - 1; i++) block[i] = i;
      return sum(${start}, n) != n * (n - 1);
    }`;
  const machine = await machineOf('aarch64');
  expect(loops(source, machine, { path: 'test.i' }).loops[0].vectorized).toBe(true);
  expect(failureOf(run(source, machine, { path: 'test.i', optimize: '3' }))).toBe('');
});

describe('without movmisalign', () => {
  const strict = loadStrictMachine();

  test.each<[string, RegExp]>([
    [each('f[i] = g[i] + 1;'), /^yes: (?!.*for alignment)/],
    [each('f[i + 1] = g[i + 5] + 1;'), /^yes.*peeled for alignment(?!.*versioned)/],
    [each('p[i] += q[i];'), /^yes.*peeled for alignment, versioned for alignment/],
    [each('f[i] = q[i] & 255;'), /^yes(?!.*peeled).*versioned for alignment/],
    [each('f[i] = g[i + 1];'), /^no: the description has no pattern 'movmisalignv4sf'/],
  ])('%s', async (body, remark) => {
    expect(await remarkOn(body, { machine: await strict })).toMatch(remark);
  });
});
