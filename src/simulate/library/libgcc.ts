// What a backend calls for an operation that its target lacks. The names are those of libgcc's manual.
import { bitsOf } from '../../backend/ir/values';
import { integerOfReal, realOfInteger, withSignOf } from '../floats';
import { BINARY, REAL_BINARY, UNARY } from '../operations';
import { int, real, type Arguments, type Functions, type LibraryFunction } from './call';

type Entry = [name: string, body: LibraryFunction];

const INTEGER_CODES = { mul: 'mult', div: 'div', mod: 'mod', udiv: 'udiv', umod: 'umod' };
const SHIFT_CODES = { ashl: 'ashift', ashr: 'ashiftrt', lshr: 'lshiftrt' };
const COUNTING_CODES = ['clz', 'ctz', 'ffs', 'clrsb', 'popcount', 'parity'];
const FLOAT_CODES = { add: 'plus', sub: 'minus', mul: 'mult', div: 'div' };
/** What each comparison gives if either operand is a NaN: whatever makes its relation false. */
const WHEN_UNORDERED = { eq: 1, ne: 1, lt: 1, le: 1, cmp: 1, gt: -1, ge: -1 };

const next = (call: Arguments, mode: string) => (): bigint => call.bits(mode);

function integerEntries(mode: string): Entry[] {
  const [suffix, bits] = [mode.toLowerCase(), bitsOf(mode)];
  const binary = ([name, code]: [string, string], secondMode: string): Entry => [
    `__${name}${suffix}3`,
    (call) => ({ mode, bits: BINARY[code]!(next(call, mode), next(call, secondMode), bits)() }),
  ];
  return [
    ...Object.entries(INTEGER_CODES).map((pair) => binary(pair, mode)),
    ...Object.entries(SHIFT_CODES).map((pair) => binary(pair, 'SI')),
    ...COUNTING_CODES.map((code): Entry => [
      `__${code}${suffix}2`,
      (call) => int(UNARY[code]!(next(call, mode), bits)()),
    ]),
    [`__bswap${suffix}2`, (call) => ({ mode, bits: UNARY.bswap!(next(call, mode), bits)() })],
  ];
}

function floatEntries(mode: string): Entry[] {
  const suffix = mode.toLowerCase();
  const compare = (a: number, b: number, unordered: number): number =>
    a < b ? -1 : a > b ? 1 : a === b ? 0 : unordered;
  const negate = (value: bigint): bigint => withSignOf(value, ~value, bitsOf(mode));
  return [
    ...Object.entries(FLOAT_CODES).map(([name, code]): Entry => [
      `__${name}${suffix}3`,
      (call) => {
        const operand = (): number => call.real(mode);
        return real(REAL_BINARY[code]!(operand, operand)(), mode);
      },
    ]),
    ...Object.entries(WHEN_UNORDERED).map(([name, unordered]): Entry => [
      `__${name}${suffix}2`,
      (call) => int(compare(call.real(mode), call.real(mode), unordered)),
    ]),
    [`__unord${suffix}2`, (call) => int([call.real(mode), call.real(mode)].some(Number.isNaN))],
    [`__neg${suffix}2`, (call) => ({ mode, bits: negate(call.bits(mode)) })],
    ...['SI', 'DI'].flatMap((integer) => conversionEntries(mode, integer)),
  ];
}

function conversionEntries(float: string, integer: string): Entry[] {
  const [f, i, bits] = [float.toLowerCase(), integer.toLowerCase(), bitsOf(integer)];
  return [
    [`__float${i}${f}`, (call) => real(realOfInteger(call.bits(integer), float), float)],
    [`__floatun${i}${f}`, (call) => real(realOfInteger(BigInt.asUintN(bits, call.bits(integer)), float), float)],
    [`__fix${f}${i}`, (call) => ({ mode: integer, bits: integerOfReal(call.real(float), bits, true) })],
    [
      `__fixuns${f}${i}`,
      (call) => ({ mode: integer, bits: integerOfReal(call.real(float), bits, false), isUnsigned: true }),
    ],
  ];
}

export const libgccFunctions = (): Functions => ({
  ...Object.fromEntries([...['SI', 'DI'].flatMap(integerEntries), ...['SF', 'DF'].flatMap(floatEntries)]),
  __extendsfdf2: (call) => real(call.real('SF'), 'DF'),
  __truncdfsf2: (call) => real(call.real('DF'), 'SF'),
});
