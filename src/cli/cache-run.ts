import { cacheFolder } from '../cache/location';
import { byteLimit, removeFiles, storedFiles, type StoredFile } from '../cache/upkeep';
import { formatTable } from '../source/columns';
import { printable } from '../source/diagnostic';
import { reasonOf } from '../source/disk';
import { count, formatNumber } from '../source/wording';
import { STATUS, printFileError } from './status';

const megabytes = (bytes: number): string => `${(bytes / 1e6).toFixed(2)} MB`;
const sizeOf = (files: readonly StoredFile[]): string => megabytes(files.reduce((sum, { bytes }) => sum + bytes, 0));
const totalOf = (files: readonly StoredFile[]): string =>
  `${count(files.length, 'entry', 'entries')}, ${sizeOf(files)}`;

function describe(folder: string, files: readonly StoredFile[]): string {
  const rows = [...new Set(files.map(({ kind }) => kind))].sort().map((kind) => {
    const ofKind = files.filter((file) => file.kind === kind);
    return [kind, formatNumber(ofKind.length), sizeOf(ofKind)];
  });
  const table = rows.length > 0 ? formatTable([['kind', 'entries', 'size'], ...rows]) : '';
  return `${printable(folder)}\n${totalOf(files)} of at most ${megabytes(byteLimit())}\n${table}`;
}

export function runCache(action: 'show' | 'clear'): number {
  const folder = cacheFolder();
  if (folder === undefined) {
    process.stdout.write('there is no cache, since there is no home folder; MACHGEN_CACHE_DIR names one\n');
    return STATUS.success;
  }
  try {
    const files = storedFiles(folder);
    if (action === 'clear') removeFiles(files);
    process.stdout.write(
      action === 'show' ? describe(folder, files) : `removed ${totalOf(files)}, from ${printable(folder)}\n`,
    );
    return STATUS.success;
  } catch (error) {
    return printFileError(folder, `cannot ${action} the cache: ${reasonOf(error)}`);
  }
}
