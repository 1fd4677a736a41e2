import { integer, register, rtl } from '../../src/rtl/make';
import type { Rtl } from '../../src/runtime/rtl';
import { bitsOfReal } from '../../src/simulate/floats';
import { Memory } from '../../src/simulate/memory';
import { RegisterFile } from '../../src/simulate/register-file';
import { actionOf, type Control } from '../../src/simulate/statements';

const ZERO_REGISTER = 7;
const reg = (number: number, mode = 'DI') => register(number, mode, `r${number}`);
const set = (to: Rtl, from: Rtl) => rtl('set', 'VOID', to, from);
const double = (value: number) => bitsOfReal(value, 'DF');

/** Registers 1 and up start with `inputs`. */
function execute(patterns: Rtl[], inputs: bigint[], memory = new Memory(() => 0), wordMode = 'DI') {
  const registers = new RegisterFile(8, ZERO_REGISTER);
  registers.values.set(inputs, 1);
  const scope = { registers, memory, wordMode, name: 'test', addressOf: () => 0x12345 };
  for (const pattern of patterns) actionOf(scope, {} as Control, pattern)();
  return registers;
}

const evaluate = (value: Rtl, ...inputs: bigint[]) =>
  execute([set(reg(0, value.mode), value)], inputs).reader(0, value.mode)();

test.each<[string, string, bigint[], bigint]>([
  ['plus', 'SI', [0x7fff_ffffn, 1n], -0x8000_0000n],
  ['mult', 'DI', [1n << 62n, 6n], -(1n << 63n)],
  ['div', 'SI', [-7n, 2n], -3n],
  ['mod', 'SI', [-7n, 2n], -1n],
  ['udiv', 'SI', [-7n, 2n], 0x7fff_fffcn],
  ['umod', 'DI', [-1n, 10n], 5n],
  ['ashift', 'SI', [1n, 33n], 2n],
  ['ashiftrt', 'QI', [0x80n, 1n], -64n],
  ['lshiftrt', 'SI', [-1n, 28n], 15n],
  ['rotate', 'HI', [0x8001n, 1n], 3n],
  ['rotatert', 'SI', [3n, 1n], -0x7fff_ffffn],
  ['umin', 'SI', [-1n, 2n], 2n],
  ['smin', 'SI', [-1n, 2n], -1n],
  ['smul_highpart', 'DI', [-1n, 5n], -1n],
  ['umul_highpart', 'DI', [-1n, 5n], 4n],
  ['lo_sum', 'DI', [0x1000n, 0x7abcn], 0x1abcn],
  ['high', 'DI', [0x7abcn], 0x7000n],
  ['abs', 'SI', [-3n], 3n],
  ['bswap', 'SI', [0x0102_0304n], 0x0403_0201n],
  ['clz', 'SI', [1n], 31n],
  ['ctz', 'DI', [0n], 64n],
  ['clrsb', 'SI', [-2n], 30n],
  ['ffs', 'SI', [8n], 4n],
  ['popcount', 'SI', [-1n], 32n],
  ['sign_extract', 'DI', [0xf0n, 3n, 5n], -1n],
  ['zero_extract', 'DI', [0xf0n, 3n, 3n], 6n],
  ['ltu', 'SI', [1n, -1n], 1n],
  ['div', 'DF', [double(0), double(0)], 0x7ff8n << 48n],
  ['neg', 'SF', [0x7f80_0001n], -0x7f_ffffn],
  ['fma', 'DF', [double(1 / 3), double(3), double(-1)], double(-(2 ** -54))],
])('%s:%s', (code, mode, inputs, expected) => {
  expect(evaluate(rtl(code, mode, ...inputs.map((_, index) => reg(index + 1, mode))), ...inputs)).toBe(expected);
});

test('a product may pass through TImode', () => {
  const [a, b] = [1, 2].map((number) => rtl('zero_extend', 'TI', reg(number)));
  const high = rtl('lshiftrt', 'TI', rtl('mult', 'TI', a, b), integer(64n));
  expect(evaluate(rtl('truncate', 'DI', high), -1n, -1n)).toBe(-2n);
});

test('conversions round once and saturate', () => {
  expect(evaluate(rtl('float', 'SF', reg(1)), 0x1000_0010_0000_0001n)).toBe(bitsOfReal(2 ** 60 + 2 ** 37, 'SF'));
  expect(evaluate(rtl('fix', 'SI', reg(1, 'DF')), double(1e10))).toBe(0x7fff_ffffn);
  expect(evaluate(rtl('unsigned_fix', 'DI', reg(1, 'DF')), double(-5))).toBe(0n);
});

test.each([
  ['DI', -1n, 1n, 'ne lt le gtu geu'],
  ['DI', 2n, 2n, 'eq le ge leu geu'],
  ['DF', double(NaN), double(1), 'ne unordered uneq unlt unge'],
  ['DF', double(-0), double(0), 'eq le ge uneq unge'],
])('the flags remember a comparison in %s of %s and %s', (mode, a, b, holding) => {
  const codes = `eq ne lt le gt ge ${mode === 'DI' ? 'ltu leu gtu geu' : 'unordered uneq ltgt unlt unge'}`;
  const compare = set(reg(3, 'CC'), rtl('compare', 'CC', reg(1, mode), reg(2, mode)));
  const holds = (code: string) =>
    execute([compare, set(reg(0), rtl(code, 'DI', reg(3, 'CC'), integer(0n)))], [a, b]).values[0] === 1n;
  expect(codes.split(' ').filter(holds).join(' ')).toBe(holding);
});

test('a parallel reads before it writes, and a clobber loses the value', () => {
  const parts = [set(reg(1), reg(2)), set(reg(2), reg(1)), rtl('clobber', 'VOID', reg(3))];
  const { values } = execute([rtl('parallel', 'VOID', parts)], [1n, 2n, 3n]);
  expect([values[1], values[2]]).toEqual([2n, 1n]);
  expect(values[3]).not.toBe(3n);
});

test.each(['QI', 'HI', 'SI'])('writing %s leaves junk above it', (mode) => {
  const upper = execute([set(reg(1, mode), integer(1n))], [0n]).values[1] >> 32n;
  expect([0n, -1n]).not.toContain(upper);
});

test('setting a bit-field keeps the rest, and the zero register stays zero', () => {
  const field = rtl('zero_extract', 'DI', reg(1), integer(4n), integer(8n));
  const { values } = execute([set(field, reg(2)), set(reg(ZERO_REGISTER), reg(2))], [0xffffn, 0x15n]);
  expect([values[1], values[ZERO_REGISTER]]).toEqual([0xf5ffn, 0n]);
});

test.each(['SI', 'DI'])('an address in %s may change its register', (mode) => {
  const memory = new Memory(() => 0);
  const start = BigInt(memory.define('pair', 'writable', 4).start);
  const store = (value: bigint) => set(rtl('mem', 'HI', rtl('post_inc', mode, reg(1, mode))), integer(value));
  const load = set(reg(0, 'SI'), rtl('mem', 'SI', rtl('plus', mode, reg(1, mode), integer(-4n))));
  expect(execute([store(1n), store(2n), load], [start], memory, mode).reader(0, 'SI')()).toBe(0x2_0001n);
});

test('an unspec has no meaning', () => {
  expect(() => evaluate(rtl('unspec', 'DI', [reg(1)], 3), 1n)).toThrow("its 'unspec:DI' has no known meaning");
});
