import { readFileSync } from 'node:fs';
import { loops } from '../../../src';
import { workspace } from '../../support/cli';
import { machineOf } from '../../support/compile';

const explained = async (source: string, options = {}) =>
  loops(source, await machineOf('aarch64'), { path: 'test.c', optimize: '2', ...options });

const WAVE = `int a[50][50];
void wave(int n, int *p) {
  for (int i = 1; i < n; i++)
    for (int j = 1; j < i; j++) {
      int t = a[i - 1][j + 1];
      if (t > 0) (a[i][j]) = t + p[a[0][0]];
    }
}`;

test('the JSON has the domain, the accesses and the dependences of a nest, on its outermost loop', async () => {
  const [outer, inner] = (await explained(WAVE)).loops;
  expect(outer).toMatchObject({ line: 3, column: 3, function: 'wave', depth: 0, iterator: 'i', obstacle: null });
  expect(inner).toMatchObject({ line: 4, depth: 1, nest: null, scalars: [{ name: 't', role: 'private' }] });
  const { statements, accesses, dependences, overlaps } = outer.nest;
  expect(statements[1]).toMatchObject({
    line: 6,
    text: 'if (t > 0) (a[i][j]) = t + p[a[0][0]]',
    domain: ['1 <= i <= n - 1', '1 <= j <= i - 1'],
  });
  const flow = dependences.find(({ kind, source }) => kind === 'flow' && !accesses[source].scalar);
  expect(flow).toMatchObject({
    distances: [
      { low: 1, high: 1 },
      { low: -1, high: -1 },
    ],
    directions: ['<', '>'],
    carrier: 0,
  });
  expect(accesses[flow.source]).toMatchObject({ write: true, base: 'a', offset: '200*i + 4*j', conditional: true });
  expect(accesses[flow.sink]).toMatchObject({ write: false, text: 'a[i - 1][j + 1]', offset: '200*i + 4*j - 196' });
  expect(overlaps.map(({ source, sink }) => [accesses[source].base, accesses[sink].base])).toEqual([['p', 'a']]);
});

test('a loop outside the model says why, and those within it still have theirs', async () => {
  const { text } = await explained(`int a[9], b[9], g(void), setjmp(void *);
    void f(void) {
      for (int k = 0; k < 9; k++) {
        for (int i = 0; i < 9; i++) a[b[i]] = 0;
        g();
      }
    }
    int h(void) { return ({ while (a[0]) a[0]--; 1; }); }
    void jump(void) { if (setjmp(a)) for (int i = 0; i < 9; i++) b[i] = 0; }`);
  expect(text).toContain("test.c:3:7: loop in 'f'\n  not a static control part: it calls 'g' (line 5)\n");
  expect(text).toMatch(/test.c:4:9: nest in 'f'\n[^]*writes +a\[b\[i\]\] +not affine\n[^]*output .* assumed\n/);
  expect(text).toContain('not a static control part: it stands within an expression');
  expect(text).toContain("not a static control part: its function calls 'setjmp'");
});

test('a long table is cut short only in the text', async () => {
  const terms = Array.from({ length: 30 }, (_, at) => `a[i + ${at + 1}]`).join(' + ');
  const { text, loops: all } = await explained(
    `int a[99]; void f(void) { for (int i = 0; i < 60; i++) a[i] = ${terms}; }`,
  );
  expect(all[0].nest.dependences).toHaveLength(30);
  expect(text).toMatch(/ anti .*\n {2}and 7 more, which --json lists\n/);
});

test('the command prints JSON or C, and writes over no input', () => {
  const { run, path } = workspace({ 'a.c': WAVE, 'bad.c': 'void f(void) { for (;;) x++; }' });
  const both = run('loops', 'a.c', '-t', 'rv64', '--json', '--emit-c', 'out.c');
  expect(JSON.parse(both.stdout)).toMatchObject({ version: 1, loops: [{ line: 3 }, { line: 4 }] });
  expect(run('loops', 'a.c', '-t', 'rv64', '--emit-c').stdout).toBe(readFileSync(path('out.c'), 'utf8'));
  expect(run('loops', 'a.c', '-t', 'rv64', '--emit-c', 'a.c')).toMatchObject({ status: 2, stdout: '' });
  expect(run('loops', 'bad.c', '-t', 'rv64', '--emit-c', 'out.c')).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^bad.c:1:25: error: /),
  });
  expect(readFileSync(path('out.c'), 'utf8')).toContain('void wave(');
});
