// Conversions to, from and between floating-point modes.
import type { Rtl } from '../../runtime/rtl';
import { bytesOf, lowPart } from '../ir/values';
import { callLibrary } from './calls';
import type { Emitter } from './emitter';
import { extend, nameOf, tryComputing, widerModes } from './operations';

/** libgcc converts no narrower integer. */
const NARROWEST = 'SI';

export function convertFloat(emitter: Emitter, value: Rtl, from: string, to: string): Rtl {
  if (from === to) return value;
  const name = `${nameOf(bytesOf(to) > bytesOf(from) ? 'extend' : 'trunc', from, to)}2`;
  return tryComputing(emitter, name, to, [value]) ?? callLibrary(emitter, `__${name}`, [{ value, mode: from }], to);
}

export function integerToFloat(emitter: Emitter, value: Rtl, isSigned: boolean, from: string, to: string): Rtl {
  const code = isSigned ? 'sign_extend' : 'zero_extend';
  for (const mode of [from, ...widerModes(emitter, from)]) {
    // Once widened, an unsigned value is also a signed one.
    const name = `${nameOf(isSigned || mode !== from ? 'float' : 'floatuns', mode, to)}2`;
    const result = emitter.attempt(() => tryComputing(emitter, name, to, [extend(emitter, code, value, from, mode)]));
    if (result) return result;
  }
  const mode = bytesOf(from) < bytesOf(NARROWEST) ? NARROWEST : from;
  const { hooks, wordMode } = emitter.machine;
  const whole = extend(emitter, code, value, from, mode);
  const how = hooks.calls.extension(bytesOf(mode), isSigned);
  const argument =
    how === 'none'
      ? { value: whole, mode }
      : { value: extend(emitter, `${how}_extend`, whole, mode, wordMode), mode: wordMode };
  return callLibrary(emitter, nameOf(isSigned ? '__float' : '__floatun', mode, to), [argument], to);
}

export function floatToInteger(emitter: Emitter, value: Rtl, isSigned: boolean, from: string, to: string): Rtl {
  for (const mode of [to, ...widerModes(emitter, to)]) {
    const name = `${nameOf(isSigned || mode !== to ? 'fix_trunc' : 'fixuns_trunc', from, mode)}2`;
    const result = tryComputing(emitter, name, mode, [value]);
    if (result) return lowPart(result, to);
  }
  const mode = bytesOf(to) < bytesOf(NARROWEST) ? NARROWEST : to;
  const name = nameOf(isSigned || mode !== to ? '__fix' : '__fixuns', from, mode);
  return lowPart(callLibrary(emitter, name, [{ value, mode: from }], mode), to);
}
