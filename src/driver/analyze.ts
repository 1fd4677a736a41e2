// The generator half from end to end, short of writing anything.
import { availableParallelism } from 'node:os';
import { readDescription, type Description } from '../description/description';
import { load } from '../description/load';
import { TOLERATED, type Pipeline } from '../description/pipeline/model';
import { readPipeline } from '../description/pipeline/pipeline';
import type { Diagnostic } from '../source/diagnostic';
import { readFromDisk, type ReadFile } from '../source/disk';
import type { Reporter } from '../source/reporter';
import type { BuildResult } from '../tables/automata/build';
import { planAutomata, type AutomatonPlan } from '../tables/automata/plan';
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

/** Starts on other threads. The function that it returns makes this one join in. */
export function startAutomata(
  plans: readonly AutomatonPlan[],
  { jobs = availableParallelism() }: Options,
  onProgress?: (progress: Progress) => void,
): () => Promise<BuildResult[]> {
  return startBuilding(plans, jobs, {
    growing: (index, states) => onProgress?.({ stage: 'automaton growing', name: plans[index].name, states }),
    finished: (index, result) => {
      if (result.kind === 'built')
        onProgress?.({ stage: 'automaton built', name: plans[index].name, states: result.tables.states });
    },
  });
}

/** Reads the pipeline, and returns with it the function that reads the rest. */
export function startReading(
  roots: readonly string[],
  { includeDirs = [], readFile = readFromDisk }: Options,
  reporter: Reporter,
  onProgress?: (progress: Progress) => void,
): { pipeline: Pipeline; isSound: boolean; readRest: () => Omit<Analysis, 'automata'> } {
  const loaded = load(roots, { includeDirs, readFile }, reporter);
  const errorsBefore = reporter.errorCount;
  const pipeline = readPipeline(loaded.pipelineForms, reporter);
  onProgress?.({ stage: 'pipeline read', pipeline });

  function readRest(): Omit<Analysis, 'automata'> {
    let forms = 0;
    const description = readDescription(loaded, pipeline, reporter, () => {
      if (++forms % 1024 === 0) onProgress?.({ stage: 'expanding', forms });
    });
    return { paths: loaded.paths, description, insns: buildInsnTable(description) };
  }
  return { pipeline, isSound: reporter.errorCount === errorsBefore, readRest };
}

/** Carries on past faults to find more. The result is complete only if `reporter` has no errors. */
export async function analyze(
  roots: readonly string[],
  options: Options,
  reporter: Reporter,
  onProgress?: (progress: Progress) => void,
): Promise<Analysis> {
  const { pipeline, isSound, readRest } = startReading(roots, options, reporter, onProgress);
  const plans = isSound ? planAutomata(pipeline) : [];
  const finishBuilding = startAutomata(plans, options, onProgress);
  const rest = readRest();
  return { ...rest, automata: checkAutomata(pipeline, plans, await finishBuilding(), reporter) };
}

/** The errors, and those that `(automata_option "w")` has made warnings. */
export const faultsOf = (reporter: Reporter): Diagnostic[] =>
  reporter.finish().filter(({ severity, name }) => severity === 'error' || name === TOLERATED);
