// A module is kept by its own hash, so that it is stored once however many entries name it.
import { join } from 'node:path';
import { hashOf, hashOfFile } from './hash';
import type { Store } from './store';

/** One that is just made has only bytes. One that the output folder already holds has only its hash. */
export interface Module {
  readonly bytes?: Buffer;
  readonly hash?: string;
}

/** By file name. */
export type Modules = ReadonlyMap<string, Module>;
export type ModuleHashes = ReadonlyMap<string, string>;

export const moduleOf = (text: string | Buffer): Module => ({
  bytes: typeof text === 'string' ? Buffer.from(text) : text,
});

/** Gives them back with their hashes, which marks them as kept. */
export function keepModules(store: Store, modules: Modules): Modules {
  function keep(bytes: Buffer): Module {
    const hash = hashOf(bytes);
    store.put('module', hash, bytes);
    return { bytes, hash };
  }
  return new Map([...modules].map(([name, module]) => [name, module.hash ? module : keep(module.bytes!)]));
}

export const hashesOf = (kept: Modules): ModuleHashes => new Map([...kept].map(([name, { hash }]) => [name, hash!]));

/** Loads only those that `outputDir` does not hold, since they are megabytes long. Gives nothing if one is gone. */
export function recallModules(store: Store, hashes: ModuleHashes, outputDir?: string): Modules | undefined {
  const modules = new Map<string, Module>();
  for (const [name, hash] of hashes) {
    if (outputDir !== undefined && hashOfFile(join(outputDir, name)) === hash) {
      store.touch('module', hash);
      modules.set(name, { hash });
      continue;
    }
    const bytes = store.get<Buffer>('module', hash);
    if (!bytes) return undefined;
    modules.set(name, { bytes, hash });
  }
  return modules;
}
