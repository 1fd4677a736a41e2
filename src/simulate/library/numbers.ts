// The numbers of <stdlib.h>. `rand` is the lagged Fibonacci generator (31, 3) seeded by MINSTD, as is glibc's.
import { bitsOf } from '../../backend/ir/values';
import { abs } from '../../common/integers';
import { compose } from '../floats';
import { int, real, type Functions, type LibraryFunction } from './call';
import type { Runtime } from './runtime';

const REAL_NUMBER =
  /^[ \t-\r]*([-+]?)(?:0x(?=\.?[\da-f])([\da-f]*)\.?([\da-f]*)(?:p([-+]?\d+))?|((?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)|(inf(?:inity)?)|nan)/i;
/** Far beyond the range of a double. */
const MAX_EXPONENT = 1 << 20;

/** `length` is 0 if the text starts with no number. */
interface Parsed<Value> {
  readonly value: Value;
  readonly length: number;
}

function parseInteger(text: string, askedBase: number): Parsed<bigint> {
  const [lead, sign] = /^[ \t-\r]*([-+]?)/.exec(text)!;
  const hasPrefix = (askedBase === 0 || askedBase === 16) && /^0x[\da-f]/i.test(text.slice(lead.length));
  const base = hasPrefix ? 16 : askedBase || (text[lead.length] === '0' ? 8 : 10);
  const start = lead.length + (hasPrefix ? 2 : 0);
  let [magnitude, end] = [0n, start];
  for (; end < text.length && parseInt(text[end], 36) < base; end++)
    if (magnitude < 1n << 64n) magnitude = magnitude * BigInt(base) + BigInt(parseInt(text[end], 36));
  return { value: sign === '-' ? -magnitude : magnitude, length: end === start ? 0 : end };
}

function parseReal(text: string): Parsed<number> {
  const match = REAL_NUMBER.exec(text);
  if (!match) return { value: 0, length: 0 };
  const [{ length }, sign, whole, fraction, power, decimal, infinity] = match as (string | undefined)[] as string[];
  const exponent = Math.max(-MAX_EXPONENT, Math.min(Number(power ?? 0), MAX_EXPONENT));
  const magnitude =
    whole === undefined
      ? Number(infinity ? Infinity : decimal)
      : compose(BigInt(`0x${whole}${fraction}`), exponent - 4 * fraction.length, 'DF');
  return { value: sign === '-' ? -magnitude : magnitude, length };
}

function randomNumbers(seed: number): () => number {
  const state = [seed || 1];
  while (state.length < 31) state.push((((16807 * state.at(-1)!) % 2147483647) + 2147483647) % 2147483647);
  let index = 3;
  const next = (): number => {
    const sum = (state[index % 31] = (state[index % 31] + state[(index + 28) % 31]) | 0);
    index++;
    return sum >>> 1;
  };
  for (let discarded = 0; discarded < 310; discarded++) next();
  return next;
}

export function numberFunctions(runtime: Runtime): Functions {
  const { memory } = runtime;
  const { wordMode } = runtime.processor.machine;
  let random: (() => number) | undefined;

  function inRange(value: bigint, bits: number, isSigned: boolean): bigint {
    const greatest = (1n << BigInt(isSigned ? bits - 1 : bits)) - 1n;
    if (value <= greatest && value >= (isSigned ? ~greatest : -greatest)) return value;
    runtime.fail('ERANGE');
    return isSigned && value < 0n ? ~greatest : greatest;
  }

  const toInteger =
    (mode: string, isSigned: boolean): LibraryFunction =>
    (call) => {
      const [address, end, base] = [call.word(), call.word(), call.int()];
      if (base < 0 || base === 1 || base > 36) {
        runtime.fail('EINVAL');
        return { mode, bits: 0n };
      }
      const { value, length } = parseInteger(memory.text(address), base);
      if (end !== 0) runtime.putPointer(end, address + length);
      return { mode, bits: inRange(value, bitsOf(mode), isSigned) };
    };

  const decimal =
    (mode: string): LibraryFunction =>
    (call) => ({ mode, bits: inRange(parseInteger(call.text(), 10).value, 64, true) });

  const absolute =
    (mode: string): LibraryFunction =>
    (call) => {
      const value = call.bits(mode);
      return { mode, bits: abs(value) };
    };

  return {
    abs: absolute('SI'),
    labs: absolute(wordMode),
    llabs: absolute('DI'),
    imaxabs: absolute('DI'),
    atoi: decimal('SI'),
    atol: decimal(wordMode),
    atoll: decimal('DI'),
    strtol: toInteger(wordMode, true),
    strtoul: toInteger(wordMode, false),
    strtoll: toInteger('DI', true),
    strtoull: toInteger('DI', false),
    atof: (call) => real(parseReal(call.text()).value),
    strtod(call) {
      const [address, end] = [call.word(), call.word()];
      const { value, length } = parseReal(memory.text(address));
      if (end !== 0) runtime.putPointer(end, address + length);
      return real(value);
    },
    srand: (call) => void (random = randomNumbers(call.int())),
    rand: () => int((random ??= randomNumbers(1))()),
  };
}
