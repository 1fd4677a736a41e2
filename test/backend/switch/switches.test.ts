import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { compile, loadTarget, run } from '../../../src';
import { backend } from '../../../md/rv64/hooks';
import { TARGETS, compileC, failureOf, runC } from '../../support/compile';
import { randomSwitches } from '../../support/random-switch';
import { casesOf, functionOf, planOf, sequence } from './sources';

const SEED = 3;
const COUNT = 14;

let expected: string;
beforeAll(async () => {
  expected = (await runC(randomSwitches(SEED, COUNT, true), 'rv64', '0')).output;
  expect(expected.split('\n')).toHaveLength(COUNT + 1);
});

describe.each(TARGETS)('on %s', (target) => {
  test.each(['0', '2', 's'] as const)('seeded switches do at -O%s what chains of ifs do', async (level) => {
    const ran = await runC(randomSwitches(SEED, COUNT), target, level);
    expect(failureOf(ran)).toBe('');
    expect(ran.output).toBe(expected);
  });

  const calls = (value: unknown) => `return g(${String(value)});`;
  const plan = (cases: string, type = 'int', index = 'x', level: '0' | '2' | 's' = '2') =>
    planOf(functionOf(cases, type, index), target, level);

  test('a table needs as many cases as the target says', async () => {
    expect(await plan(casesOf(sequence(4), calls))).not.toContain('jump table');
    expect(await plan(casesOf(sequence(5), calls))).toContain('jump table of 5 entries');
  });

  test('-Os asks for a denser table', async () => {
    const cases = casesOf(sequence(12, 6), calls);
    expect(await plan(cases)).toContain('jump table');
    expect(await plan(cases, 'int', 'x', 's')).not.toContain('jump table');
  });

  test('neighbours with one destination merge, and a case that is the default goes', async () => {
    const text = await plan(
      'case 1: case 2: case 3 ... 9: goto on; case 10: on: return g(1); case 50: default: break;',
    );
    expect(text).toMatch(/clusters:\n {4}-\d+ \.\.\. 0 .*\n {4}1 \.\.\. 10 .*\n {4}11 \.\.\. \d+ .*\n {2}tree/);
  });

  test('few destinations close together get bit tests', async () => {
    const vowels = "case 'a': case 'e': case 'i': case 'o': case 'u': return g(1);";
    expect(await plan(vowels)).toContain('bit tests');
  });

  test.each([
    ['its type', casesOf(sequence(256), calls), 'unsigned char', 'x'],
    ['a mask', casesOf(sequence(8), calls), 'int', 'x & 7'],
    ['a shift', casesOf(sequence(8), calls), 'unsigned long', 'x >> 61'],
    ['an unreachable default', `${casesOf(sequence(8, 2, 100), calls)} default: __builtin_unreachable();`, 'int', 'x'],
  ])('a table has no range check that %s makes needless', async (_, cases, type, index) => {
    const { assembly, dump } = await compileC(functionOf(cases, type, index), target, '2', { dump: 'switch' });
    expect(dump).toMatch(/tree, optimal:\n {4}jump table/);
    expect(assembly).not.toMatch(/\t(cmp|b[gl][te]u?)\t/);
  });

  test('values that cannot occur may follow a table, however many', async () => {
    const cases = `${casesOf([...sequence(8), 2 ** 30], calls)} default: __builtin_unreachable();`;
    expect(await plan(`${cases} ${casesOf(sequence(8, 1, 2 ** 30 + 1), calls)}`)).toContain('jump table of 8 entries');
  });

  test('a constant index is a goto', async () => {
    expect(await plan(casesOf(sequence(9), calls), 'int', '4')).toMatch(
      /0\.00 instr.*tree, optimal:\n {4}goto \S+\n$/s,
    );
  });

  test('an expected value is tested ahead of a table', async () => {
    const text = await plan(casesOf(sequence(20), calls), 'int', '__builtin_expect(x, 7)');
    expect(text).toMatch(/tree, optimal:\n {4}if index == 7 \(90\.\d%\).*jump table/s);
  });

  const squares = sequence(20);
  test.each([
    ['an array of 2-byte elements', casesOf(squares, (value) => `return ${value * value};`)],
    ['an array of 1-byte elements', casesOf(squares, (value) => `return ${((value * value) % 199) - 99};`)],
    ['a progression from 7 by -3', casesOf(squares, (value) => `return ${7 - 3 * value};`)],
    ['1-bit fields of a register', casesOf(sequence(9), (value) => `return ${Number(value % 3 === 1)};`)],
    ['memory from an array of 8-byte', casesOf(squares, (value) => `text = "${value}"; break;`)],
    ['memory from an array of 8-byte', casesOf(squares, (value) => `real = ${value}.5; break;`)],
    ['holes go to', `${casesOf(sequence(9, 2), (value) => `return ${value * value};`)} default: return g(x);`],
  ])('constants come from %s, but only when optimizing', async (form, cases) => {
    expect(await plan(cases)).toMatch(new RegExp(`lookup of .*${form}`));
    expect(await plan(cases, 'int', 'x', '0')).not.toContain('lookup');
  });

  test('a variable that holes leave alone needs no guard if its value is known', async () => {
    const cases = casesOf(sequence(9, 2), (value) => `r = ${value * value}; s = ${value}; break;`);
    const source = (first: string) => `int f(int x) { int r = ${first}, s = 1; switch (x) { ${cases} } return r * s; }`;
    expect(await planOf(source('4'), target)).toMatch(/lookup of r\d+ from .*, r\d+ from [^;\n]*\n/);
    expect(await planOf(source('x'), target)).toContain('holes go to');
  });

  test('a volatile store is no lookup', async () => {
    expect(await plan(casesOf(squares, (value) => `port = ${value}; break;`))).not.toContain('lookup');
  });

  test('many scattered cases are hashed, and many wide ranges get a balanced tree', async () => {
    const values = sequence(600).map((place) => place * place * 37 - 5_000_000);
    const source = `${functionOf(casesOf(values, (_, place) => `return ${place + 1};`))}
      int main(void) {
        for (int i = 0, v; v = i * i * 37 - 5000000, i < 600; i++) if (f(v) != i + 1 || f(v + 1) || f(v - 1)) return 1;
        return f(2147483647) + f(-2147483647 - 1);
      }`;
    expect(await planOf(source, target)).toContain('perfect hash to a lookup');
    expect(failureOf(await runC(source, target))).toBe('');
    const ranges = sequence(100, 1000).map((low) => `case ${low} ... ${low + 500}: return ${low};`);
    expect(await plan(ranges.join(' '))).toContain('tree, balanced');
  });
});

test.each([
  ['tablejump with absolute entries', (text: string) => text, /\.8byte\t\.L\d+\n/],
  ['branches alone', (text: string) => text.replace('"tablejump"', '"*jump_from_table"'), /^(?!.*\tjr\t)/s],
])('a target may have %s', async (_, edit, form) => {
  const machine = await loadTarget(join(__dirname, '../../../md/rv64/rv64.md'), {
    jobs: 1,
    readFile: (path) => edit(readFileSync(path, 'utf8')),
    hooks: { backend: { ...backend, switches: { tableThreshold: 5, tableEntries: 'absolute' } } },
  });
  expect(compile(functionOf(casesOf(sequence(9), (value) => `return g(${value});`)), machine).assembly).toMatch(form);
  expect(run(randomSwitches(SEED, COUNT), machine, { optimize: '2' }).output).toBe(expected);
});

test.each([
  ['an empty loop', 'switch (x) { case 1: for (;;); case 2: l: goto l; case 3: return 0; }'],
  [
    'its own switch',
    'for (;;) switch (x) { case 3: x = 5; break; case 4: x = 6; break; case 5: x = 4; break; case 1: continue; case 6: return 0; }',
  ],
  ['another switch', 'switch (x) { case 3: switch (x) { case 2: return 1; case 3: return 0; } default: return 2; }'],
  [
    'a label inside another switch',
    'int r = 1; if (x == 3) goto in; r = 2; in: switch (x) { case 0: r = 5; break; case 1: r = 9; break; case 2: r = 7; break; case 4: r = 3; } return r - 1;',
  ],
  ['only dead ends', 'if (x == 3) return 0; switch (x) { case 1: default: __builtin_unreachable(); }'],
])('a case may lead to %s', async (_, body) => {
  const source = `__attribute__((noinline)) int f(int x) { ${body} } int main(void) { return f(3); }`;
  for (const level of ['0', '2'] as const) expect(failureOf(await runC(source, 'rv64', level))).toBe('');
});

test.each([
  ['rv64', 'unsigned', 4_290_000_000 / 8200],
  ['aarch64', 'int', 100],
])('on %s thousands of ranges are searched in an array', async (target, type, stride) => {
  const [step, first] = [Math.floor(stride), type === 'int' ? -400_000 : 1];
  const ranges = sequence(8200, step, first).map((low, place) => ({
    text: `case ${low} ... ${low + 20}:`,
    arm: place % 5,
  }));
  const arms = sequence(5).map(
    (arm) => `${ranges.flatMap((one) => (one.arm === arm ? one.text : [])).join(' ')} return ${arm + 1};`,
  );
  const source = `${functionOf(arms.join('\n'), type)}
    int main(void) {
      for (long i = 0, v; v = ${first} + i * ${step}, i < 8200; i += 9)
        if (f(v - 1) || f(v) != i % 5 + 1 || f(v + 20) != i % 5 + 1 || f(v + 21)) return 1;
      return f(2147483647 + 2147483647U);
    }`;
  const ran = await runC(source, target);
  expect(failureOf(ran)).toBe('');
  expect(await planOf(source, target)).toContain('binary search of an array');
});

test('the graph has a node for each test and leaf, and keeps a path as text', async () => {
  const source = functionOf('case 1: return g(1); case 900: return g(2);');
  const { dump } = await compileC(source, 'rv64', '2', { dump: 'switch-graph', path: 'a"]\\N&lt;\n.c' });
  expect(dump).toContain('label="a\\"]\\\\N&amp;lt; .c:');
  expect(dump.match(/^ +n\d+ \[/gm)).toHaveLength(5);
  expect(dump.match(/ -> /g)).toHaveLength(4);
});
