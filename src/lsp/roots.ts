// Which files make up a description, and which description a file belongs to.
import { basename, dirname, isAbsolute, join } from 'node:path';
import { LIMITS } from '../description/limits';
import type { Document } from './document';
import { entriesOf, type Files } from './files';

export interface Sources {
  /** Read in order, as one description. */
  readonly roots: readonly string[];
  readonly includeDirs: readonly string[];
}

/** How many folders above a file's own are searched. */
const LEVELS = 2;
/** Bounds the search where a file lies in a home folder or the like. */
const MOST_FOLDERS = 200;
const MOST_FILES = 2000;

/** In the order in which the reader looks. */
const includeFolders = (root: string, includer: string, includeDirs: readonly string[]): string[] => [
  ...new Set([...includeDirs, dirname(root), dirname(includer)]),
];

export const findInclude = (files: Files, name: string, folders: readonly string[]): string | undefined =>
  (isAbsolute(name) ? [name] : folders.map((folder) => join(folder, name))).find((path) => files.get(path));

/** Every file of the description, with the folders in which its includes are looked for. */
export function membersOf(files: Files, { roots, includeDirs }: Sources): Map<Document, readonly string[]> {
  const members = new Map<Document, readonly string[]>();
  const visit = (path: string | undefined, root: string, depth: number): void => {
    const document = path === undefined ? undefined : files.get(path);
    if (!document || members.has(document) || depth > LIMITS.includeDepth) return;
    const folders = includeFolders(root, path!, includeDirs);
    members.set(document, folders);
    for (const name of document.includes) visit(findInclude(files, name, folders), root, depth + 1);
  };
  for (const root of roots) visit(root, root, 0);
  return members;
}

/** GCC's ports have their root at `PORT/PORT.md`. */
export const isNamedAsRoot = (path: string): boolean => basename(path, '.md') === basename(dirname(path));

/** The files that are read, in order, as the description of this one. */
export function findRoots(files: Files, path: string, includeDirs: readonly string[]): string[] {
  const root = outermostIncluder(files, path, includeDirs);
  const port = join(dirname(root), `${basename(dirname(root))}.md`);
  const main = files.get(port);
  // With no includes and no attributes of its own, a file is taken for a part of the port in whose folder it lies.
  const isPart = (other: string): boolean => {
    const document = other === port ? undefined : files.get(other);
    return (
      !!document && !document.isForeign && document.includes.length === 0 && !/^\(define_attr\s/m.test(document.text)
    );
  };
  if (!main || main.isForeign || (root !== port && !isPart(root))) return [root];
  // A port without includes has its makefile list its files.
  if (main.includes.length === 0) return [port, ...descriptionsIn(files, [dirname(port)]).filter(isPart)];
  return root === port ? [port] : [port, root];
}

/** The file itself, if nothing nearby includes it. */
function outermostIncluder(files: Files, path: string, includeDirs: readonly string[]): string {
  const passed = new Set<string>();
  let root = path;
  for (let next: string | undefined = path; next !== undefined && !passed.has(next);) {
    passed.add((root = next));
    next = isAbsolute(root) ? findIncluder(files, root, includeDirs) : undefined;
  }
  return root;
}

function findIncluder(files: Files, path: string, includeDirs: readonly string[]): string | undefined {
  const document = files.get(path);
  if (!document) return undefined;
  for (const candidates of neighbours(files, path, isNamedAsRoot(path) && document.includes.length > 0)) {
    const includers = candidates.flatMap((root) => {
      const candidate = files.get(root);
      if (!candidate || candidate === document || candidate.includes.length === 0 || candidate.isForeign) return [];
      const members = membersOf(files, { roots: [root], includeDirs });
      return members.has(document) ? { root, rank: isNamedAsRoot(root) ? Number.MAX_SAFE_INTEGER : members.size } : [];
    });
    if (includers.length > 0) return includers.reduce((best, other) => (other.rank > best.rank ? other : best)).root;
  }
  return undefined;
}

/** The `.md` files of the file's own folder, then of those above it, and then of those beside and below it. */
function* neighbours(files: Files, path: string, staysInFolder: boolean): Generator<string[]> {
  const home = dirname(path);
  yield descriptionsIn(files, [home]);
  if (staysInFolder) return;
  for (let level = 0, folder = dirname(home); level < LEVELS; level++, folder = dirname(folder))
    yield descriptionsIn(files, [folder]);
  for (const parent of [dirname(home), home]) {
    const folders = entriesOf(parent).flatMap((entry) => (entry.isDirectory() ? join(parent, entry.name) : []));
    yield descriptionsIn(files, folders.filter((folder) => folder !== home).slice(0, MOST_FOLDERS));
  }
}

function descriptionsIn(files: Files, folders: readonly string[]): string[] {
  const saved = folders.flatMap((folder) => entriesOf(folder).map(({ name }) => join(folder, name)));
  const unsaved = [...files.open.keys()].filter((open) => folders.includes(dirname(open)));
  return [...new Set([...unsaved, ...saved])]
    .filter((path) => path.endsWith('.md'))
    .sort()
    .slice(0, MOST_FILES);
}
