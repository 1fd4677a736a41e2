import fc from 'fast-check';
import { printRtl } from '../../../src/emit/rows';
import { readRtl } from '../../../src/runtime/stored-rtl';
import { buildTree } from '../../../src/tables/recog/tree';
import { DecisionTree } from '../../../src/runtime/decision-tree';
import { matchPattern } from '../../../src/runtime/match';
import { moduleOf } from '../../support/describe';
import { rtl } from '../../support/target';

const mode = fc.constantFrom('', ':SI', ':DI');
const plainLeaf = fc.oneof(
  mode.map((m) => `(reg${m} 1)`),
  fc.constant('(const_int 0)'),
);
const wildLeaf = fc
  .tuple(mode, fc.constantFrom('', 'plain', 'special'))
  .map(([m, p]) => `(match_operand${m} 0 "${p}")`);

function expression(leaf: fc.Arbitrary<string>, depth: number): fc.Arbitrary<string> {
  if (depth === 0) return leaf;
  const inner = expression(leaf, depth - 1);
  return fc.oneof(
    leaf,
    fc.tuple(mode, inner, inner).map(([m, a, b]) => `(plus${m} ${a} ${b})`),
    fc.tuple(fc.array(inner, { maxLength: 2 }), fc.nat(1)).map(([parts, n]) => `(unspec [${parts.join(' ')}] ${n})`),
  );
}

test('the tree finds what a linear scan finds', () => {
  const special = new Set(['special']);
  const patterns = fc.array(expression(fc.oneof(plainLeaf, wildLeaf), 2), { minLength: 100, maxLength: 200 });
  let found = 0;
  fc.assert(
    fc.property(patterns, fc.array(expression(plainLeaf, 2), { minLength: 30, maxLength: 30 }), (texts, subjects) => {
      const byCode = new Map(texts.map((text, code) => [code, rtl(text)]));
      const tree = DecisionTree.of(buildTree(byCode, special));
      for (const subject of subjects.map(rtl)) {
        const matches = (code: number) => matchPattern(byCode.get(code), subject, special, []);
        const expected = [...byCode.keys()].filter(matches);
        expect(tree.candidates(subject).filter(matches)).toEqual(expected);
        expect(tree.candidates(subject).length).toBeLessThan(texts.length);
        found += expected.length;
      }
    }),
    { seed: 1, numRuns: 30 },
  );
  expect(found).toBeGreaterThan(1000);
});

test('RTL survives being stored', () => {
  const text = fc.string({ unit: fc.constantFrom(...'"\\\n()[]: a1') });
  fc.assert(
    fc.property(text, text, fc.bigInt(), (mode, name, value) => {
      const parts = [{ code: 'const_int', mode: 'VOID', fields: [value] }];
      const list = [
        { code: 'match_operator', mode, fields: [-3, name, parts] },
        { code: 'unspec', mode, fields: [parts, 7] },
      ];
      expect(readRtl(printRtl(list))).toEqual(list);
    }),
    { seed: 1 },
  );
});

describe('recog.ts', () => {
  const C = '`${x}` */ </script> \'x\' "\\\\n" \u2028';
  let recog;
  beforeAll(async () => {
    recog = await moduleOf(
      'recog.ts',
      `(define_c_enum "unspec" [FIRST SECOND])
       (define_insn "twice" [(set (match_dup 0) (plus:SI (match_operand:SI 0 " register_operand") (match_dup 0)))] "" "")
       (define_insn "operator"
         [(set (match_operand 0) (match_operator 1 "" [(match_operand 2) (const_int 0)]))
          (use (match_op_dup 1 [(match_dup 2) (const_int 1)])) (clobber (match_scratch:SI 3))] "" "")
       (define_insn "many" [(match_parallel 0 "" [(use (match_operand 1))])] "" "")
       (define_expand "expand" [(unspec [(pc)] SECOND)] "WIDE" { ${C} })
       (define_split [(pc)] "LATE" [(return)] "")`,
    );
  });
  const found = (text: string) => recog.matches(rtl(text)).map(({ code, operands }) => [code, printRtl(operands)]);
  const operator = (code: string) =>
    `(parallel [(set (pc) (eq (reg 1) (const_int 0))) (use (${code} (reg 1) (const_int 1))) (clobber (scratch:SI))])`;

  test('extracts operands and compares their repeats', () => {
    expect(found('(set (reg:SI 1) (plus:SI (reg:SI 1) (reg:SI 1)))')).toEqual([[1, '(reg:SI 1)']]);
    expect(found('(set (reg:SI 2) (plus:SI (reg:SI 1) (reg:SI 1)))')).toEqual([]);
    expect(found('(set (reg:DI 1) (plus:SI (reg:DI 1) (reg:DI 1)))')).toEqual([]);
    expect(found(operator('eq'))).toEqual([[2, '(pc) (eq (reg 1) (const_int 0)) (reg 1) (scratch:SI)']]);
    expect(found(operator('ne'))).toEqual([]);
    expect(found('(parallel [(use (pc)) (return)])')).toEqual([[3, '(parallel [(use (pc)) (return)]) (pc)']]);
  });

  test('carries expanders and splits as data, and C as text', () => {
    expect(found('(unspec [(pc)] 1)')).toEqual([]);
    const { kind, pattern, condition, preparation } = recog.definitionOf(4);
    expect([kind, printRtl(pattern), condition]).toEqual(['expand', '(unspec [(pc)] 1)', 'WIDE']);
    expect(preparation).toContain(C.replace('\\\\', '\\'));
    expect(recog.splits()).toMatchObject([{ condition: 'LATE', replacement: [{ code: 'return' }] }]);
    expect(recog.enums.get('unspec').get('SECOND')).toBe(1);
  });
});
