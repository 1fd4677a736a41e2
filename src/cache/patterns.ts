// What the forms outside the pipeline come to. Their trees would take longer to load than their modules do.
import { AttributeChecker } from '../description/attribute-checks';
import type { Attribute } from '../description/attributes';
import type { Pipeline } from '../description/pipeline/model';
import type { PrintedAttributes } from '../emit/attributes';
import { makeRtx } from '../rtl/rtx';
import { NOWHERE } from '../source/file';
import { Reporter } from '../source/reporter';
import { hashesOf, keepModules, recallModules, type ModuleHashes, type Modules } from './modules';
import type { Store } from './store';

export interface Patterns {
  /** Those that the pipeline has no part in. */
  readonly modules: Modules;
  readonly attributes: PrintedAttributes;
  readonly insnCodes: number;
  readonly operandRuns: number;
}

type KeptPatterns = Omit<Patterns, 'modules'> & { readonly modules: ModuleHashes };

/** Only for patterns without errors, so that no message need ever come from what is kept. */
export function keepPatterns(store: Store, key: string, patterns: Patterns): Patterns {
  const modules = keepModules(store, patterns.modules);
  store.put('patterns', key, { ...patterns, modules: hashesOf(modules) } satisfies KeptPatterns);
  return { ...patterns, modules };
}

/** Gives nothing if a reservation's test is faulty, too: that message points into the patterns. */
export function recallPatterns(
  store: Store,
  key: string,
  pipeline: Pipeline,
  outputDir?: string,
): Patterns | undefined {
  const kept = store.get<KeptPatterns>('patterns', key);
  if (!kept || !areTestsSound(pipeline, kept.attributes)) return undefined;
  const modules = recallModules(store, kept.modules, outputDir);
  return modules && { ...kept, modules };
}

function areTestsSound({ reservations }: Pipeline, { attributes }: PrintedAttributes): boolean {
  const unknown = { default: makeRtx('nil', [], NOWHERE), span: NOWHERE };
  const declared = attributes.map(([name, values, isConstant]): [string, Attribute] => [
    name,
    { name, values: values ?? undefined, isConstant, ...unknown },
  ]);
  const checker = new AttributeChecker(new Map(declared));
  const reporter = new Reporter();
  for (const { condition } of reservations) checker.checkTest(condition, undefined, reporter);
  return reporter.errorCount === 0;
}
