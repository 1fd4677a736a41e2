import { promoteAccumulators } from '../../../src/loops/flow/promote';
import { describeConstraint } from '../../../src/loops/integer/polyhedron';
import { Obstacle } from '../../../src/loops/model/nest';
import { failureOf, runC } from '../../support/compile';
import { Dice } from '../../support/dice';
import { nestOf, nestsOf, rebuilt, TYPES, withLoopsRewritten } from '../../support/loops';
import { awkwardLoops } from './awkward-loops';

const program = (parameters: string, code: string) =>
  `int g[100], size; void h(void); long f(${parameters}) { long r = 0; ${code} return r; }`;

function outline(parameters: string, code: string) {
  const { loops, statements, guard } = nestOf(program(parameters, code));
  return [
    ...loops.map(({ bounds }) => bounds.map(describeConstraint).join(', ')),
    ...statements.flatMap(({ accesses }) => accesses.map(({ base, offset }) => `${base.name} @ ${offset}`)),
    `${guard.length} tests`,
  ].join('; ');
}

test.each([
  ['int n', 'for (int i = 0; i < n; i++) g[i] = i;', '0 <= i, i + 1 <= n; g @ 4*i; 0 tests'],
  ['int n', 'for (int i = 0; i <= n; i++) g[i] = i;', '0 <= i, i <= n; g @ 4*i; 1 tests'],
  ['void', 'for (unsigned char i = 9; i > 0; i--) g[i] = 0;', '0 <= neg_i + 9, neg_i + 1 <= 0; g @ -4*neg_i; 0 tests'],
  ['void', 'for (int i = 1; i < 9; i += 3) g[i] = 0;', '0 <= i_count, i_count <= 2; g @ 12*i_count + 4; 0 tests'],
  ['int *p', 'for (int i = 0; i < size; i++) p[i] = 0;', '0 <= i, i + 1 <= size; p @ 4*i; 1 tests'],
  ['void', 'for (int i = 0; i < size; i++) g[i] = 0;', '0 <= i, i + 1 <= size; g @ 4*i; 0 tests'],
  [
    'int n, int m, int *p',
    'for (int i = 0; i < n; i++) for (int j = 0; j < m; j++) *p++ = 0;',
    '0 <= i, i + 1 <= n; 0 <= j, j + 1 <= m; p @ 4*m*i + 4*j; 0 tests',
  ],
  [
    'int n',
    'for (int t = 0; t < 4; t++) for (int i = 8 * t; i < (8 * t + 8 < n ? 8 * t + 8 : n); i++) g[i] = 0;',
    '0 <= t, t <= 3; 8*t <= i, i <= 8*t + 7, i + 1 <= n; g @ 4*i; 0 tests',
  ],
])('(%s) %s', (parameters, code, expected) => {
  expect(outline(parameters, code)).toBe(expected);
});

test.each([
  ['for (int i = 0; i < n; i++) h();', "it calls 'h'"],
  ['for (int i = 0; i < n; i++) if (g[i]) break;', 'it has a break'],
  ['for (int i = 0; g[i]; i++) r++;', "its test 'g[i]' is not affine"],
  ['for (int i = 1; i < n; i *= 2) r++;', "its test 'i < n' is not affine"],
  ['for (int i = 0; i < size; i++) size--;', "its test 'i < size' is not affine"],
  ['for (unsigned char i = 0; i < 256; i++) r++;', 'its counter may wrap around, or start past its limit'],
  ['for (int i = 0; i != 9; i += 2) r++;', "its test 'i != 9' may be stepped over"],
])('%s is not modelled', (code, reason) => {
  const [nest] = nestsOf(program('int n', code));
  expect(nest).toBeInstanceOf(Obstacle);
  expect((nest as Obstacle).message).toBe(reason);
});

test('only the innermost 20 levels of a nest are modelled', () => {
  const heads = Array.from({ length: 21 }, (_, id) => `for (int i${id} = 0; i${id} < n; i${id}++)`);
  const [outermost, next] = nestsOf(program('int n', `${heads.join(' ')} r++;`));
  expect((outermost as Obstacle).message).toBe('it has too many levels to analyse');
  expect(next).not.toBeInstanceOf(Obstacle);
});

test.each([
  ['r += g[i];', '+'],
  ['r = g[i] + r - 3;', '+'],
  ['if (g[i] > 0) r *= g[i];', '*'],
  ['r = g[i] < r ? g[i] : r;', 'min'],
  ['r = r < g[i] ? g[i] : r;', 'max'],
  ['if (g[i] >= r) r = g[i];', 'max'],
  ['r = g[i] - r;', 'carried'],
  ['r += g[i]; r ^= 1;', 'carried'],
  ['r += g[i]; g[i] = r;', 'carried'],
  ['r = (int)(r + g[i]);', 'carried'],
  ['if (g[i] > r) r = g[i + 1];', 'carried'],
  ['r = g[i]; g[i] = r * r;', 'private'],
])('the role of r in %s is %s', (body, expected) => {
  const [role] = nestOf(program('int n', `for (int i = 0; i < n; i++) { ${body} }`)).root.scalars.values();
  expect(role.kind === 'reduction' ? role.operator : role.kind).toBe(expected);
});

const SEEDS = Array.from({ length: Number(process.env.MACHGEN_TEST_RUNS ?? 3) }, (_, index) => index + 1);

test.each(SEEDS)('awkward loops do the same when rebuilt from their models, seed %i', async (seed) => {
  const source = awkwardLoops(new Dice(seed), 12);
  let changed = 0;
  const counting = (rewrite: typeof rebuilt) => (site: Parameters<typeof rebuilt>[0]) => {
    const code = rewrite(site);
    changed += Number(code !== undefined);
    return code;
  };
  const expected = await runC(source, 'rv64', '0');
  expect(failureOf(expected)).toBe('');
  for (const rewrite of [rebuilt, (site) => promoteAccumulators(site, TYPES)]) {
    const actual = await runC(withLoopsRewritten(source, counting(rewrite)), 'rv64', '0');
    expect(failureOf(actual)).toBe('');
    expect(actual.output).toBe(expected.output);
  }
  expect(changed).toBeGreaterThan(3);
});
