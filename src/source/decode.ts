import { isUtf8 } from 'node:buffer';

/** Turns a file's content into text with `\n` line ends, whichever editor saved it. */
export function decode(content: string | Uint8Array): string {
  const text =
    typeof content === 'string'
      ? content
      : decodeBytes(Buffer.from(content.buffer, content.byteOffset, content.length));
  // DOS editors end a file with Ctrl-Z.
  const body = text.endsWith('\x1a') ? text.slice(0, -1) : text;
  const unmarked = body.replace(/^\ufeff+/, '');
  if (!unmarked.includes('\r')) return unmarked;
  return unmarked.replace(/\r+\n?/g, (ends) => (ends.endsWith('\n') ? '\n' : '\n'.repeat(ends.length)));
}

function decodeBytes(bytes: Buffer): string {
  const wide = wideEncoding(bytes);
  if (wide) return new TextDecoder(wide).decode(bytes);
  if (isUtf8(bytes)) return bytes.toString('utf8');
  // Line by line, so that one Latin-1 comment does not garble the UTF-8 around it.
  return bytes.toString('latin1').replace(/[^\n]+/g, (line) => {
    const raw = Buffer.from(line, 'latin1');
    return isUtf8(raw) ? raw.toString('utf8') : line;
  });
}

/** Without a byte-order mark, UTF-16 shows by the zero half of the first character, which is ASCII in any input. */
function wideEncoding([first, second]: Buffer): string | undefined {
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0)) return 'utf-16be';
  return undefined;
}
