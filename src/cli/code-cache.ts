// Spares each start the compiling of our code: the build stores V8's bytecode for every file, with the file's text.
// A file that is not in the store, or differs from it, is loaded in the usual way, so nothing can be stale.
import { existsSync, openSync, readFileSync, readSync } from 'node:fs';
import Module from 'node:module';
import { join, sep } from 'node:path';
import { Script } from 'node:vm';

const DIST = join(__dirname, '..');

/** Bytecode is good only for the V8 that made it. */
export const STORE_PATH = join(DIST, `.code-1-${process.arch}-${process.versions.v8}`);

/** The store is the length of its index in four bytes, the index as JSON, and then each file's text and bytecode. */
export type Index = Record<string, readonly [offset: number, textBytes: number, codeBytes: number] | undefined>;

/** The same wherever the package and its dependencies are installed. */
export const keyOf = (path: string): string =>
  path.startsWith(DIST + sep) ? path.slice(DIST.length) : path.split(`${sep}node_modules${sep}`).at(-1)!;

export const scriptOf = (path: string, text: Buffer, cachedData?: Buffer): Script =>
  new Script(`(function (exports, require, module, __filename, __dirname) {\n${text.toString()}\n})`, {
    filename: path,
    lineOffset: -1,
    cachedData,
  });

function openStore(): Find | undefined {
  try {
    const store = openSync(STORE_PATH, 'r');
    const read = (position: number, length: number): Buffer => {
      const bytes = Buffer.allocUnsafeSlow(length);
      return bytes.subarray(0, readSync(store, bytes, 0, length, position));
    };
    const indexBytes = read(0, 4).readUInt32LE();
    const index = JSON.parse(read(4, indexBytes).toString()) as Index;
    return (path) => {
      const entry = index[keyOf(path)];
      if (!entry) return undefined;
      const stored = read(4 + indexBytes + entry[0], entry[1] + entry[2]);
      const text = existsSync(path) ? readFileSync(path) : undefined;
      return text?.equals(stored.subarray(0, entry[1])) ? scriptOf(path, text, stored.subarray(entry[1])) : undefined;
    };
  } catch {
    return undefined;
  }
}

type Find = (path: string) => Script | undefined;

const usualRequire = Module.createRequire(__filename);
const { cache: modules, extensions, main } = usualRequire;

/** The file that a relative `require` nearly always means. `path.join` would cost more than running most files does. */
function likelyFile(folder: string, id: string): string {
  let [end, from] = [folder.length, id.startsWith('./') ? 2 : 0];
  for (; id.startsWith('../', from); from += 3) end = folder.lastIndexOf(sep, end - 1);
  return `${folder.slice(0, end)}${sep}${id.slice(from).replaceAll('/', sep)}${id.endsWith('.js') ? '' : '.js'}`;
}

/** Stored files find each other without Node's search, but are listed with its modules, so none is run twice. */
function run(script: Script, module: NodeJS.Module, path: string, find: Find): void {
  const folder = path.slice(0, path.lastIndexOf(sep));
  function require(id: string): unknown {
    const isRelative = id[0] === '.';
    if (isRelative) {
      const file = likelyFile(folder, id);
      const known = modules[file] ?? loadStored(file, find);
      if (known) return known.exports;
    }
    const isSameFromHere = id.startsWith('node:') || (!isRelative && path.startsWith(DIST + sep));
    return (isSameFromHere ? usualRequire : Module.createRequire(path))(id);
  }
  const body = script.runInThisContext() as (...args: unknown[]) => void;
  const exports = module.exports as unknown;
  body.call(exports, exports, Object.assign(require, { main, cache: modules, extensions }), module, path, folder);
}

function loadStored(path: string, find: Find): NodeJS.Module | undefined {
  const script = find(path);
  if (!script) return undefined;
  const module = (modules[path] = new Module(path));
  module.filename = path;
  try {
    run(script, module, path, find);
  } catch (error) {
    Reflect.deleteProperty(modules, path);
    throw error;
  }
  module.loaded = true;
  return module;
}

/** For the command's process only: it changes how all later files are loaded. */
export function useCodeCache(): void {
  const find = openStore();
  if (!find) return;
  const usual = extensions['.js'];
  extensions['.js'] = (module, path): void => {
    const script = find(path);
    if (script) run(script, module, path, find);
    else usual(module, path);
  };
}
