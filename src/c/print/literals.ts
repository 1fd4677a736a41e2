// Constants as C spells them, each with its exact value and type.
import { infinityBits, numberOfBits, quietNanBits, signBit, smallestNormalBits } from '../meaning/floats';
import { rangeOf, type IntegerType } from '../types';
import { atom, prefixed, type Text } from './text';

const SUFFIXES: Readonly<Record<string, string>> = {
  'unsigned int': 'u',
  long: 'L',
  'unsigned long': 'UL',
  'long long': 'LL',
  'unsigned long long': 'ULL',
};

export const plainInteger = (value: bigint, suffix = ''): Text =>
  value < 0n ? prefixed('-', atom(`${-value}${suffix}`)) : atom(`${value}${suffix}`);

/** One of a type narrower than `int` is promoted. */
export function integerLiteral(value: bigint, type: IntegerType): Text {
  const suffix = SUFFIXES[type.name] ?? '';
  const lacksOpposite = type.size >= 4 && value < 0n && value === rangeOf(type)[0];
  return lacksOpposite ? atom(`(${value + 1n}${suffix} - 1)`) : plainInteger(value, suffix);
}

export function floatLiteral(bits: bigint, size: number): Text {
  if (bits & signBit(size)) return prefixed('-', floatLiteral(bits ^ signBit(size), size));
  const suffix = size === 4 ? 'f' : '';
  if (bits === infinityBits(size)) return atom(`__builtin_inf${suffix}()`);
  if (bits > infinityBits(size)) {
    const payload = bits % (smallestNormalBits(size) / 2n);
    return atom(`__builtin_nan${bits < quietNanBits(size) ? 's' : ''}${suffix}("${payload}")`);
  }
  const value = numberOfBits(bits, size);
  const shortened = [6, 9].map((digits) => Number(value.toPrecision(digits)));
  const digits = String(size === 4 ? shortened.find((short) => Math.fround(short) === value) : value);
  return atom(`${digits}${/[.e]/.test(digits) ? '' : '.0'}${suffix}`);
}

const ESCAPES: Readonly<Record<string, string>> = { '\n': '\\n', '\t': '\\t', '"': '\\"', '\\': '\\\\', '?': '\\?' };

export function stringLiteral(bytes: Uint8Array): string {
  const escape = (character: string): string =>
    ESCAPES[character] ?? `\\${character.charCodeAt(0).toString(8).padStart(3, '0')}`;
  const characters = Buffer.from(bytes).toString('latin1');
  return `"${characters.replace(/[^ -~]|["\\]|(?<=\?)\?/g, escape)}"`;
}
