// Shows another program the disk with some files changed, and leaves the files themselves alone.
import { mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { listFolder } from './disk';
import { withTidying } from './tidying';

/**
 * While `work` runs, `root + path` is the file at each absolute `path`, or what `changed` has for it. The folders around
 * those files, and `folders`, are made anew, so that `..` stays inside; all else in them is a link.
 */
export function withOverlay<Result>(
  changed: ReadonlyMap<string, Uint8Array>,
  folders: readonly string[],
  work: (root: string) => Result,
): Result {
  const made = new Set<string>();
  for (const innermost of [...folders, ...Array.from(changed.keys(), (path) => dirname(path))])
    for (let folder = innermost; !made.has(folder); folder = dirname(folder)) made.add(folder);
  const root = realpathSync(mkdtempSync(join(tmpdir(), 'machgen-')));
  const fillAndWork = (): Result => {
    for (const folder of made) {
      mkdirSync(root + folder, { recursive: true });
      const paths = (listFolder(folder) ?? []).map((name) => join(folder, name));
      for (const path of paths) if (!made.has(path) && !changed.has(path)) symlinkSync(path, root + path);
    }
    for (const [path, bytes] of changed) writeFileSync(root + path, bytes, { flag: 'wx' });
    return work(root);
  };
  return withTidying(fillAndWork, () => rmSync(root, { recursive: true, force: true }));
}
