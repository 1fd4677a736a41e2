// From a description to the C++ of its automata. Patterns have no bearing on them, so they are never parsed.
import { load } from '../description/load';
import type { AutomataOption, Pipeline } from '../description/pipeline/model';
import { readPipeline } from '../description/pipeline/pipeline';
import { automataListing } from '../emit/automata';
import { checkGuards } from '../emit/gcc/bypasses';
import { insnAutomata } from '../emit/gcc/insn-automata';
import type { Diagnostic } from '../source/diagnostic';
import { readFromDisk } from '../source/disk';
import { Reporter } from '../source/reporter';
import { pipelineData } from '../tables/automata/tables';
import { faultsOf, startPipeline, type Options, type Progress } from './analyze';
import { summarizePipeline, type PipelineSummary } from './summary';

interface GenautomataOptions extends Options {
  /** These add to the description's own. */
  readonly automataOptions: readonly AutomataOption[];
}

interface GccAutomata {
  readonly source: string;
  /** Under the option `v`. */
  readonly listing: string | undefined;
  readonly options: Pipeline['options'];
  readonly summary: PipelineSummary;
}

/** There is no result if there are errors. */
export async function genautomata(
  roots: readonly string[],
  options: GenautomataOptions,
  onProgress?: (progress: Progress) => void,
): Promise<{ result: GccAutomata | undefined; diagnostics: readonly Diagnostic[] }> {
  const { includeDirs = [], readFile = readFromDisk, automataOptions } = options;
  const reporter = new Reporter();
  const { pipelineForms } = load(roots, { includeDirs, readFile }, reporter);
  const pipeline = readPipeline(pipelineForms, reporter, automataOptions);
  checkGuards(pipeline, reporter);
  onProgress?.({ stage: 'pipeline read', pipeline });
  const isSound = reporter.errorCount === 0;
  const automata = await startPipeline({ pipeline, isSound }, options, reporter, onProgress)();

  const diagnostics = faultsOf(reporter);
  if (reporter.errorCount > 0) return { result: undefined, diagnostics };
  const result = {
    source: insnAutomata(pipeline, pipelineData(pipeline, automata)),
    listing: pipeline.options.has('v') ? automataListing(pipeline, automata) : undefined,
    options: pipeline.options,
    summary: summarizePipeline(pipeline, automata, pipeline.options.has('stats')),
  };
  return { result, diagnostics };
}
