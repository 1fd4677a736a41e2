// Where the text for a path belongs. Only a regular file may be replaced by a rename, never a link or a device.
import { fstatSync, lstatSync, readlinkSync, realpathSync, statSync, type Stats } from 'node:fs';
import { dirname, isAbsolute, sep } from 'node:path';

type Destination = { readonly file: string } | { readonly stream: string | number };

const STANDARD_OUTPUTS = [1, 2];

const isLink = (path: string): boolean => lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink() ?? false;

function isOpenAs(descriptor: number, { dev, ino }: Stats): boolean {
  const open = fstatSync(descriptor);
  return open.dev === dev && open.ino === ino;
}

/** The last file of a chain of links need not exist. */
function endOfLinks(path: string): string {
  if (!isLink(path)) return path;
  const target = readlinkSync(path);
  return endOfLinks(isAbsolute(target) ? target : realpathSync(dirname(path)) + sep + target);
}

export function destinationOf(path: string): Destination {
  // This throws for links in a circle.
  const stats = statSync(path, { throwIfNoEntry: false });
  if (stats && !stats.isFile() && !stats.isDirectory()) return { stream: path };
  // As /dev/stdout is under `>>`, where what the file holds must stay.
  const descriptor = stats && isLink(path) ? STANDARD_OUTPUTS.find((one) => isOpenAs(one, stats)) : undefined;
  return descriptor === undefined ? { file: endOfLinks(path) } : { stream: descriptor };
}
