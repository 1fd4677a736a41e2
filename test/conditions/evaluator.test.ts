import fc from 'fast-check';
import { Evaluator } from '../../src/conditions/evaluator';
import { rtl } from '../support/target';

const operands = ['(reg:SI 5)', '(const_int -1)', '(mem:DI (plus:DI (reg:DI 2) (const_int 8)))'].map(rtl);
const evaluator = new Evaluator({
  defines: new Map(Object.entries({ ON: '1', OFF: '0', WIDTH: 'ON ? 8 : 4', LOOP: 'LOOP + 1', 'tune.wide': '3' })),
  functions: new Map([['twice', (value) => (typeof value === 'bigint' ? 2 * Number(value) : undefined)]]),
  constant: (name) => (name === 'SP' || name === 'ON' ? '31' : undefined),
  function: () => undefined,
});
const evaluate = (text: string) => evaluator.evaluate(text, (name) => (name === 'operands' ? operands : undefined));

test.each([
  ['1 + 2 * 3 - 8 / 4 % 3', 5n],
  ['1 << 2 + 1 | 6 & 3 ^ 1', 11n],
  ['-7 / 2', -3n],
  ['010 + 0x10 + 2ULL', 26n],
  ['OFF ? 1 : ON ? 2 : 3', 2n],
  ['(WIDTH) - 1 /* one less */ + SP', 38n],
  ['tune.wide >= 3 && 1 != 2', 1n],
  ['{ return !OFF; }', 1n],
  ['(unsigned char) 257 + (int) 0xffffffff', 0n],
  ['(unsigned HOST_WIDE_INT) INTVAL (operands[1]) + 2 < 4', 1n],
  ['UINTVAL (operands[1]) < 4', 0n],
  ['IN_RANGE (INTVAL (operands[1]), -1, 0)', 1n],
  ['GET_CODE (XEXP (operands[2], 0)) == PLUS && GET_MODE (operands[0]) != E_DImode', 1n],
  ['REG_P (operands[0]) ? REGNO (operands[0]) + GET_MODE_SIZE (DFmode) : 0', 13n],
  ['operands[1] == constm1_rtx && !rtx_equal_p (operands[0], operands[2])', 1n],
  ['popcount_hwi (-2) + 100 * popcount_hwi (0x500000001)', 363n],
  ['ctz_hwi (0) + ctz_hwi (40) + clz_hwi (0) + clz_hwi (-1) + clz_hwi (1)', 194n],
  ['floor_log2 (0) + floor_log2 (-1) + floor_log2 (9)', 65n],
  ['INTVAL (GEN_INT (UINTVAL (operands[1]) << 4))', -16n],
  ['sext_hwi (0x1ff, 8) + zext_hwi (-1, 4)', 14n],
  ['twice (WIDTH) + ON (anything)', 17n],
  ['X && OFF', 0n],
  ['OFF && X', 0n],
  ['X || ON', 1n],
  ['X ? 4 : 4', 4n],
])('%s', (text, value) => {
  expect(evaluate(text)).toBe(value);
});

test.each([
  ['ON && !X', 'X'],
  ['(OFF && X) || Y + 1', 'Y'],
  ['((enum attr_cpu) chosen)', 'chosen'],
  ['f (X)', 'f'],
  ['twice (X)', 'X'],
  ['twice (SImode)', 'twice'],
  ['INTVAL (X)', 'X'],
  ['INTVAL (operands[0])', 'INTVAL'],
  ['REG_P (operands[7])', 'operands'],
  ['LOOP', 'LOOP'],
  ['constructor (toString)', 'constructor'],
  ['1 / 0', '1 / 0'],
  ['1 << 99999999999', '1 << 99999999999'],
  ['x = "text";', 'x = "text";'],
])('%s depends on %s', (text, unknown) => {
  expect(evaluate(text)).toEqual({ unknown });
});

test('no text is an error', () => {
  const piece = fc.constantFrom(...'( ) [ ] ? : , - ! * && == << 0 09 1u X int XEXP operands " \\ /*'.split(' '));
  fc.assert(
    fc.property(fc.array(piece, { maxLength: 8 }), (pieces) => evaluate(pieces.join(' ')) !== undefined),
    { seed: 1, numRuns: 2000 },
  );
  expect(evaluate(`${'!'.repeat(100_000)}1`)).toHaveProperty('unknown');
});
