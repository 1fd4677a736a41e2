// The library. Everything exported here is a promise to its users, so add to it with care.
import type { Options } from './driver/analyze';
import { checkFiles } from './driver/check';
import { generateFiles, type Generated } from './driver/generate';
import type { Diagnostic } from './source/diagnostic';

export { formatDiagnostic, type Diagnostic, type Message } from './source/diagnostic';
export type { Generated, Options };

/** Reads the files in order as one description and gives the text of its modules. Writes nothing. */
export async function generate(paths: readonly string[], options: Options = {}): Promise<Generated> {
  const { files, diagnostics } = await generateFiles(paths, options);
  return { files, diagnostics };
}

/** Reads the files in order as one description and gives all its errors and warnings. */
export function check(paths: readonly string[], options: Options = {}): Promise<Diagnostic[]> {
  return checkFiles(paths, options);
}
