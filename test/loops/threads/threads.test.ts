import { loops } from '../../../src';
import { TARGETS, compileC, failureOf, machineOf, runC } from '../../support/compile';
import { randomLoops } from './random-loops';

const DECLARATIONS = 'int printf(const char *, ...); int a[1000], b[1000], m[500][500], total; float x[1000];';

async function explained(source: string, options = {}) {
  return loops(source, await machineOf('aarch64'), { path: 'test.c', optimize: '2', parallel: 4, ...options });
}

/** What the pass says of each loop of the function. */
async function remarksOn(body: string, options = {}) {
  const source = `${DECLARATIONS} int g(void); int f(int n, int *p, int *q, int *restrict r) { int i, j, s = 0; ${body} }`;
  const { loops: all, diagnostics } = await explained(source, options);
  expect(diagnostics).toEqual([]);
  return all.flatMap(({ remarks }) =>
    remarks.filter(({ pass }) => pass === 'threads').map(({ done, text }) => `${done ? 'yes' : 'no'}: ${text}`),
  );
}

test.each([
  ['for (i = 0; i < 400; i++) a[i] = b[i];', /^yes: among 4 threads$/],
  ['for (i = 0; i < 399; i++) a[i] = b[i];', /^no: it has at most 399 iterations, and 4 threads need 400$/],
  ['for (i = 0; i < n; i++) r[i] = p[i];', /^yes: among 4 threads, if it has at least 400 iterations$/],
  ['for (i = 0; i < n; i++) p[i] = q[i];', /^yes: .* and 1 test finds no overlap$/],
  ['for (i = 1; i < n; i++) a[i] = a[i - 1];', /^no: it carries a flow dependence from 'a\[i\]' to 'a\[i - 1\]'/],
  ['for (i = 0; i < n; i++) a[i] = a[i + 1];', /^no: it carries an anti dependence/],
  ['for (i = 0; i < n; i++) a[b[i]]++;', /^no: it carries a possible flow dependence/],
  ['for (i = 0; i < n; i++) a[i] = g();', /^no: .*'g'/],
  ['for (i = 0; i < n; i++) s += a[i]; return s;', /^yes: .*with the sum in 's'/],
  ['for (i = 0; i < n; i++) total += a[i];', /^yes: .*with the sum in 'total'/],
  ['for (i = 0; i < n; i++) total++;', /^no: it does nothing but count$/],
  ['for (i = 0; i < n; i++) s = a[i]; return s;', /^yes: .*with the last value of 's'/],
  ['for (i = 0; i < n; i++) a[i] = s += b[i];', /^no: each iteration needs the value of 's' from the one before$/],
  ['float y = 0; for (i = 0; i < n; i++) y += x[i]; return y;', /^no: .* of 'y' is reordered only under -ffast-math$/],
  ['for (i = 0; i < n; i++) for (j = 0; j < n; j++) m[i][j]++;', /^yes: .*\nno: a loop around it is threaded$/],
  ['for (i = 1; i < n; i++) for (j = 0; j < n; j++) m[i][j] = m[i - 1][j];', /^no: it carries .*\nyes: /],
])('%s', async (body, expected) => {
  expect((await remarksOn(body)).join('\n')).toMatch(expected);
});

test("a file with stand-ins for libgomp's functions keeps its loops", async () => {
  const source = `${DECLARATIONS} int omp_get_thread_num(void) { return 0; }
    void f(void) { for (int i = 0; i < 1000; i++) a[i]++; }`;
  const [loop] = (await explained(source)).loops;
  expect(loop).toMatchObject({
    threaded: false,
    remarks: [{ text: expect.stringContaining("own 'omp_get_thread_num'") }],
  });
});

test('threads start at 100 iterations each, and only where the arrays are apart', async () => {
  const source = (call: string) => `${DECLARATIONS}
    void add(int *p, int *q, int n) { for (int i = 0; i < n; i++) p[i] += q[i] + 1; }
    int main(void) { ${call}; printf("%d", a[398]); }`;
  async function outcomeOf(call: string) {
    const [team, alone] = [
      await runC(source(call), 'rv64', '2', { parallel: 4 }),
      await runC(source(call), 'rv64', '2', { parallel: 4, threadLimit: 1 }),
    ];
    return [team.output, team.cycles < alone.cycles / 2];
  }
  expect(await outcomeOf('add(a, b, 399)')).toEqual(['1', false]);
  expect(await outcomeOf('add(a, b, 400)')).toEqual(['1', true]);
  expect(await outcomeOf('add(a + 1, a, 900)')).toEqual(['398', false]);
});

test('a floating-point sum has the same bits for any seed and team', async () => {
  const source = `${DECLARATIONS} int main(void) {
    float sum = 0, zero = -0.0f;
    for (int i = 0; i < 1000; i++) x[i] = 1.0f / (i + 1);
    for (int i = 0; i < 1000; i++) sum += x[i], zero += -0.0f * x[i];
    printf("%a %g", sum, zero);
  }`;
  const outputOf = async (options: object) => (await runC(source, 'rv64', '2', { parallel: 4, ...options })).output;
  const parts = [0, 1, 2, 3].map((part) =>
    Array.from({ length: 250 }, (_, i) => Math.fround(1 / (250 * part + i + 1))).reduce((a, b) => Math.fround(a + b)),
  );
  const sum = parts.reduce((a, b) => Math.fround(a + b));
  const expected = (await runC(`${DECLARATIONS} int main(void) { printf("%a -0", ${sum}); }`)).output;
  for (const options of [{ seed: 1 }, { seed: 2 }, { threadLimit: 3 }, { threadLimit: 1 }])
    expect(await outputOf({ fastMath: true, ...options })).toBe(expected);
  expect(await outputOf({})).toBe((await runC(source)).output);
  expect(await outputOf({})).not.toBe(expected);
});

test('what the threads run is vectorized, without a second test for overlap', async () => {
  const source = `void g(float *); void f(int n, float *p) {
    float own[4000];
    g(own);
    for (int i = 0; i < n; i++) p[i] += own[i];
  }`;
  const options = { optimize: '3', parallel: 4 } as const;
  const { c, loops: all } = await explained(source, options);
  expect(all).toMatchObject([{ threaded: true, vectorized: true }]);
  expect(c).toContain('float (*restrict own)[4000]');
  const { assembly } = await compileC(source, 'aarch64', '3', options);
  expect(assembly.slice(assembly.indexOf('f.thread.0:'))).toMatch(/fadd\tv\d+\.4s/);
});

test('random loops compute what they do without threads', async () => {
  let [threaded, refused] = [0, 0];
  for (let seed = 1; seed <= 5; seed++) {
    const source = randomLoops(seed);
    const target = TARGETS[seed % TARGETS.length];
    const options = { parallel: 2 + (seed % 2), seed, threadLimit: seed % 3 ? undefined : 2 };
    const [plain, shared] = [await runC(source, target), await runC(source, target, seed % 4 < 2 ? '3' : '0', options)];
    expect(failureOf(plain) + failureOf(shared)).toBe('');
    expect(`${seed}: ${shared.output}`).toBe(`${seed}: ${plain.output}`);
    const kernels = (await explained(source, options)).loops.filter(
      (loop) => loop.function.startsWith('kernel') && loop.depth === 0,
    );
    threaded += kernels.filter((loop) => loop.threaded).length;
    refused += kernels.filter((loop) => !loop.threaded).length;
  }
  expect(Math.min(threaded, refused)).toBeGreaterThan(3);
});

test('a tiled loop is measured by the iterations within its tiles', async () => {
  const body = (count: string) =>
    `\n#pragma machgen tile(64, 64)\nfor (i = 0; i < ${count}; i++) for (j = 0; j < 99; j++) m[i][j]++;`;
  expect((await remarksOn(body('400')))[0]).toBe('yes: among 4 threads');
  expect((await remarksOn(body('399')))[0]).toBe('no: it has at most 399 iterations, and 4 threads need 400');
  expect((await remarksOn(body('n')))[0]).toMatch(/^yes: .*at least 400 iterations and it has at least 4 tiles$/);
});
