// What lies around a description on disk, as far as the checks ask.
import { basename, dirname, join, resolve } from 'node:path';
import type { Surroundings } from '../check/subject';
import { decode } from '../source/decode';
import { listFolder, readFromDisk } from '../source/disk';
import type { ReadFile } from '../source/file';
import type { Options } from './analyze';

const PORT_FILE = /\.(?:cc|cpp|c|h|def|opt|inc)$|^hooks\.[cm]?[jt]s$/;

/** `paths` are the files of the description. The port's other files are read only if a check asks for them. */
export function surroundingsOf(paths: readonly string[], options: Options): Surroundings {
  const { readFile = readFromDisk, includeDirs = [] } = options;
  // GCC's common.md lies among the whole compiler's sources, which are no part of the port.
  const folders = new Set(paths.filter((path) => basename(path) !== 'common.md').map(dirname));
  const own = new Set(paths.map((path) => resolve(path)));
  function* textsOf(pattern: RegExp): Generator<string> {
    for (const folder of folders) {
      for (const name of listFolder(folder) ?? []) {
        if (pattern.test(name) && !own.has(resolve(folder, name))) yield textOf(join(folder, name), readFile);
      }
    }
  }
  return {
    portTexts: () => textsOf(PORT_FILE),
    otherDescriptions: () => textsOf(/\.md$/),
    // What stands in for the file system cannot be asked about folders.
    missingFolders: options.readFile ? [] : includeDirs.filter((folder) => !listFolder(folder || '.')),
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
