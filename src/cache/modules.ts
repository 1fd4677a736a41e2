// A module is kept by its own hash, so that it is stored once however many entries name it.
import { hashOf } from './hash';
import type { Store } from './store';

/** By file name. */
export type Modules = ReadonlyMap<string, Buffer>;
export type ModuleHashes = ReadonlyMap<string, string>;

/** These are megabytes long, and most pass from one entry to the next unchanged. */
const kept = new WeakMap<Buffer, string>();

export function keepModules(store: Store, modules: Modules): ModuleHashes {
  const hashes = new Map<string, string>();
  for (const [name, bytes] of modules) {
    if (!kept.has(bytes)) {
      kept.set(bytes, hashOf(bytes));
      store.put('module', kept.get(bytes)!, bytes);
    }
    hashes.set(name, kept.get(bytes)!);
  }
  return hashes;
}

/** Gives nothing if any of them is gone. */
export function recallModules(store: Store, hashes: ModuleHashes): Modules | undefined {
  const modules = new Map<string, Buffer>();
  for (const [name, hash] of hashes) {
    const bytes = store.get<Buffer>('module', hash);
    if (!bytes) return undefined;
    kept.set(bytes, hash);
    modules.set(name, bytes);
  }
  return modules;
}
