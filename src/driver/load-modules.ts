// Runs TypeScript from disk: the modules of a generated folder, and a user's hooks.
import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';
import { compileFunction } from 'node:vm';
import { FORMAT_VERSION } from '../emit/render';
import { isSigned } from '../emit/signature';
import { decode } from '../source/decode';
import { noteRead, readFromDisk, reasonOf } from '../source/disk';
import type { ReadFile } from '../source/file';
import { quote } from '../source/wording';
import type { Modules } from '../target/modules';
import type { Hooks } from '../target/options';
import { UsageError } from '../target/usage-error';
import { translationOf } from './load-translation';

type Exports = Record<string, unknown>;

function readText(path: string, readFile: ReadFile): string | undefined {
  try {
    const content = readFile(path);
    return content === undefined ? undefined : decode(content);
  } catch (error) {
    throw new UsageError(`cannot read ${path}: ${reasonOf(error)}`);
  }
}

function run(path: string, text: string): Exports {
  const module = { exports: {} };
  const require = createRequire(resolve(path));
  try {
    compileFunction(translationOf(text), ['exports', 'module', 'require'], { filename: path }).call(
      undefined,
      module.exports,
      module,
      require,
    );
  } catch (cause) {
    const reason = String((cause as Error | undefined)?.message ?? cause).split('\n')[0];
    throw new UsageError(`cannot load ${path}: ${reason}`, { cause });
  }
  // What a hooks file imports is an input too.
  Object.keys(require.cache).forEach(noteRead);
  return module.exports;
}

export function loadGenerated(folder: string, readFile: ReadFile = readFromDisk): Modules {
  const load = (name: string): Exports => {
    const path = join(folder, name);
    const text = readText(path, readFile);
    if (text === undefined || !isSigned(text)) {
      const fault = text === undefined ? `it has no ${name}` : `machgen did not write its ${name}`;
      throw new UsageError(
        `${folder} is not a generated folder: ${fault}; name a description, or write the folder with 'machgen generate'`,
      );
    }
    const exports = run(path, text);
    if (exports.formatVersion === FORMAT_VERSION || exports.formatVersion === 1) return exports;
    throw new UsageError(`${path} is from another version of machgen; write it again with 'machgen generate'`);
  };
  return {
    insns: load('insns.ts').insns,
    automata: load('automata.ts'),
    attributes: load('attributes.ts'),
    recog: load('recog.ts'),
    units: load('units.ts'),
  } as unknown as Modules;
}

/** Runs a JavaScript or TypeScript file that exports any of `functions`, `guards` and `backend`. */
export function loadHooks(path: string): Hooks {
  const text = readText(path, readFromDisk);
  if (text === undefined) throw new UsageError(`cannot read ${path}: no such file`);
  const exports = run(path, text) as Exports | null;
  const { functions, guards, backend } = (exports?.default ?? exports ?? {}) as Exports;
  if (functions === undefined && guards === undefined && backend === undefined)
    throw new UsageError(`${path} exports neither 'functions' nor 'guards' nor 'backend'`);
  for (const [kind, hooks = {}] of Object.entries({ functions, guards })) {
    if (typeof hooks !== 'object' || hooks === null)
      throw new UsageError(`${path}: ${quote(kind)} must be an object of functions by name`);
    const odd = Object.entries(hooks).find(([, hook]) => typeof hook !== 'function');
    if (odd) throw new UsageError(`${path}: ${quote(odd[0])} in ${quote(kind)} is not a function`);
  }
  return {
    ...(functions ? { functions } : {}),
    ...(guards ? { guards } : {}),
    ...(backend ? { backend } : {}),
  } as Hooks;
}
