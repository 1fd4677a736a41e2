// A thread that builds automata until none is left.
import { parentPort, workerData } from 'node:worker_threads';
import { buildAutomaton, type BuildResult } from '../tables/automata/build';
import type { AutomatonPlan } from '../tables/automata/plan';

export interface WorkerInput {
  readonly jobs: readonly { readonly index: number; readonly plan: AutomatonPlan }[];
  /** The next job to take, in shared memory: the main thread is busy with the insns and cannot hand jobs out. */
  readonly cursor: Int32Array;
}

export type WorkerMessage = { readonly index: number } & (
  { readonly states: number } | { readonly result: BuildResult }
);

const { jobs, cursor } = workerData as WorkerInput;
const send = (message: WorkerMessage): void => parentPort!.postMessage(message);

for (let job; (job = jobs.at(Atomics.add(cursor, 0, 1)));) {
  const { index, plan } = job;
  send({ index, result: buildAutomaton(plan, (states) => send({ index, states })) });
}
