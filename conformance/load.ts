// Loads generated TypeScript modules without type checking, and refuses any import from outside their folder.
import { readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { transform } from 'sucrase';

function evaluate(sourceText: string, readSibling: (name: string) => string): object {
  const loaded = new Map<string, object>();

  function run(text: string, exports: object): object {
    const { code } = transform(text, { transforms: ['typescript', 'imports'], disableESTransforms: true });
    new Function('exports', 'require', code)(exports, importSibling);
    return exports;
  }

  function importSibling(specifier: string): object {
    if (!specifier.startsWith('./')) throw new Error(`a generated module imports ${specifier}, but must stand alone`);
    const name = specifier.slice(2).replace(/(\.[jt]s)?$/, '.ts');
    const known = loaded.get(name);
    if (known) return known;
    const exports = {};
    loaded.set(name, exports);
    return run(readSibling(name), exports);
  }

  return run(sourceText, {});
}

/** Loads a module from its text. `siblings` holds, by file name, the modules that it may import. */
export function loadModule<Module>(sourceText: string, siblings: ReadonlyMap<string, string> = new Map()): Module {
  return evaluate(sourceText, (name) => {
    const text = siblings.get(name);
    if (text === undefined) throw new Error(`a generated module imports ${name}, which was not supplied`);
    return text;
  }) as Module;
}

/** Loads a module from a generated folder. */
export function loadGenerated<Module>(path: string): Module {
  const read = (name: string) => readFileSync(join(dirname(path), name), 'utf8');
  return evaluate(read(basename(path)), read) as Module;
}
