// Integer and floating-point operations through named patterns: as they are, widened, or by calling libgcc.

import { isFloatMode } from '../../rtl/modes';
import { operandOf, registerOf } from '../../rtl/query';
import type { Rtl } from '../../runtime/rtl';
import type { Extension } from '../ir/function';
import { INTEGER_MODES, ZERO, bitsOf, bytesOf, constant, integerMode, lowPart, valueOf } from '../ir/values';
import { callLibrary } from './calls';
import type { Emitter } from './emitter';

/** The stem of a code's pattern and of its function in libgcc, where that differs from the code. */
const STEMS: Readonly<Record<string, string>> = {
  plus: 'add',
  minus: 'sub',
  mult: 'mul',
  ashift: 'ashl',
  ashiftrt: 'ashr',
  lshiftrt: 'lshr',
  not: 'one_cmpl',
};
const SHIFTS = ['ashift', 'ashiftrt', 'lshiftrt'];
const COMMUTATIVE = ['plus', 'mult', 'and', 'ior', 'xor'];
/** The operations whose low bits depend on higher ones, and how their operands are widened. */
const WIDENINGS: Readonly<Record<string, Extension['code']>> = {
  div: 'sign_extend',
  mod: 'sign_extend',
  ashiftrt: 'sign_extend',
  udiv: 'zero_extend',
  umod: 'zero_extend',
  lshiftrt: 'zero_extend',
};

export const nameOf = (stem: string, ...modes: string[]): string => stem + modes.join('').toLowerCase();

/** Up to the word. */
export const widerModes = ({ machine }: Emitter, mode: string): readonly string[] =>
  INTEGER_MODES.slice(INTEGER_MODES.indexOf(mode) + 1, INTEGER_MODES.indexOf(machine.wordMode) + 1);

/** Emits a pattern whose operand 0 is its result. */
export function tryComputing(emitter: Emitter, name: string, mode: string, operands: readonly Rtl[]): Rtl | undefined {
  if (emitter.machine.codeOf(name) === undefined) return undefined;
  const result = emitter.func.newPseudo(mode);
  return emitter.tryNamed(name, [result, ...operands]) ? result : undefined;
}

/** The low part of an integer, or a wider view of it whose other bits are unknown. */
export const resize = (emitter: Emitter, value: Rtl, from: string, to: string): Rtl =>
  from === to ? value : lowPart(value.code === 'const_int' ? value : emitter.force(value, from), to);

/** The register that already holds this extension of a value. */
export function knownExtension({ func }: Emitter, code: Extension['code'], value: Rtl, to: string): Rtl | undefined {
  const whole = value.code === 'subreg' ? operandOf(value, 0) : undefined;
  const known = whole && bytesOf(whole.mode) >= bytesOf(to) ? func.extensions.get(registerOf(whole)) : undefined;
  if (!known || bytesOf(known.from) > bytesOf(value.mode)) return undefined;
  const hasClearSign = known.code === 'zero_extend' && known.from !== value.mode;
  return known.code === code || hasClearSign ? lowPart(value, to) : undefined;
}

export function extend(emitter: Emitter, code: Extension['code'], value: Rtl, from: string, to: string): Rtl {
  if (bytesOf(to) <= bytesOf(from)) return resize(emitter, value, from, to);
  const known = valueOf(value);
  if (known !== undefined) return constant(code === 'zero_extend' ? BigInt.asUintN(bitsOf(from), known) : known, to);
  const existing = knownExtension(emitter, code, value, to);
  if (existing) return existing;
  for (const mode of [to, ...widerModes(emitter, to)]) {
    const name = `${nameOf(code === 'sign_extend' ? 'extend' : code, from, mode)}2`;
    const result = tryComputing(emitter, name, mode, [value]);
    if (!result) continue;
    emitter.func.extensions.set(registerOf(result), { code, from });
    return lowPart(result, to);
  }
  const count = constant(bitsOf(to) - bitsOf(from));
  const atTop = binary(emitter, 'ashift', to, resize(emitter, value, from, to), count);
  return binary(emitter, code === 'sign_extend' ? 'ashiftrt' : 'lshiftrt', to, atTop, count);
}

/** Both operands have the mode, even a shift's count. The result may be one of them. */
export function binary(emitter: Emitter, code: string, mode: string, left: Rtl, right: Rtl): Rtl {
  if (left.code === 'const_int' && right.code !== 'const_int' && COMMUTATIVE.includes(code))
    return binary(emitter, code, mode, right, left);
  const known = valueOf(right);
  if (known !== undefined && code === 'minus') return binary(emitter, 'plus', mode, left, constant(-known, mode));
  if (known === 0n && (code === 'plus' || SHIFTS.includes(code))) return left;
  if (known !== undefined && SHIFTS.includes(code)) right = constant(BigInt.asUintN(Math.log2(bitsOf(mode)), known));

  const result =
    tryBinary(emitter, code, mode, left, right) ??
    (isFloatMode(mode)
      ? undefined
      : (tryWidened(emitter, code, mode, left, right) ?? tryRemainder(emitter, code, mode, left, right)));
  if (result) return result;
  if (!isFloatMode(mode) && !/mult|div|mod/.test(code))
    throw emitter.lacks(`a pattern '${nameOf(STEMS[code] ?? code, mode)}3'`);
  // libgcc has these for no mode narrower than a word.
  const wide = isFloatMode(mode) ? mode : emitter.machine.wordMode;
  const operands = [left, right].map((value) => ({ value: widen(emitter, code, value, mode, wide), mode: wide }));
  return resize(
    emitter,
    callLibrary(emitter, `${nameOf(`__${STEMS[code] ?? code}`, wide)}3`, operands, wide),
    wide,
    mode,
  );
}

function tryBinary(emitter: Emitter, code: string, mode: string, left: Rtl, right: Rtl): Rtl | undefined {
  const name = `${nameOf(STEMS[code] ?? code, mode)}3`;
  const countMode = SHIFTS.includes(code) ? emitter.operandMode(name, 2) : undefined;
  if (countMode && countMode !== 'VOID') right = resize(emitter, right, mode, countMode);
  return tryComputing(emitter, name, mode, [left, right]);
}

const widen = (emitter: Emitter, code: string, value: Rtl, from: string, to: string): Rtl =>
  WIDENINGS[code] ? extend(emitter, WIDENINGS[code], value, from, to) : resize(emitter, value, from, to);

function tryWidened(emitter: Emitter, code: string, mode: string, left: Rtl, right: Rtl): Rtl | undefined {
  for (const wide of widerModes(emitter, mode)) {
    const result = emitter.attempt(() => {
      const [first, second] = [left, right].map((value) => widen(emitter, code, value, mode, wide));
      return tryBinary(emitter, code, wide, first, second);
    });
    if (result) return lowPart(result, mode);
  }
  return undefined;
}

function tryRemainder(emitter: Emitter, code: string, mode: string, left: Rtl, right: Rtl): Rtl | undefined {
  if (code !== 'mod' && code !== 'umod') return undefined;
  return emitter.attempt(() => {
    const [dividend, divisor] = [emitter.force(left, mode), emitter.force(right, mode)];
    const quotient = tryBinary(emitter, code.replace('mod', 'div'), mode, dividend, divisor);
    return quotient && binary(emitter, 'minus', mode, dividend, binary(emitter, 'mult', mode, quotient, divisor));
  });
}

export function unary(emitter: Emitter, code: 'neg' | 'not', mode: string, value: Rtl): Rtl {
  const name = `${nameOf(STEMS[code] ?? code, mode)}2`;
  const result = tryComputing(emitter, name, mode, [value]);
  if (result) return result;
  if (isFloatMode(mode)) return callLibrary(emitter, `__${name}`, [{ value, mode }], mode);
  return code === 'neg'
    ? binary(emitter, 'minus', mode, ZERO, value)
    : binary(emitter, 'xor', mode, value, constant(-1));
}

/** Of a float. */
export function clearSign(emitter: Emitter, mode: string, value: Rtl): Rtl {
  const result = tryComputing(emitter, `${nameOf('abs', mode)}2`, mode, [value]);
  if (result) return result;
  const bits = integerMode(bytesOf(mode));
  const mask = constant((1n << BigInt(bitsOf(mode) - 1)) - 1n, bits);
  const magnitude = binary(emitter, 'and', bits, lowPart(emitter.force(value, mode), bits), mask);
  return lowPart(emitter.force(magnitude, bits), mode);
}
