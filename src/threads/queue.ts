import { buildAutomaton, type BuildResult } from '../tables/automata/build';
import type { AutomatonPlan } from '../tables/automata/plan';

export interface JobQueue {
  readonly jobs: readonly { readonly index: number; readonly plan: AutomatonPlan }[];
  /** The next job to take, in shared memory: the main thread is busy with the insns and cannot hand jobs out. */
  readonly cursor: Int32Array;
}

export type JobMessage = { readonly index: number } & ({ readonly states: number } | { readonly result: BuildResult });

/** Builds automata until none is left. */
export function workThrough({ jobs, cursor }: JobQueue, send: (message: JobMessage) => void): void {
  for (let job; (job = jobs.at(Atomics.add(cursor, 0, 1)));) {
    const { index, plan } = job;
    send({ index, result: buildAutomaton(plan, (states) => send({ index, states })) });
  }
}
