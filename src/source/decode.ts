// The one decoder of users' files: UTF-8, UTF-16 or Latin-1, with any byte-order mark and line ends.
import { isUtf8 } from 'node:buffer';

const KEPT_BASE = 0xdc00;
const KEPT_BYTES = /([\udc80-\udcff])/gu;
const MAYBE_SEQUENCE = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\xff]/g;

/** Turns a file's content into text with `\n` line ends, whichever editor saved it. */
export const decode = (content: string | Uint8Array): string => keptBytesAsLatin1(decodeKeepingBytes(content));

/**
 * For C, where a string holds the very bytes of its file. Those that are not UTF-8 travel through the text
 * as the lone surrogates U+DC80 to U+DCFF, as in Python's `surrogateescape`. Every offset is as after `decode`.
 */
export function decodeKeepingBytes(content: string | Uint8Array): string {
  const text = charactersOf(content);
  // DOS editors end a file with Ctrl-Z.
  const body = text.endsWith('\x1a') ? text.slice(0, -1) : text;
  const unmarked = body.replace(/^\ufeff+/, '');
  if (!unmarked.includes('\r')) return unmarked;
  return unmarked.replace(/\r+\n?/g, (ends) => (ends.endsWith('\n') ? '\n' : '\n'.repeat(ends.length)));
}

/** With its mark and line ends as they are. */
function charactersOf(content: string | Uint8Array): string {
  if (typeof content === 'string') return content;
  const bytes = Buffer.from(content.buffer, content.byteOffset, content.length);
  const wide = wideEncoding(bytes);
  if (wide) return new TextDecoder(wide).decode(bytes);
  if (isUtf8(bytes)) return bytes.toString('utf8');
  // Sequence by sequence, so that a Latin-1 comment does not garble the UTF-8 around it.
  return bytes.toString('latin1').replace(MAYBE_SEQUENCE, (sequence) => {
    const raw = Buffer.from(sequence, 'latin1');
    return isUtf8(raw) ? raw.toString() : String.fromCharCode(...Array.from(raw, (byte) => KEPT_BASE + byte));
  });
}

/** Without a byte-order mark, UTF-16 shows by the zero half of the first character, which is ASCII in any input. */
export function wideEncoding([first, second]: Uint8Array): string | undefined {
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0)) return 'utf-16be';
  return undefined;
}

export const keptBytesAsLatin1 = (text: string): string =>
  text.replace(KEPT_BYTES, (kept) => String.fromCharCode(kept.charCodeAt(0) - KEPT_BASE));

export function encodeKeptBytes(text: string): Buffer {
  const parts = text.split(KEPT_BYTES);
  return Buffer.concat(
    parts.map((part, index) => (index % 2 ? Buffer.of(part.charCodeAt(0) - KEPT_BASE) : Buffer.from(part))),
  );
}

const hasUtf8InLatin1Range = (text: string): boolean => /[\x80-\xff]/.test(text);

/** For a file that is written back. As `decode`, but it keeps the bytes where they could not be told again. */
export function decodeReversibly(content: string | Uint8Array): string {
  const text = decodeKeepingBytes(content);
  return hasUtf8InLatin1Range(text) ? text : keptBytesAsLatin1(text);
}

/** An edit of that text, with the original's line ends and Latin-1. GNU as takes neither UTF-16 nor a mark. */
export function encodeLike(original: string | Uint8Array, edited: string): Buffer {
  const given = charactersOf(original);
  const text = hasUtf8InLatin1Range(given)
    ? edited
    : edited.replace(/[\x80-\xff]/g, (character) => String.fromCharCode(KEPT_BASE + character.charCodeAt(0)));
  return encodeKeptBytes(/^[^\n]*\r\n/.test(given) ? text.replaceAll('\n', '\r\n') : text);
}
