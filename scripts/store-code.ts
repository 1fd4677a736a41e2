// Writes the store that src/cli/code-cache.ts reads.
import { readFileSync, readdirSync, renameSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import type { Index, STORE_PATH, keyOf, scriptOf } from '../src/cli/code-cache';

/** Taken from dist/, since its keys and its path depend on where it is. */
interface CodeCache {
  readonly STORE_PATH: typeof STORE_PATH;
  readonly keyOf: typeof keyOf;
  readonly scriptOf: typeof scriptOf;
}

const load = createRequire(__filename);

/** Those that `generate` loads. */
const DEPENDENCIES = ['commander', 'moo', 'nearley', 'handlebars/runtime'];

const filesOf = (module: NodeJS.Module, seen: Set<string>): string[] =>
  seen.has(module.filename)
    ? []
    : [(seen.add(module.filename), module.filename), ...module.children.flatMap((child) => filesOf(child, seen))];

export function storeCode(): void {
  const built = load('../dist/cli/code-cache.js') as CodeCache;
  const own = readdirSync('dist', { recursive: true, encoding: 'utf8' }).map((name) => resolve(join('dist', name)));
  const theirs = DEPENDENCIES.flatMap((name) => (load(name), filesOf(load.cache[load.resolve(name)]!, new Set())));
  const files = [...own, ...theirs]
    .filter((path) => path.endsWith('.js'))
    .map((path) => ({ path, text: readFileSync(path) }))
    // The command itself is loaded before the store is open, and its first line is no JavaScript within a function.
    .filter(({ text }) => !text.toString().startsWith('#!'));

  // Otherwise V8 would compile only the top level of each file. It refuses code that was stored under other flags.
  setFlagsFromString('--no-lazy');
  const scripts = files.map(({ path, text }) => built.scriptOf(path, text));
  setFlagsFromString('--lazy');

  const index: Index = {};
  let offset = 0;
  const entries = files.flatMap(({ path, text }, at) => {
    const code = scripts[at].createCachedData();
    index[built.keyOf(path)] = [offset, text.length, code.length];
    offset += text.length + code.length;
    return [text, code];
  });
  const json = Buffer.from(JSON.stringify(index));
  const length = Buffer.alloc(4);
  length.writeUInt32LE(json.length);
  writeFileSync(`${built.STORE_PATH}.tmp`, Buffer.concat([length, json, ...entries]));
  renameSync(`${built.STORE_PATH}.tmp`, built.STORE_PATH);
}
