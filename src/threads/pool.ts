import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { buildAutomaton, type BuildResult } from '../tables/automata/build';
import { Layout } from '../tables/automata/layout';
import type { AutomatonPlan } from '../tables/automata/plan';
import type { WorkerInput, WorkerMessage } from './worker';

export interface BuildListener {
  growing(index: number, states: number): void;
  finished(index: number, result: BuildResult): void;
}

/** With no more bits than this, an automaton is built sooner than a thread starts. */
const SMALL_BITS = 12;

/**
 * Starts threads on the large automata at once. The function it returns builds the small ones and waits for the rest,
 * so the caller can do other work in between. The results are in the order of the plans, whoever built them.
 */
export function startBuilding(
  plans: readonly AutomatonPlan[],
  threads: number,
  listener: BuildListener,
): () => Promise<BuildResult[]> {
  const all = plans.map((plan, index) => ({ index, plan, bits: new Layout(plan).bits }));
  const isLarge = ({ bits }: { bits: number }): boolean => threads > 1 && bits > SMALL_BITS;
  // The likely longest first, so that no thread is left with one at the end.
  const jobs = all.filter(isLarge).sort((a, b) => b.plan.groups.length - a.plan.groups.length);
  const results: BuildResult[] = [];
  const finish = (index: number, result: BuildResult): void => listener.finished(index, (results[index] = result));

  const workerData: WorkerInput = { jobs, cursor: new Int32Array(new SharedArrayBuffer(4)) };
  let waiting = jobs.length;
  const done = new Promise<void>((resolve, reject) => {
    if (waiting === 0) resolve();
    for (let count = Math.min(threads, jobs.length); count > 0; count--) {
      new Worker(join(__dirname, 'worker.js'), { workerData })
        .on('error', reject)
        .on('message', (message: WorkerMessage) => {
          if ('states' in message) return listener.growing(message.index, message.states);
          finish(message.index, message.result);
          if (--waiting === 0) resolve();
        });
    }
  });

  return async () => {
    for (const { index, plan } of all.filter((job) => !isLarge(job))) {
      finish(
        index,
        buildAutomaton(plan, (states) => listener.growing(index, states)),
      );
    }
    await done;
    return results;
  };
}
