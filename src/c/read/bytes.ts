// A string literal holds the very bytes of its file. So bytes that are not UTF-8 travel through the text as the
// lone surrogates U+DC80 to U+DCFF, as in Python's `surrogateescape`.
import { isUtf8 } from 'node:buffer';
import { decode } from '../../source/decode';

const ESCAPE_BASE = 0xdc00;
const ESCAPED_BYTE = /([\udc80-\udcff])/u;
const MAYBE_SEQUENCE = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\xff]/g;

export function decodeKeepingBytes(content: string | Uint8Array): string {
  if (typeof content === 'string' || isUtf8(content) || isWide(content)) return decode(content);
  const text = Buffer.from(content)
    .toString('latin1')
    .replace(MAYBE_SEQUENCE, (sequence) => {
      const bytes = Buffer.from(sequence, 'latin1');
      return isUtf8(bytes) ? bytes.toString() : String.fromCharCode(...Array.from(bytes, (byte) => ESCAPE_BASE + byte));
    });
  return decode(text);
}

const isWide = ([first, second]: Uint8Array): boolean =>
  first === 0 || second === 0 || (first >= 0xfe && second >= 0xfe);

export function encodeKeptBytes(text: string): Buffer {
  const parts = text.split(ESCAPED_BYTE);
  return Buffer.concat(
    parts.map((part, index) => (index % 2 ? Buffer.of(part.charCodeAt(0) - ESCAPE_BASE) : Buffer.from(part))),
  );
}

/** In a wide string, a kept byte is taken for Latin-1. */
export const keptBytesAsLatin1 = (text: string): string =>
  text.replace(/[\udc80-\udcff]/gu, (kept) => String.fromCharCode(kept.charCodeAt(0) - ESCAPE_BASE));
