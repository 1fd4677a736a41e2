import { createHash } from 'node:crypto';
import { closeSync, openSync, readSync, statSync } from 'node:fs';

/** In hexadecimal. Text is hashed as UTF-16, since UTF-8 would make all lone surrogates alike. */
export function hashOf(...parts: readonly (string | Uint8Array)[]): string {
  const hash = createHash('sha256');
  for (const part of parts) {
    if (typeof part === 'string') hash.update(`t${part.length}:`).update(part, 'utf16le');
    else hash.update(`b${part.length}:`).update(part);
  }
  return hash.digest('hex');
}

/** Reading in pieces is several times as quick as making room for a whole module. */
const piece = Buffer.allocUnsafeSlow(1 << 17);

/** As `hashOf` its bytes. Gives nothing for what is no plain file or cannot be read. */
export function hashOfFile(path: string): string | undefined {
  let file: number | undefined;
  try {
    const stats = statSync(path);
    if (!stats.isFile()) return undefined;
    file = openSync(path, 'r');
    const hash = createHash('sha256').update(`b${stats.size}:`);
    for (let length; (length = readSync(file, piece)) > 0;) hash.update(piece.subarray(0, length));
    return hash.digest('hex');
  } catch {
    return undefined;
  } finally {
    if (file !== undefined) closeSync(file);
  }
}
