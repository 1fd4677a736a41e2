// The code units that a string or character literal stands for.
import { Fault } from '../../source/reporter';
import { quote } from '../../source/wording';
import { encodeKeptBytes, keptBytesAsLatin1 } from '../../source/decode';
import type { Token } from './token';

const SIMPLE_ESCAPES: Partial<Record<string, number>> = { a: 7, b: 8, t: 9, n: 10, v: 11, f: 12, r: 13, e: 27, E: 27 };
const PIECE = /\\([0-7]{1,3})|\\x([\da-fA-F]*)|\\(u[\da-fA-F]{0,4}|U[\da-fA-F]{0,8})|\\(.)|([^\\]+)/gsu;

export const prefixOf = ({ text }: Token): string => text.slice(0, text.search(/["']/));

/** Adds them to `units`. Each has `size` bytes. */
export function appendUnits(units: number[], token: Token, size: number): void {
  const appendText = (text: string): void => {
    if (size === 1) for (const byte of encodeKeptBytes(text)) units.push(byte);
    else {
      const wide = keptBytesAsLatin1(text);
      for (const character of size === 2 ? wide.split('') : wide) units.push(character.codePointAt(0) ?? 0);
    }
  };
  const body = token.text.slice(prefixOf(token).length + 1, -1);
  for (const [escape, octal, hexadecimal, universal, simple, plain] of body.matchAll(PIECE)) {
    if (plain) appendText(plain);
    else if (octal) units.push(parseInt(octal, 8) % 256 ** size);
    else if (hexadecimal) units.push(parseInt(hexadecimal.slice(-2 * size), 16));
    else if (universal && isCharacterName(universal))
      appendText(String.fromCodePoint(parseInt(universal.slice(1), 16)));
    else if (simple) appendText(String.fromCodePoint(SIMPLE_ESCAPES[simple] ?? simple.codePointAt(0) ?? 0));
    else throw new Fault(token, `the escape ${quote(escape)} names no character`);
  }
}

function isCharacterName(name: string): boolean {
  const code = parseInt(name.slice(1), 16);
  return name.length === (name[0] === 'u' ? 5 : 9) && code <= 0x10ffff && (code < 0xd800 || code > 0xdfff);
}
