// The generator half from end to end, short of writing anything.
import { availableParallelism } from 'node:os';
import { readDescription, type Description } from '../description/description';
import { load } from '../description/load';
import type { Pipeline } from '../description/pipeline/model';
import { readPipeline } from '../description/pipeline/pipeline';
import { readFromDisk, type ReadFile } from '../source/disk';
import type { Reporter } from '../source/reporter';
import { planAutomata } from '../tables/automata/plan';
import { checkAutomata, type FinishedAutomaton } from '../tables/automata/tables';
import { buildInsnTable, type InsnData } from '../tables/insns/table';
import { startBuilding } from '../threads/pool';

export interface Options {
  /** Where `include` looks first. */
  readonly includeDirs?: readonly string[];
  /** How many threads build automata. The default is one for each core; 1 keeps all work on the calling thread. */
  readonly jobs?: number;
  /** Stands in for the file system. */
  readonly readFile?: ReadFile;
}

export type Progress =
  | { readonly stage: 'pipeline read'; readonly pipeline: Pipeline }
  | { readonly stage: 'expanding'; readonly forms: number }
  | { readonly stage: 'automaton growing' | 'automaton built'; readonly name: string; readonly states: number };

export interface Analysis {
  /** Every file read. */
  readonly paths: readonly string[];
  readonly description: Description;
  readonly insns: readonly InsnData[];
  readonly automata: readonly FinishedAutomaton[];
}

/** Carries on past faults to find more. The result is complete only if `reporter` has no errors. */
export async function analyze(
  roots: readonly string[],
  options: Options,
  reporter: Reporter,
  onProgress?: (progress: Progress) => void,
): Promise<Analysis> {
  const { includeDirs = [], jobs = availableParallelism(), readFile = readFromDisk } = options;
  const loaded = load(roots, { includeDirs, readFile }, reporter);

  const errorsBefore = reporter.errorCount;
  const pipeline = readPipeline(loaded.pipelineForms, reporter);
  onProgress?.({ stage: 'pipeline read', pipeline });
  const plans = reporter.errorCount === errorsBefore ? planAutomata(pipeline) : [];
  const finishBuilding = startBuilding(plans, jobs, {
    growing: (index, states) => onProgress?.({ stage: 'automaton growing', name: plans[index].name, states }),
    finished: (index, result) => {
      if (result.kind === 'built')
        onProgress?.({ stage: 'automaton built', name: plans[index].name, states: result.tables.states });
    },
  });

  let forms = 0;
  const description = readDescription(loaded, pipeline, reporter, () => {
    if (++forms % 1024 === 0) onProgress?.({ stage: 'expanding', forms });
  });
  const insns = buildInsnTable(description);
  const automata = checkAutomata(pipeline, plans, await finishBuilding(), reporter);
  return { paths: loaded.paths, description, insns, automata };
}
