// The only ways for text and tables to enter the C++.

/** In ASCII. It can also stand in a comment, since it cannot hold a line break or end in a backslash. */
export function stringLiteral(text: string | Uint8Array): string {
  // A question mark could start a trigraph.
  const escaped = Buffer.from(text)
    .toString('latin1')
    .replace(/[^ -~]|["\\?]/g, (byte) => `\\${byte.charCodeAt(0).toString(8).padStart(3, '0')}`);
  return `"${escaped}"`;
}

export const hexadecimal = (word: number): string => `0x${(word >>> 0).toString(16)}`;

interface CharacterType {
  readonly name: string;
  /** Of its string literals. */
  readonly prefix: string;
}

export const CHAR32: CharacterType = { name: 'char32_t', prefix: 'U' };

export function narrowestType(greatest: number): CharacterType {
  if (greatest <= 0xff) return { name: 'unsigned char', prefix: '' };
  return greatest <= 0xffff ? { name: 'char16_t', prefix: 'u' } : CHAR32;
}

const LINE_LENGTH = 1000;
const DIGITS = Buffer.from('0123456789abcdef');
const [BACKSLASH, X] = Buffer.from('\\x');

/** An array as adjacent string literals, one escape to an element. */
export function arrayLiteral(values: ArrayLike<number>, { prefix }: CharacterType): string {
  const text = Buffer.allocUnsafe(11 * values.length + 16);
  let length = text.write(`  ${prefix}"`);
  for (let index = 0, lineStart = 0; index < values.length; index++) {
    if (length - lineStart > LINE_LENGTH) lineStart = length += text.write(`"\n  ${prefix}"`, length);
    const value = values[index];
    text[length++] = BACKSLASH;
    if (value < 64) {
      if (value >= 8) text[length++] = DIGITS[value >> 3];
      text[length++] = DIGITS[value & 7];
    } else {
      text[length++] = X;
      for (let shift = (31 - Math.clz32(value)) & ~3; shift >= 0; shift -= 4)
        text[length++] = DIGITS[(value >>> shift) & 15];
    }
  }
  return `${text.toString('latin1', 0, length)}"`;
}
