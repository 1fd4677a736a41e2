// Runs a command again whenever a file that it read, or looked for in vain, has changed.
import { Inputs } from '../cache/inputs';
import { stopwatch } from './progress';
import { STATUS } from './status';
import { onClosedPipe } from './streams';
import { waitForChange } from './watch-files';

export interface Outcome {
  readonly status: number;
  /** A few words on what the run did. */
  readonly summary: string;
}

const SIGNALS = ['SIGINT', 'SIGTERM'] as const;
const stop = (): never => process.exit(STATUS.success);

/** `run` must read through the inputs that it is given. Only a signal or a closed pipe ends this. */
export async function watch(run: (inputs: Inputs) => Promise<Outcome>): Promise<never> {
  onClosedPipe(stop);
  for (;;) {
    const millisecondsRun = stopwatch();
    const inputs = new Inputs();
    const { summary } = await run(inputs);
    const seconds = (millisecondsRun() / 1000).toFixed(2);

    // During a run a handler would have to wait for its end, so there the signal is left to end the process.
    for (const signal of SIGNALS) process.on(signal, stop);
    const changed = waitForChange(inputs.fingerprints());
    process.stderr.write(`[${new Date().toTimeString().slice(0, 8)}] ${summary} (${seconds} s); watching\n`);
    await changed;
    for (const signal of SIGNALS) process.off(signal, stop);
  }
}
