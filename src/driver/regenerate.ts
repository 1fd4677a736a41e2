// A run whose files have not changed is answered from the cache, without even loading the generator.
import type { Fingerprints, Inputs } from '../cache/inputs';
import { hashesOf, keepModules, recallModules, type ModuleHashes } from '../cache/modules';
import { Store } from '../cache/store';
import { observesBuilding } from '../description/pipeline/model';
import type { Progress } from './analyze';
import type { GenerateOptions, Generation } from './generate';

interface KeptRun extends Omit<Generation, 'modules'> {
  readonly inputs: Fingerprints;
  readonly modules: ModuleHashes;
}

interface RegenerateOptions extends GenerateOptions {
  /** Runs the generator even so, which makes it quick for the runs that follow in this process. */
  readonly warmsUp?: boolean;
  /** Called when the generator is loaded and about to run. */
  readonly onLoaded?: () => void;
}

/** Afterwards `inputs` knows every path that the result depends on. */
export async function regenerate(
  roots: readonly string[],
  options: RegenerateOptions,
  inputs: Inputs,
  onProgress?: (progress: Progress) => void,
): Promise<Generation> {
  const store = options.cacheDir ? new Store(options.cacheDir) : undefined;
  const key = JSON.stringify([
    process.cwd(),
    roots,
    options.includeDirs ?? [],
    options.stateBudget,
    options.explainsSizes,
  ]);
  const kept = options.warmsUp ? undefined : store?.get<KeptRun>('run', key);
  const modules = store && kept && inputs.match(kept.inputs) && recallModules(store, kept.modules, options.outputDir);
  if (modules) return { ...kept, modules };

  const { generateModules } = await import('./generate.js');
  options.onLoaded?.();
  const generation = await generateModules(roots, { ...options, readFile: inputs.readFile }, onProgress);
  if (store && !observesBuilding(generation.options)) {
    const run: KeptRun = {
      ...generation,
      inputs: inputs.fingerprints(),
      modules: hashesOf(keepModules(store, generation.modules)),
    };
    store.put('run', key, run);
    store.trim();
  }
  return generation;
}
