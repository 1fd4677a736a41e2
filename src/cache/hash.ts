import { createHash } from 'node:crypto';

/** In hexadecimal. Text is hashed as UTF-16, since UTF-8 would make all lone surrogates alike. */
export function hashOf(...parts: readonly (string | Uint8Array)[]): string {
  const hash = createHash('sha256');
  for (const part of parts) {
    if (typeof part === 'string') hash.update(`t${part.length}:`).update(part, 'utf16le');
    else hash.update(`b${part.length}:`).update(part);
  }
  return hash.digest('hex');
}
