import fc from 'fast-check';
import { readProfile } from '../../../src/backend/switch/profile';
import { SourceFile } from '../../../src/source/file';
import { Reporter } from '../../../src/source/reporter';
import { TARGETS, compileC, runC } from '../../support/compile';
import { casesOf, functionOf, sequence } from './sources';

const program = (
  count: number,
  argument = 'i % 10 ? -6 : i / 10 - 5',
) => `${functionOf(casesOf(sequence(count, 1, -10), (value) => `return g(${value});`))}
int main(void) { for (int i = 0; i < 1000; i++) f(${argument}); return 0; }`;

const profileOf = async (source: string, target = 'rv64') =>
  (await runC(source, target, '2', { writeProfile: true })).profile;
const countsIn = (profile: string): Record<string, number> => JSON.parse(profile).switches[0].counts;

function read(text: string) {
  const reporter = new Reporter();
  return { profile: readProfile(new SourceFile('p.json', text), reporter), diagnostics: reporter.finish() };
}

test.each(TARGETS)('on %s a profile puts the hot value first, and the program is faster', async (target) => {
  const profile = await profileOf(program(20), target);
  expect(countsIn(profile)).toMatchObject({ '-6': 900, '-5': 1, '94': 1 });
  const { dump } = await compileC(program(20), target, '2', { profile, dump: 'switch' });
  expect(dump).toMatch(/by the profile.*tree, optimal:\n {4}if index == -6 \(90\.0%\)/s);
  const [plain, guided] = [await runC(program(20), target), await runC(program(20), target, '2', { profile })];
  expect(guided.instructions).toBeLessThan(plain.instructions - 3000);
});

test('a switch that sees many values counts the later ones by their gap', async () => {
  const counts = countsIn(await profileOf(program(20, 'i + 100')));
  expect(Object.keys(counts)).toHaveLength(257);
  expect(counts['10']).toBe(1000 - 256);
});

test('a stale profile gets a warning and is not used', async () => {
  const profile = await profileOf(program(20));
  for (const source of [program(21), program(20).replaceAll(/\bf\(/g, 'h(')]) {
    const { dump, diagnostics } = await compileC(source, 'rv64', '2', { profile, dump: 'switch' });
    expect(diagnostics).toMatchObject([{ severity: 'warning', name: 'stale-profile', line: 3 }]);
    expect(dump).toContain('equally likely');
  }
});

const ENTRY = '{"function": "f", "ordinal": 0, "fingerprint": "0", "counts": {"1": 2}}';
const GOOD = `{"version": 1, "switches": [\n${ENTRY}]}`;

test.each([
  ['', 1, 1, 'a value should be here'],
  ['[]', 1, 1, 'must be an object'],
  [GOOD.replace('1', '2'), 1, 13, 'only version 1'],
  [GOOD.slice(0, -1), 2, 73, "a '}' should be here"],
  [GOOD.replace('"ordinal": 0, ', ''), 2, 1, "must have 'ordinal'"],
  [GOOD.replace('"1": 2', '"0x1": 2'), 2, 64, 'not a value of an index'],
  [GOOD.replace('2}', '-2}'), 2, 69, 'must be a whole number'],
  [GOOD.replace('2}', '2, "1": 3}'), 2, 72, 'given twice'],
  [GOOD.replace(']', `,\n${ENTRY}]`), 3, 14, 'listed twice'],
  ['['.repeat(100_000), 1, 65, 'nested too deeply'],
  ['[},'.repeat(100_000), 1, 193, 'nested too deeply'],
])('bad profile %# is refused with its place', (text, line, column, message) => {
  expect(read(text)).toMatchObject({
    profile: undefined,
    diagnostics: [{ line, column, message: expect.stringContaining(message) }],
  });
});

test('a damaged profile is read or gets one located error', () => {
  const piece = fc.oneof(fc.constantFrom(...'{}[]":,\\/-.e0 \n', 'null', '1e999', '/*'), fc.string({ maxLength: 3 }));
  fc.assert(
    fc.property(fc.array(fc.tuple(fc.nat(GOOD.length), fc.nat(6), piece), { minLength: 1, maxLength: 3 }), (edits) => {
      const text = edits.reduce((so, [at, length, added]) => so.slice(0, at) + added + so.slice(at + length), GOOD);
      const { profile, diagnostics } = read(text);
      expect(diagnostics.map(({ line }) => line > 0)).toEqual(profile ? [] : [true]);
    }),
    { seed: 1, numRuns: 2000 },
  );
});
