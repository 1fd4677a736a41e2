// Files as a git revision has them.
import { spawnSync } from 'node:child_process';
import { isAbsolute, relative, resolve, sep } from 'node:path';
import { readFromDisk, reasonOf } from '../source/disk';
import type { ReadFile } from '../source/file';
import { quote } from '../source/wording';
import { UsageError } from '../target/usage-error';

interface Revision {
  /** Where the file or folder would be in the work tree. */
  readonly path: string;
  readonly kind: 'file' | 'folder';
  /** Reads a path inside the repository from the revision, and any other from the disk. */
  readonly readFile: ReadFile;
  /** How git would spell a path that `readFile` was given. */
  nameOf(path: string): string;
}

/** A colon within braces, as in `main@{10:30}`, belongs to the revision. */
const REVISION_AND_PATH = /^((?:[^:{]|\{[^}]*\})*):(.*)$/s;

export const namesRevision = (spec: string): boolean => REVISION_AND_PATH.test(spec);

function git(spec: string, words: readonly string[], input?: string): { output?: Buffer; complaint: string } {
  const { error, status, stdout, stderr } = spawnSync('git', words, { input, maxBuffer: Infinity });
  if (error) throw new UsageError(`there is no file ${quote(spec)}, and git cannot be run: ${reasonOf(error)}`);
  const complaint = stderr
    .toString()
    .split('\n')[0]
    .replace(/^\w+: /, '');
  return status === 0 ? { output: stdout, complaint } : { complaint };
}

/** What comes before the colon in the names of its objects. For the index, that is nothing. */
function treeOf(spec: string, revision: string): string {
  if (revision === '') return '';
  const { output } = revision.startsWith('-')
    ? { output: undefined }
    : git(spec, ['rev-parse', '--verify', '--quiet', `${revision}^{tree}`]);
  if (output) return output.toString().trim();
  throw new UsageError(`there is no file ${quote(spec)}, and git knows no revision ${quote(revision)}`);
}

/** As for git, the path starts at the top of the repository, unless it starts with `./` or `../`. */
export function openRevision(spec: string): Revision {
  const [, revision, written] = REVISION_AND_PATH.exec(spec)!;
  const { output: up, complaint } = git(spec, ['rev-parse', '--show-cdup']);
  if (!up) throw new UsageError(`there is no file ${quote(spec)}, and git cannot look for a revision: ${complaint}`);
  const top = resolve(up.toString().trim());
  const tree = treeOf(spec, revision);

  function inside(path: string): string | undefined {
    const parts = relative(top, resolve(path)).split(sep);
    return parts[0] === '..' || isAbsolute(parts.join(sep)) ? undefined : parts.join('/');
  }
  function find(name: string): Buffer | 'folder' | undefined {
    if (/[\n\0]/.test(name)) return undefined;
    const { output, complaint } = git(spec, ['cat-file', '--batch', '--follow-symlinks'], `${tree}:${name}\n`);
    if (!output) throw new UsageError(`git cannot read ${quote(name)}: ${complaint}`);
    const start = output.indexOf('\n') + 1;
    const [, type, size] = /^[\da-f]+ (blob|tree) (\d+)\n$/.exec(output.toString('utf8', 0, start)) ?? [];
    return type === 'blob' ? output.subarray(start, start + Number(size)) : type === 'tree' ? 'folder' : undefined;
  }

  const path = relative('.', /^\.\.?(?:\/|$)/.test(written) ? resolve(written) : resolve(top, written)) || '.';
  const name = inside(path);
  const found = name === undefined ? undefined : find(name);
  if (!found) {
    const nearby = inside(written);
    const hint =
      nearby !== undefined && find(nearby) ? `; for the one in this folder, write ${revision}:./${written}` : '';
    throw new UsageError(`${revision ? `revision ${quote(revision)}` : "git's index"} has no ${quote(written)}${hint}`);
  }
  return {
    path,
    kind: found === 'folder' ? 'folder' : 'file',
    readFile(other) {
      const within = inside(other);
      const content = within === undefined ? readFromDisk(other) : find(within);
      return content === 'folder' ? undefined : content;
    },
    nameOf: (other) => (inside(other) === undefined ? other : `${revision}:${inside(other)}`),
  };
}
