// A preprocessor cannot read a header in UTF-16. It is run again in a view of the disk that has the header in UTF-8.
import { isAbsolute, resolve } from 'node:path';
import { quotedPath, readLineMarker } from '../c/read/directives';
import { decode, wideEncoding } from '../source/decode';
import { readRegularFile, reasonOf } from '../source/disk';
import { SourceFile } from '../source/file';
import { withOverlay } from '../source/overlay';
import { Fault } from '../source/reporter';

export interface Preprocessed {
  readonly output: string;
  readonly messages: string;
}

/** The headers, but for the system's, that are in UTF-16. Each has its name in the output, and its bytes. */
function wideHeadersIn({ output }: Preprocessed, folder: string): [marked: string, content: Uint8Array][] {
  const entered = Array.from(output.matchAll(/^# 1 ".*" 1$/gm), ([marker]) => readLineMarker(marker)?.path ?? '');
  return [...new Set(entered)].flatMap((marked) => {
    const content = readRegularFile(resolve(folder, marked));
    return content && wideEncoding(content) ? [[marked, content]] : [];
  });
}

/** `run` puts its argument before every absolute path. It runs once more for each level of such headers. */
export function readingWideHeaders<Result extends Preprocessed>(
  folder: string,
  includeDirs: readonly string[],
  run: (root: string) => Result,
): Result {
  const narrowed = new Map<string, Buffer>();
  const folders = [folder, ...includeDirs].map((path) => resolve(path));
  for (let root = '', result = run(root); ;) {
    const { output, messages } = result;
    const escapedRoot = quotedPath(root).slice(1, -1);
    const shown =
      root === ''
        ? result
        : { ...result, output: output.replaceAll(escapedRoot, ''), messages: messages.replaceAll(root, '') };
    const sizeBefore = narrowed.size;
    const headers = wideHeadersIn(shown, folder);
    for (const [marked, content] of headers) narrowed.set(resolve(folder, marked), Buffer.from(decode(content)));
    const refusal = (marked: string, reason: string): Fault =>
      new Fault(new SourceFile(marked, '').span(0, 0), `this header is in UTF-16, and ${reason}; save it as UTF-8`);
    if (narrowed.size === sizeBefore) {
      const direct = headers.find(([marked]) => isAbsolute(marked) && output.includes(`# 1 ${quotedPath(marked)} 1`));
      if (direct) throw refusal(direct[0], 'the preprocessor reaches it by an absolute path');
      return shown;
    }
    try {
      [root, result] = withOverlay(narrowed, folders, (made) => [made, run(made)] as const);
    } catch (error) {
      throw refusal(headers[0][0], `no copy can be made for the preprocessor: ${reasonOf(error)}`);
    }
  }
}
