// The generator half from end to end, short of writing anything.
import { availableParallelism } from 'node:os';
import { keepAutomaton, recallAutomaton } from '../cache/automata';
import { Store } from '../cache/store';
import { readDescription, type Description } from '../description/description';
import { load } from '../description/load';
import { TOLERATED, observesBuilding, type Pipeline } from '../description/pipeline/model';
import { readPipeline } from '../description/pipeline/pipeline';
import type { Tokenize } from '../description/syntax/lexer';
import type { Diagnostic } from '../source/diagnostic';
import { readFromDisk } from '../source/disk';
import type { ReadFile } from '../source/file';
import type { Reporter } from '../source/reporter';
import { statesOf, type PartedAutomaton } from '../tables/automata/growth/parts';
import { planAutomata, type AutomatonPlan } from '../tables/automata/plan';
import { checkAutomata, type FinishedAutomaton } from '../tables/automata/tables';
import { buildInsnTable, type InsnData } from '../tables/insns/table';
import { prepareToBuild, startBuilding } from '../workers/pool';

export interface Options {
  /** Where `include` looks first. */
  readonly includeDirs?: readonly string[];
  /** How many threads build automata. The default is one for each core; 1 keeps all work on the calling thread. */
  readonly jobs?: number;
  /** Stands in for the file system. */
  readonly readFile?: ReadFile;
  /** A folder in which to keep results for later calls. Without one, nothing is kept. */
  readonly cacheDir?: string;
  /** An automaton of more states than this, before minimization, is factored or simulated. */
  readonly stateBudget?: number;
}

export type Progress =
  | { readonly stage: 'pipeline read'; readonly pipeline: Pipeline }
  | { readonly stage: 'expanding'; readonly forms: number }
  /** A simulated automaton has no number of states. */
  | { readonly stage: 'automaton growing' | 'automaton built'; readonly name: string; readonly states: number | null };

export interface Analysis {
  /** Every file read. */
  readonly paths: readonly string[];
  readonly description: Description;
  readonly insns: readonly InsnData[];
  readonly automata: readonly FinishedAutomaton[];
}

interface Reading {
  readonly paths: readonly string[];
  readonly pipeline: Pipeline;
  /** Whether the pipeline is fit for building automata. */
  readonly isSound: boolean;
  readonly readRest: () => Omit<Analysis, 'automata'>;
}

/** Starts what the cache lacks on other threads. The function that it returns makes this one join in. */
export function startAutomata(
  plans: readonly AutomatonPlan[],
  { jobs = availableParallelism(), cacheDir }: Options,
  onProgress?: (progress: Progress) => void,
): () => Promise<PartedAutomaton[]> {
  const store = cacheDir ? new Store(cacheDir) : undefined;
  const results = new Map<AutomatonPlan, PartedAutomaton>();
  function accept(plan: AutomatonPlan, result: PartedAutomaton): void {
    results.set(plan, result);
    onProgress?.({ stage: 'automaton built', name: plan.name, states: statesOf(result) });
  }

  for (const plan of plans) {
    const kept = store && recallAutomaton(store, plan);
    if (kept) accept(plan, kept);
  }
  const missing = plans.filter((plan) => !results.has(plan));
  const finishBuilding = startBuilding(missing, jobs, {
    growing: (index, states) => onProgress?.({ stage: 'automaton growing', name: missing[index].name, states }),
    finished: (index, result) => {
      if (store) keepAutomaton(store, missing[index], result);
      accept(missing[index], result);
    },
  });
  return async () => {
    await finishBuilding();
    store?.trim();
    return plans.map((plan) => results.get(plan)!);
  };
}

/** As `startAutomata`, for all the automata of a pipeline. Finishing reports their faults. */
export function startPipeline(
  { pipeline, isSound }: Pick<Reading, 'pipeline' | 'isSound'>,
  options: Options,
  reporter: Reporter,
  onProgress?: (progress: Progress) => void,
): () => Promise<FinishedAutomaton[]> {
  const plans = isSound ? planAutomata(pipeline, options.stateBudget) : [];
  const cacheDir = observesBuilding(pipeline.options) ? undefined : options.cacheDir;
  const finishBuilding = startAutomata(plans, { ...options, cacheDir }, onProgress);
  return async () => checkAutomata(pipeline, plans, await finishBuilding(), reporter);
}

/** Reads the pipeline, and returns with it the function that reads the rest. */
export function startReading(
  roots: readonly string[],
  { includeDirs = [], readFile = readFromDisk, jobs = availableParallelism(), cacheDir }: Options,
  reporter: Reporter,
  onProgress?: (progress: Progress) => void,
  tokenize?: Tokenize,
): Reading {
  const loaded = load(roots, { includeDirs, readFile, tokenize }, reporter);
  // With a cache there is usually nothing to build.
  if (!cacheDir) prepareToBuild(loaded.pipelineForms.length, jobs);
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
  return { paths: loaded.paths, pipeline, isSound: reporter.errorCount === errorsBefore, readRest };
}

/** Carries on past faults to find more. The result is complete only if `reporter` has no errors. */
export async function analyze(
  roots: readonly string[],
  options: Options,
  reporter: Reporter,
  onProgress?: (progress: Progress) => void,
): Promise<Analysis> {
  const reading = startReading(roots, options, reporter, onProgress);
  const finishAutomata = startPipeline(reading, options, reporter, onProgress);
  const rest = reading.readRest();
  return { ...rest, automata: await finishAutomata() };
}

/** The errors, those that `(automata_option "w")` has made warnings, and the notes. */
export const faultsOf = (reporter: Reporter): Diagnostic[] => reporter.finish((name) => name !== TOLERATED);
