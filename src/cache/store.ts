// A folder of entries, one file each. It takes no locks: an entry appears whole by a rename, and is checked when read.
// The cache only saves time, so whatever goes wrong with it counts as a miss.
import {
  existsSync,
  lstatSync,
  mkdirSync,
  readFileSync,
  renameSync,
  rmSync,
  lutimesSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { draftOf } from '../emit/drafts';
import { ifPossible } from '../source/disk';
import { withTidying } from '../source/tidying';
import { buildIdentity } from './build';
import { decodeEntry, encodeEntry } from './format';
import { hashOf } from './hash';
import { byteLimit, entryName, trim } from './upkeep';

type Kind = 'run' | 'file' | 'patterns' | 'automaton' | 'module';

/** Node's own recursive form never returns where a folder that exists says of new ones that they do not. */
function makeFolder(path: string): void {
  if (existsSync(path) || dirname(path) === path) return;
  makeFolder(dirname(path));
  ifPossible(() => mkdirSync(path, { mode: 0o700 }));
}

function markUsed(path: string): void {
  const now = Date.now() / 1000;
  ifPossible(() => lutimesSync(path, now, now));
}

export class Store {
  private hasGrown = false;

  constructor(private readonly folder: string) {}

  /** `key` must say all that the value depends on, but for machgen's own code. */
  get<Value>(kind: Kind, key: string): Value | undefined {
    return ifPossible(() => {
      const name = this.nameOf(kind, key);
      const path = join(this.folder, name);
      const stats = lstatSync(path, { throwIfNoEntry: false });
      if (!stats?.isFile() || stats.size > byteLimit()) return undefined;
      const value = decodeEntry(name, readFileSync(path)) as Value | undefined;
      if (value !== undefined) markUsed(path);
      return value;
    });
  }

  /** Counts as a use of the entry. */
  touch(kind: Kind, key: string): void {
    ifPossible(() => markUsed(join(this.folder, this.nameOf(kind, key))));
  }

  put(kind: Kind, key: string, value: unknown): void {
    ifPossible(() => {
      const name = this.nameOf(kind, key);
      const path = join(this.folder, name);
      const bytes = encodeEntry(name, value);
      this.hasGrown = true;
      if (bytes.length > byteLimit()) return;
      makeFolder(this.folder);
      const write = (): void => {
        writeFileSync(draftOf(path), bytes, { flag: 'wx' });
        renameSync(draftOf(path), path);
      };
      withTidying(write, () => rmSync(draftOf(path), { force: true }));
    });
  }

  /** To be called after a batch of `put`s. */
  trim(): void {
    if (this.hasGrown) ifPossible(() => trim(this.folder));
    this.hasGrown = false;
  }

  private nameOf(kind: Kind, key: string): string {
    return entryName(kind, hashOf(buildIdentity(), key));
  }
}
