import { Module, RtlFunction } from '../../../src/backend/ir/function';
import { bitsOf, constant, INTEGER_MODES } from '../../../src/backend/ir/values';
import { simplify } from '../../../src/backend/optimize/simplify';
import { neighbourOf } from '../../../src/backend/optimize/simplify-comparison';
import { Widths } from '../../../src/backend/optimize/widths';
import { rtl } from '../../../src/rtl/make';
import type { Rtl } from '../../../src/runtime/rtl';
import { Dice } from '../../support/dice';

const ARITHMETIC = 'plus minus mult and and ior xor div udiv mod umod'.split(' ');
const SHIFTS = ['ashift', 'ashiftrt', 'lshiftrt'];
const TESTS = 'eq ne eq ne lt le gt ge ltu leu gtu geu'.split(' ');

const func = new RtlFunction(new Module('DI'), 'f', 'internal', undefined);
const plain = INTEGER_MODES.flatMap((mode) => [func.newPseudo(mode), func.newPseudo(mode)]);
for (const code of ['sign_extend', 'zero_extend'] as const)
  for (const from of ['QI', 'HI', 'SI']) func.extensions.set(func.newPseudo('DI').fields[0] as number, { code, from });
const widths = new Widths(func);

class DivisionByZero extends Error {}

/** The bits that a wider `subreg` adds are those of `noise`. */
function evaluate(value: Rtl, registers: Map<Rtl, bigint>, noise: bigint): bigint {
  const { code, mode } = value;
  if (code === 'const_int') return value.fields[0] as bigint;
  if (code === 'reg') return registers.get(value);
  const parts = value.fields.filter((field) => typeof field === 'object') as Rtl[];
  const [a, b = 0n] = parts.map((part) => evaluate(part, registers, noise));
  const bits = bitsOf(mode);
  const inner = parts[0].mode === 'VOID' ? bits : bitsOf(parts[0].mode);
  const [ua, ub] = [a, b].map((one) => BigInt.asUintN(TESTS.includes(code) ? 64 : bits, one));
  const count = b & BigInt(bits - 1);
  if (b === 0n && /div|mod/.test(code)) throw new DivisionByZero();
  const results = {
    plus: () => a + b,
    minus: () => a - b,
    mult: () => a * b,
    and: () => a & b,
    ior: () => a | b,
    xor: () => a ^ b,
    div: () => a / b,
    mod: () => a % b,
    udiv: () => ua / ub,
    umod: () => ua % ub,
    neg: () => -a,
    not: () => ~a,
    ashift: () => a << count,
    ashiftrt: () => a >> count,
    lshiftrt: () => ua >> count,
    rotatert: () => (ua >> count) | (ua << (BigInt(bits) - count)),
    sign_extend: () => a,
    zero_extend: () => BigInt.asUintN(inner, a),
    subreg: () => a ^ (noise << BigInt(inner)),
    eq: () => a === b,
    ne: () => a !== b,
    lt: () => a < b,
    le: () => a <= b,
    gt: () => a > b,
    ge: () => a >= b,
    ltu: () => ua < ub,
    leu: () => ua <= ub,
    gtu: () => ua > ub,
    geu: () => ua >= ub,
  };
  return BigInt.asIntN(bits, BigInt(results[code]()));
}

function randomExpression(dice: Dice, mode: string, depth: number): Rtl {
  const part = (of = mode) => randomExpression(dice, of, depth - 1);
  const second = (of = mode) => (dice.oneIn(2) ? constant(dice.integer(), of) : part(of));
  const other = dice.pick(INTEGER_MODES);
  const count = () => constant(dice.pick([1, 4, bitsOf(mode) - 4, bitsOf(mode) - 1, dice.below(70)]));
  if (depth <= 0) {
    const reg = dice.pick(func.pseudos.filter((pseudo) => bitsOf(pseudo.mode) >= bitsOf(mode)));
    return reg.mode === mode ? reg : rtl('subreg', mode, reg, 0);
  }
  return dice.pick([
    () => rtl(dice.pick(ARITHMETIC), mode, part(), second()),
    () => rtl(dice.pick(ARITHMETIC), mode, second(), part()),
    () => rtl(dice.pick(SHIFTS), mode, part(), dice.oneIn(5) ? part() : count()),
    () => rtl(dice.pick(['neg', 'not']), mode, part()),
    () => rtl(dice.pick(TESTS), mode, part(other), second(other)),
    () => {
      const [shared, codes] = [part(), [...ARITHMETIC, ...SHIFTS]];
      const side = () => (dice.oneIn(2) ? shared : rtl(dice.pick(codes), mode, shared, count()));
      return rtl(dice.pick(ARITHMETIC), mode, side(), side());
    },
    ...[0, 1, 2].map(() => () => {
      if (bitsOf(other) < bitsOf(mode)) return rtl(dice.pick(['sign_extend', 'zero_extend']), mode, part(other));
      return other === mode ? part() : rtl('subreg', mode, part(other), 0);
    }),
  ])();
}

function randomValue(dice: Dice, reg: Rtl) {
  const { code, from } = func.extensions.get(reg.fields[0] as number) ?? { code: 'sign_extend', from: reg.mode };
  return (code === 'zero_extend' ? BigInt.asUintN : BigInt.asIntN)(bitsOf(from), dice.integer());
}

const show = (value: Rtl): string =>
  `(${value.code}:${value.mode} ${value.fields.map((field) => (typeof field === 'object' ? show(field as Rtl) : field)).join(' ')})`;

test('a simplified expression has the same value, and is within its widths', () => {
  const dice = new Dice(1);
  const faults: string[] = [];
  for (let run = 0; run < Number(process.env.FUZZ_RUNS ?? 3000) && faults.length < 3; run++) {
    const mode = dice.pick(INTEGER_MODES);
    const expression = randomExpression(dice, mode, 1 + dice.below(4));
    const known = dice.pick(func.pseudos);
    const knownValue = randomValue(dice, known);
    const simpler = simplify(widths, expression, (reg) => (reg === known ? constant(knownValue) : undefined));
    for (let trial = 0; trial < 4; trial++) {
      const registers = new Map(func.pseudos.map((reg) => [reg, reg === known ? knownValue : randomValue(dice, reg)]));
      try {
        const expected = evaluate(expression, registers, 0n);
        const forms = [simpler, neighbourOf(simpler) ?? simpler];
        const isRight =
          forms.every((form) => evaluate(form, registers, dice.integer()) === expected) &&
          BigInt.asUintN(bitsOf(mode), expected) >> BigInt(widths.unsigned(simpler, mode)) === 0n &&
          BigInt.asIntN(widths.signed(simpler, mode), expected) === expected;
        if (!isRight) faults.push(`${show(expression)} became ${show(simpler)}`);
      } catch (error) {
        if (!(error instanceof DivisionByZero)) throw error;
      }
    }
  }
  expect(faults).toEqual([]);
});

describe('canonical forms', () => {
  const [x, y] = plain.slice(-2);
  const op = (code: string, ...parts: (Rtl | number)[]) =>
    rtl(code, 'DI', ...parts.map((part) => (typeof part === 'number' ? constant(part) : part)));
  const signedWord = func.pseudos[plain.length + 2];

  test.each([
    ['a constant is second', op('plus', 3, x), op('plus', x, 3)],
    ['a constant is added, not subtracted', op('minus', op('plus', x, 1), 4), op('plus', x, -3)],
    ['scaling is a shift, which comes first', op('plus', y, op('mult', x, 8)), op('plus', op('ashift', x, 3), y)],
    ['a bit is tested with a mask', op('eq', op('and', op('lshiftrt', x, 5), 1), 0), op('eq', op('and', x, 32), 0)],
    ['a comparison prefers zero', op('ge', x, 1), op('gt', x, 0)],
    ['an idle extension goes', op('sign_extend', rtl('subreg', 'SI', signedWord, 0)), signedWord],
    ['two shifts are a rotation', op('ior', op('ashift', x, 60), op('lshiftrt', x, 4)), op('rotatert', x, 4)],
  ])('%s', (_, given, expected) => expect(show(simplify(widths, given))).toBe(show(expected)));

  test('floats are left alone', () => {
    const real = rtl('reg', 'DF', 5);
    for (const value of [rtl('minus', 'DF', real, real), rtl('eq', 'SI', real, real)])
      expect(simplify(widths, value)).toBe(value);
  });
});
