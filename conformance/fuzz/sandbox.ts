// Runs cases on a worker, and ends it when one takes too much time or memory.
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import type { Case, Verdict } from './case';

/** Of processor time, so that a busy machine finds no more faults than an idle one. */
const MAX_SECONDS = 10;
/** Optimizing is linear in the program, but a hundred kilobytes of sound loops take longer than that. */
const SECONDS_A_KILOBYTE_OF_C = 1;
const MAX_HEAP_MB = 1024;
/** Also covers typed arrays, which lie outside the heap. */
const MAX_RESIDENT_MB = 1536;
/** Leaves about as much stack as the main thread has. */
const STACK_MB = 1.15;
const WATCH_MILLISECONDS = 200;

export function processorSeconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

export class Sandbox {
  private worker: Worker | undefined;

  constructor(readonly scratch: string) {}

  async judge(trial: Case): Promise<Verdict> {
    const worker = (this.worker ??= new Worker(join(__dirname, 'worker.ts'), {
      execArgv: ['--require', require.resolve('sucrase/register/ts')],
      workerData: this.scratch,
      resourceLimits: { maxOldGenerationSizeMb: MAX_HEAP_MB, stackSizeMb: STACK_MB },
    }));
    const start = processorSeconds();
    const forSize = trial.reader === 'c' ? Math.ceil(trial.text.length / 1000) * SECONDS_A_KILOBYTE_OF_C : 0;
    const seconds = Math.max(MAX_SECONDS, forSize);
    let watchdog: NodeJS.Timeout | undefined;
    const { verdict, isLost } = await new Promise<{ verdict: Verdict; isLost?: true }>((resolve) => {
      const lose = (kind: string, detail?: string) => resolve({ verdict: { kind, detail }, isLost: true });
      worker.on('message', (verdict: Verdict) => resolve({ verdict }));
      worker.on('error', (error) => lose(`the worker ended: ${error.message}`, error.stack));
      worker.on('exit', () => lose('the worker ended without an answer'));
      watchdog = setInterval(() => {
        if (processorSeconds() - start > seconds) lose(`more than ${seconds} s`);
        if (process.memoryUsage.rss() > MAX_RESIDENT_MB * 2 ** 20) lose(`more than ${MAX_RESIDENT_MB} MB`);
      }, WATCH_MILLISECONDS);
      worker.postMessage(trial);
    });
    clearInterval(watchdog);
    if (isLost) await this.close();
    for (const event of ['message', 'error', 'exit']) worker.removeAllListeners(event);
    return verdict;
  }

  /** False after a case that cost the worker. */
  get isRunning(): boolean {
    return this.worker !== undefined;
  }

  async close(): Promise<void> {
    await this.worker?.terminate();
    this.worker = undefined;
  }
}
