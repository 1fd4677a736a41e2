import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import type { PartedAutomaton } from '../tables/automata/growth/parts';
import { Layout } from '../tables/automata/layout';
import type { AutomatonPlan } from '../tables/automata/plan';
import { workThrough, type JobMessage, type JobQueue } from './queue';

interface BuildListener {
  growing(index: number, states: number): void;
  finished(index: number, result: PartedAutomaton): void;
}

/** With no more bits than this, an automaton is nearly always built sooner than a thread starts. */
const SMALL_BITS = 24;

/** A pipeline of so many forms takes about as long to read as a thread to start, and nearly always needs one. */
const MANY_FORMS = 100;

const newWorker = (): Worker => new Worker(join(__dirname, 'worker.js'));

/** Waits for the next build. It does not keep the process alive. */
let waitingWorker: Worker | undefined;

/** Lets a thread start while the pipeline is still being read. */
export function prepareToBuild(pipelineForms: number, threads: number): void {
  if (waitingWorker || threads < 2 || pipelineForms < MANY_FORMS) return;
  const worker = (waitingWorker = newWorker());
  worker.unref();
  // If it fails to start, a build starts another and reports why that fails.
  worker.on('error', () => {
    if (waitingWorker === worker) waitingWorker = undefined;
  });
}

function takeWorker(): Worker {
  const worker = waitingWorker ?? newWorker();
  waitingWorker = undefined;
  worker.ref();
  return worker;
}

/** Building does not ask which reservations a group has, and they are most of what would be copied to a thread. */
const withoutReservations = (plan: AutomatonPlan): AutomatonPlan => ({
  ...plan,
  groups: plan.groups.map(({ alternatives }) => ({ reservations: [], alternatives })),
});

/**
 * Starts `threads - 1` workers on the large automata at once, so that the caller can do other work meanwhile. The
 * function it returns makes the calling thread join in. The results are in the order of the plans, whoever built them.
 */
export function startBuilding(
  plans: readonly AutomatonPlan[],
  threads: number,
  listener: BuildListener,
): () => Promise<PartedAutomaton[]> {
  // The likely longest first, so that no thread is left with one at the end.
  const jobs = plans
    .map((plan, index) => ({ index, plan: withoutReservations(plan) }))
    .sort((a, b) => b.plan.groups.length - a.plan.groups.length);
  const queue: JobQueue = { jobs, cursor: new Int32Array(new SharedArrayBuffer(4)) };
  const results: PartedAutomaton[] = [];
  let waiting = jobs.length;
  let receive: (message: JobMessage) => void;

  const done = new Promise<void>((resolve, reject) => {
    receive = (message) => {
      if ('states' in message) return listener.growing(message.index, message.states);
      listener.finished(message.index, (results[message.index] = message.result));
      if (--waiting === 0) resolve();
    };
    if (waiting === 0) resolve();
    let spare = threads - 1;
    for (const { plan } of jobs) {
      if (spare <= 0 || new Layout(plan).bits <= SMALL_BITS) continue;
      spare--;
      takeWorker().on('error', reject).on('message', receive).postMessage(queue);
    }
  });

  return async () => {
    workThrough(queue, receive);
    await done;
    return results;
  };
}
