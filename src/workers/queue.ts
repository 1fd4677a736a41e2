import { buildParts, type PartedAutomaton } from '../tables/automata/growth/parts';
import type { AutomatonPlan } from '../tables/automata/plan';

export interface JobQueue {
  readonly jobs: readonly { readonly index: number; readonly plan: AutomatonPlan }[];
  /** The next job to take, in shared memory: the main thread is busy with the insns and cannot hand jobs out. */
  readonly cursor: Int32Array;
}

export type JobMessage = { readonly index: number } & (
  { readonly states: number } | { readonly result: PartedAutomaton }
);

/** Builds automata until none is left. */
export function workThrough({ jobs, cursor }: JobQueue, send: (message: JobMessage) => void): void {
  for (let job; (job = jobs.at(Atomics.add(cursor, 0, 1)));) {
    const { index, plan } = job;
    send({ index, result: buildParts(plan, (states) => send({ index, states })) });
  }
}
