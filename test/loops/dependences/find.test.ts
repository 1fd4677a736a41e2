import { describeDependence } from '../../../src/loops/dependences/dependence';
import { findDependences } from '../../../src/loops/dependences/find';
import { Dice } from '../../support/dice';
import { nestOf } from '../../support/loops';
import { enumeratedDependences, randomNest, sourceOf } from './enumerated-nest';

const NESTS = Number(process.env.MACHGEN_TEST_RUNS ?? 80);

test('dependences equal those found by enumerating iterations', () => {
  let total = 0;
  for (let seed = 1; seed <= NESTS; seed++) {
    const nest = randomNest(new Dice(seed));
    const source = sourceOf(nest);
    const found = findDependences(nestOf(source)).dependences.map((dependence) => {
      const { kind, source: from, sink, loops, carrier, distances } = dependence;
      const ranges = distances.map(({ low, high }) => `${low}..${high}`).join(' ');
      return `${kind} ${from.order} ${sink.order} ${loops.indexOf(carrier)}: ${ranges}`;
    });
    expect({ source, found: found.sort() }).toEqual({ source, found: enumeratedDependences(nest) });
    total += found.length;
  }
  expect(total).toBeGreaterThan(3 * NESTS);
});

const analysed = (parameters: string, code: string) =>
  findDependences(nestOf(`float g[100], t[100][100]; void f(${parameters}) { ${code} }`));

const carried = (parameters: string, code: string) =>
  analysed(parameters, code)
    .dependences.filter(({ carrier }) => carrier)
    .map((one) => `${describeDependence(one)} by ${one.test}${one.excuse ? `, ${one.excuse}` : ''}`);

const ROWS = 'for (int i = 1; i < n; i++) for (int j = 1; j < m; j++)';

test.each([
  [
    'int n',
    'for (int i = 2; i < n; i++) g[i] = g[i - 2];',
    ["flow dependence from 'g[i]' to 'g[i - 2]', distance (2) by SIV"],
  ],
  ['int n', 'for (int i = 0; i < n; i++) g[2 * i] = g[2 * i + 1];', []],
  ['int n', 'for (int i = 0; i < n; i++) g[i] = g[i + n];', []],
  [
    'int n',
    'for (int i = 0; i < n; i++) g[0] = g[1];',
    ["output dependence from 'g[0]' to 'g[0]', distance (<) by ZIV"],
  ],
  ['int n, int k', 'for (int i = 0; i < n; i++) if (i < k) g[i] = g[k];', []],
  ['int n, float *p', 'while (n--) { *p = p[1]; p++; }', ["anti dependence from 'p[1]' to '*p', distance (1) by SIV"]],
  [
    'int n, int *restrict x',
    'for (int i = 0; i < n; i++) g[x[i]] = 0;',
    ["possible output dependence from 'g[x[i]]' to 'g[x[i]]', distance (<) by assumed"],
  ],
  [
    'int n, int m',
    `${ROWS} t[i][j] = t[i - 1][j];`,
    ["flow dependence from 't[i][j]' to 't[i - 1][j]', distance (1, 0) by exact"],
  ],
  [
    'int n, int m, float a[n][m]',
    `${ROWS} a[i][j] = a[i - 1][j - 1];`,
    ["flow dependence from 'a[i][j]' to 'a[i - 1][j - 1]', distance (1, 1) by exact"],
  ],
  [
    'int n, int m, int w, float *a',
    `${ROWS} a[i * w + j] = a[i * w + j - 1];`,
    ["flow dependence from 'a[i * w + j]' to 'a[i * w + j - 1]', distance (0, 1) by exact"],
  ],
  ['int n, int m, float a[n][n][m]', `${ROWS} for (int k = 0; k < n; k++) a[k][i][j] *= 2;`, []],
])('(%s) %s', (parameters, code, expected) => {
  expect(carried(parameters, code)).toEqual(expected);
});

test('a stride that may be zero is not decided', () => {
  expect(carried('int n, int s', 'for (int i = 0; i < n; i++) g[i * s] = i;')).toEqual([
    expect.stringMatching(/^possible output/),
  ]);
});

test.each([
  ['float *a, float *b', '', 1],
  ['float *restrict a, float *b', '', 0],
  ['float *a, float *restrict b', '', 0],
  ['float *restrict a, int c', 'float *b = c ? a + 1 : g;', 1],
  ['float *a', 'float *b = g;', 1],
  ['float *restrict a', 'float *b = g;', 0],
  ['void', 'float *a = g, *b = t[1];', 0],
])('(%s) %s leaves %i overlaps', (parameters, start, count) => {
  expect(analysed(parameters, `${start} for (int i = 0; i < 9; i++) a[i] = b[i];`).overlaps).toHaveLength(count);
});

test.each([
  ['u[i] = v[i]', false],
  ['u[i] = q[i]', true],
  ['s->p[i] = t->p[i]', true],
])('with restricted pointers in memory, %s may overlap: %s', (statement, expected) => {
  const nest = nestOf(`float *restrict u, *restrict v; struct s { float *restrict p; };
    void f(float *q, struct s *s, struct s *t) { for (int i = 0; i < 9; i++) ${statement}; }`);
  expect(findDependences(nest).overlaps).toHaveLength(Number(expected));
});
