// Folders are watched, not files, so that it does not matter how an editor saves. An event is only a reason to look:
// what counts is whether any content differs from what the last run read.
import { realpathSync, statSync, watch, type FSWatcher } from 'node:fs';
import { basename, dirname } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Inputs, type Fingerprints } from '../cache/inputs';
import { ifPossible } from '../source/disk';

/** A save is over when the files have stood still for this long. */
const QUIET_MILLISECONDS = 20;
/** A file that has just gone or become empty is most likely in the middle of a save. */
const GAP_MILLISECONDS = 300;
/** For what gives no event: a folder that is new or replaced, a link that is turned, a disk on the network. */
const POLL_MILLISECONDS = 250;

/** Empty for a file that has nothing to read. */
function stampOf(path: string): string {
  const stats = ifPossible(() => statSync(path, { throwIfNoEntry: false }));
  return stats?.size ? `${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}` : '';
}

const withTargetOfLink = (path: string): string[] => [path, ifPossible(() => realpathSync.native(path)) ?? path];

function watchFolders(paths: readonly string[], onEvent: () => void): FSWatcher[] {
  const places = paths.flatMap(withTargetOfLink);
  const names = new Set(places.map((path) => basename(path)));
  return [...new Set(places.map(dirname))].flatMap((folder) => {
    try {
      return watch(folder, (_, name) => (name === null || names.has(name)) && onEvent()).on('error', onEvent);
    } catch {
      // The folder is missing, or the system has no watches left. Polling still sees it.
      return [];
    }
  });
}

/** Resolves once some file is no longer as `read` says, and the saving has ended. */
export async function waitForChange(read: Fingerprints): Promise<void> {
  const paths = [...read.keys()];
  const stamps = (): string[] => paths.map(stampOf);
  let hasEvent = false;
  let wake = (): void => {};
  const watchers = watchFolders(paths, () => ((hasEvent = true), wake()));

  async function settle(before: readonly string[]): Promise<string[]> {
    const deadline = performance.now() + GAP_MILLISECONDS;
    for (let last = stamps(); ;) {
      await sleep(QUIET_MILLISECONDS);
      const now = stamps();
      const hasGap = now.some((stamp, index) => stamp === '' && before[index] !== '');
      if (String(now) === String(last) && (!hasGap || performance.now() > deadline)) return now;
      last = now;
    }
  }

  // The first look is not waited for, since a file may have been saved during the run.
  for (let seen = stamps(); ;) {
    hasEvent = false;
    seen = await settle(seen);
    if (!new Inputs().match(read)) break;
    while (!hasEvent && String(stamps()) === String(seen))
      await Promise.race([sleep(POLL_MILLISECONDS), new Promise<void>((resolve) => (wake = resolve))]);
  }
  for (const watcher of watchers) watcher.close();
}
