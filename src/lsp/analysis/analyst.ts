import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import type { Findings, Job, Reply } from './messages';

/** A cancelled job gets so long to stop by itself, which keeps the thread's compiled code. */
const GRACE_MILLISECONDS = 1000;

interface Listener {
  found(findings: Findings): void;
  /** Called once, with a reason if the thread failed. */
  ended(failure?: string): void;
}

/** Runs one job at a time on another thread. Nothing is heard of a cancelled job but its end. */
export class Analyst {
  private worker: Worker | undefined;
  private running:
    { readonly cancelled: Int32Array; readonly listener: Listener; deadline?: NodeJS.Timeout } | undefined;

  get isBusy(): boolean {
    return this.running !== undefined;
  }

  start(job: Omit<Job, 'cancelled'>, listener: Listener): void {
    const cancelled = new Int32Array(new SharedArrayBuffer(4));
    this.running = { cancelled, listener };
    (this.worker ??= this.spawn()).postMessage({ ...job, cancelled } satisfies Job);
  }

  cancel(): void {
    if (!this.running) return;
    Atomics.store(this.running.cancelled, 0, 1);
    Atomics.notify(this.running.cancelled, 0);
    this.running.deadline ??= setTimeout(() => this.abandon(), GRACE_MILLISECONDS).unref();
  }

  private spawn(): Worker {
    const worker = new Worker(join(__dirname, 'worker.js'));
    worker.on('message', (reply: Reply) => {
      if (worker !== this.worker || !this.running) return;
      if (reply.stage === 'ended') this.end();
      else if (!this.running.deadline) this.running.listener.found(reply);
    });
    worker.on('error', ({ message }) => worker === this.worker && this.abandon(message));
    worker.unref();
    return worker;
  }

  private abandon(failure?: string): void {
    void this.worker?.terminate();
    this.worker = undefined;
    this.end(failure);
  }

  private end(failure?: string): void {
    const { running } = this;
    this.running = undefined;
    clearTimeout(running?.deadline);
    running?.listener.ended(failure);
  }
}
