// What lies around a description on disk, as far as the checks ask.
import { dirname, join } from 'node:path';
import type { Surroundings } from '../check/subject';
import { decode } from '../source/decode';
import { listFolder, readFromDisk, type ReadFile } from '../source/disk';
import type { Options } from './analyze';

const PORT_FILE = /\.(?:cc|c|h|def|opt)$/;

/** `paths` are the files of the description. The port's other files are read only if a check asks for them. */
export function surroundingsOf(paths: readonly string[], { readFile = readFromDisk }: Options): Surroundings {
  return {
    *portTexts(): Iterable<string> {
      for (const folder of new Set(paths.map(dirname))) {
        for (const name of listFolder(folder) ?? [])
          if (PORT_FILE.test(name)) yield textOf(join(folder, name), readFile);
      }
    },
  };
}

/** A file that cannot be read is no fault of the description. */
function textOf(path: string, readFile: ReadFile): string {
  try {
    return decode(readFile(path) ?? '');
  } catch {
    return '';
  }
}
