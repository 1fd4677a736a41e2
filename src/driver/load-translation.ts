// TypeScript as CommonJS. Translating the built-in targets would be half of a short command's time, so the build does it.
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { hashOf } from '../cache/hash';
import { decode } from '../source/decode';
import { readFromDisk } from '../source/disk';

/** Where the build leaves a translation. The name comes from the text, so none can be stale. */
export const translationPath = (text: string): string =>
  join(__dirname, '..', '..', 'dist', 'translations', hashOf(text));

export function translationOf(text: string): string {
  const built = readFromDisk(translationPath(text));
  if (built !== undefined) return decode(built);
  // Only this needs sucrase, which is slow to load.
  const { transform } = createRequire(__filename)('sucrase') as typeof import('sucrase');
  return transform(text, { transforms: ['typescript', 'imports'], disableESTransforms: true }).code;
}
