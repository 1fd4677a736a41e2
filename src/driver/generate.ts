// From a description to its modules, making only what the cache lacks.
import { moduleOf, type Modules } from '../cache/modules';
import { ParsedFiles } from '../cache/parsed-files';
import { keepPatterns, recallPatterns, type Patterns } from '../cache/patterns';
import { Store } from '../cache/store';
import type { Pipeline } from '../description/pipeline/model';
import { attributesModule, printAttributes } from '../emit/attributes';
import { automataListing, automataModule } from '../emit/automata';
import { insnsModule } from '../emit/insns';
import { recogModule } from '../emit/recog';
import { unitsModule } from '../emit/units';
import type { Diagnostic } from '../source/diagnostic';
import { Reporter } from '../source/reporter';
import { buildAttributeTable, reservationTests } from '../tables/attributes/table';
import { pipelineData, type FinishedAutomaton } from '../tables/automata/tables';
import { buildRecogTable } from '../tables/recog/table';
import { buildUnitTable } from '../tables/units/table';
import { faultsOf, startPipeline, startReading, type Analysis, type Options, type Progress } from './analyze';
import { summarize, type Summary } from './summary';

/** Plain data, so that it can be kept. With errors it has no modules and no summary. */
export interface Generation {
  readonly modules: Modules;
  readonly diagnostics: readonly Diagnostic[];
  /** Every file read. */
  readonly paths: readonly string[];
  readonly options: Pipeline['options'];
  readonly summary: Summary | undefined;
}

export interface GenerateOptions extends Options {
  /** The modules that this folder already holds may come without their bytes. */
  readonly outputDir?: string;
  /** Adds to the summary what makes each automaton as large as it is, which takes several times as long as building. */
  readonly explainsSizes?: boolean;
}

export async function generateModules(
  roots: readonly string[],
  options: GenerateOptions,
  onProgress?: (progress: Progress) => void,
): Promise<Generation> {
  const reporter = new Reporter();
  const store = options.cacheDir ? new Store(options.cacheDir) : undefined;
  const files = store && new ParsedFiles(store);
  const reading = startReading(roots, options, reporter, onProgress, files?.tokenize);
  const { pipeline, paths } = reading;
  const finishAutomata = startPipeline(reading, options, reporter, onProgress);

  const key = files?.keyOfPatterns() ?? '';
  let patterns = store && recallPatterns(store, key, pipeline, options.outputDir);
  if (!patterns) {
    const rest = reading.readRest();
    patterns = reporter.errorCount === 0 ? emitPatterns(rest) : undefined;
    if (store && patterns) patterns = keepPatterns(store, key, patterns);
  }
  const automata = await finishAutomata();
  store?.trim();

  const outcome = { diagnostics: faultsOf(reporter), paths, options: pipeline.options };
  if (!patterns || reporter.errorCount > 0) return { ...outcome, modules: new Map(), summary: undefined };
  const modules = emitAll(patterns, pipeline, automata);
  return { ...outcome, modules, summary: summarize(patterns, pipeline, automata, options.explainsSizes) };
}

function emitPatterns({ description, insns }: Omit<Analysis, 'automata'>): Patterns {
  return {
    modules: new Map([
      ['insns.ts', moduleOf(insnsModule(insns))],
      ['recog.ts', moduleOf(recogModule(buildRecogTable(description)))],
    ]),
    attributes: printAttributes(buildAttributeTable(description)),
    insnCodes: insns.length,
    operandRuns: new Set(insns.map(({ operands }) => operands).filter(({ length }) => length > 0)).size,
  };
}

function emitAll(patterns: Patterns, pipeline: Pipeline, automata: readonly FinishedAutomaton[]): Modules {
  const modules = new Map([
    ['insns.ts', patterns.modules.get('insns.ts')!],
    ['automata.ts', moduleOf(automataModule(pipelineData(pipeline, automata)))],
    ['attributes.ts', moduleOf(attributesModule(patterns.attributes, reservationTests(pipeline)))],
    ['recog.ts', patterns.modules.get('recog.ts')!],
    ['units.ts', moduleOf(unitsModule(buildUnitTable(pipeline, automata)))],
  ]);
  if (pipeline.options.has('v')) modules.set('automata.dfa', moduleOf(automataListing(pipeline, automata)));
  return modules;
}
