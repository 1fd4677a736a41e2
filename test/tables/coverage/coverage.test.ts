import fc from 'fast-check';
import { startReading } from '../../../src/driver/analyze';
import { AttributeTables } from '../../../src/runtime/attributes';
import { Reporter } from '../../../src/source/reporter';
import { buildAttributeTable } from '../../../src/tables/attributes/table';
import { coverageOf } from '../../../src/tables/coverage/coverage';
import { shadowsOf } from '../../../src/check/pipeline/shadows';
import type { Core, Coverage } from '../../../src/tables/coverage/model';

const outcomeOf = (coverage: Coverage, core: Core, code: number, alternative: number) =>
  core.outcomes[coverage.groupOf[code]?.[alternative]];

function describedBy(text: string) {
  const reporter = new Reporter();
  const { description } = startReading(['main.md'], { readFile: () => text }, reporter).readRest();
  expect(reporter.finish()).toEqual([]);
  return description;
}

const reservations = (tests: string[]) =>
  `(define_cpu_unit "u") ${tests.map((test, at) => `(define_insn_reservation "r${at}" 1 ${test} "u")`).join('\n')}`;
const insn = (settings: string) => `(define_insn "" [(match_operand 0 "" "r,m")] "" "op" [${settings}])`;

const ATTRIBUTES = `
  (define_attr "chip" "a,b,c" (const (symbol_ref "chip")))
  (define_attr "old" "no,yes" (const (if_then_else (eq_attr "chip" "a,b") (const_string "yes") (const_string "no"))))
  (define_attr "kind" "alu,load,div" (const_string "alu"))
  (define_attr "slow" "no,yes"
    (if_then_else (ior (eq_attr "kind" "div") (and (eq_attr "chip" "b") (eq_attr "kind" "load")))
      (const_string "yes") (const_string "no")))
  (define_attr "size" "" (const_int 4))`;

test('finds the core and the type by what reservations test', () => {
  const tests = ['(and (eq_attr "old" "yes") (eq_attr "kind" "alu"))', '(eq_attr "slow" "yes")'];
  const coverage = coverageOf(
    describedBy(
      `${ATTRIBUTES} ${reservations(tests)} ${insn('(set_attr "kind" "alu,load")')} (define_expand "e" [(const_int 0)] "" "")`,
    ),
  );
  expect(coverage).toMatchObject({ coreAttribute: 'chip', typeAttribute: 'kind' });
  expect(coverage.cores.map(({ name, types }) => [name, ...types.map(({ status }) => status)])).toEqual([
    ['a', 'covered', 'missing', 'unused'],
    ['b', 'covered', 'covered', 'unused'],
    ['c', 'missing', 'missing', 'unused'],
  ]);
  expect(outcomeOf(coverage, coverage.cores[1], 1, 1)).toEqual({ reservations: [1], mayHaveNone: false });
  expect(outcomeOf(coverage, coverage.cores[1], 2, 0)).toBeUndefined();
});

test('an insn whose type C decides is covered if each of its types is', () => {
  const setting = '(set (attr "kind") (if_then_else (match_test "X") (const_string "alu") (const_string "div")))';
  const tests = ['(eq_attr "kind" "alu")', '(eq_attr "slow" "yes")'];
  const coverage = coverageOf(describedBy(`${ATTRIBUTES} ${reservations(tests)} ${insn(setting)}`));
  expect(coverage.cores.map(({ name }) => name)).toEqual(['']);
  expect(outcomeOf(coverage, coverage.cores[0], 1, 0)).toEqual({ reservations: [0, 1], mayHaveNone: false });
});

test('holds whatever the generated tables give, whichever way C decides, and no shadow is false', () => {
  const leaf = fc.constantFrom(
    ...[
      'chip" "a',
      'chip" "!b',
      'old" "yes',
      'kind" "alu,load',
      'kind" "!alu',
      'kind" "div',
      'slow" "yes',
      'size" "8',
    ].map((text) => `(eq_attr "${text}")`),
    '(eq_attr "alternative" "1")',
    '(match_test "X")',
    '(gt (attr "size") (const_int 4))',
  );
  const { tree } = fc.letrec<{ tree: string }>((tie) => ({
    tree: fc.oneof(
      { maxDepth: 2 },
      leaf,
      leaf.map((test) => `(not ${test})`),
      fc.tuple(fc.constantFrom('and', 'and', 'ior'), tie('tree'), tie('tree')).map((parts) => `(${parts.join(' ')})`),
    ),
  }));
  const settings = fc.tuple(
    fc.constantFrom(
      '',
      '(set_attr "kind" "load,div")',
      '(set_attr "kind" "*,load")',
      '(set (attr "kind") (if_then_else (match_test "Y") (const_string "div") (const_string "load")))',
      '(set (attr "kind") (if_then_else (eq_attr "chip" "b") (const_string "div") (const_string "alu")))',
      '(set (attr "kind") (if_then_else (eq_attr "alternative" "0") (const_string "div") (const_string "alu")))',
    ),
    fc.constantFrom('', '(set_attr "size" "4,8")', '(set_attr_alternative "size" [(const_int 8) (const_int 2)])'),
  );
  const some = <Value>(item: fc.Arbitrary<Value>) => fc.array(item, { minLength: 1, maxLength: 6 });

  fc.assert(
    fc.property(some(tree), some(settings), (tests, insns) => {
      const description = describedBy(
        `${ATTRIBUTES} ${reservations([...tests, '(eq_attr "chip" "c")'])} ${insns.map((one) => insn(one.join(' '))).join('\n')}`,
      );
      const coverage = coverageOf(description);
      const tables = new AttributeTables(buildAttributeTable(description));
      const wrong = coverage.cores.flatMap((core) =>
        insns.flatMap((_, index) =>
          [0, 1].filter((alternative) => {
            const actual = [0, 1, 2, 3].map((bits) => {
              const evaluate = (text: string) => (text === 'X' ? bits & 1 : bits >> 1);
              const context = { given: new Map([['chip', core.name]]), evaluate };
              return tables.reservationsOf(index + 1, alternative, context)[0]?.reservation;
            });
            const { reservations, mayHaveNone } = outcomeOf(coverage, core, index + 1, alternative);
            const claimed = [...reservations, ...(mayHaveNone ? [undefined] : [])];
            // Three-valued logic is exact unless one condition is met twice.
            const isExact = tests.join().split('"X"').length <= 2;
            return (
              actual.some(
                (one) => !claimed.includes(one) || (shadowsOf(description)[one]?.kind ?? 'values') !== 'values',
              ) ||
              (isExact && claimed.some((one) => !actual.includes(one)))
            );
          }),
        ),
      );
      expect(wrong).toEqual([]);
    }),
    { seed: 5, numRuns: 150 },
  );
});

test('the end of a very long chain of attributes is unknown', () => {
  const chain = Array.from({ length: 3000 }, (_, at) => `(define_attr "a${at + 1}" "" (attr "a${at}"))`);
  const text = `(define_attr "a0" "" (const_int 1)) ${chain.join('\n')} ${reservations(['(eq_attr "a3000" "1")'])} ${insn('')}`;
  const coverage = coverageOf(describedBy(text));
  expect(outcomeOf(coverage, coverage.cores[0], 1, 0)).toEqual({ reservations: [0], mayHaveNone: true });
});
