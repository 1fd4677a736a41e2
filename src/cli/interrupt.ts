// A signal's handler runs only when JavaScript yields, and ours may not for minutes. So Ctrl-C is left to end the
// process at once, except while temporary files are on the disk: then Node's watchdog for scripts stops the work.
import { Script } from 'node:vm';
import type { InterruptGuard } from '../source/tidying';

const WORK = 'machgenGuardedWork';
const callsWork = new Script(`${WORK}()`);

export const tidyOnCtrlC: InterruptGuard = <Result>(work: () => Result, tidy: () => void): Result => {
  Reflect.set(globalThis, WORK, work);
  try {
    return callsWork.runInThisContext({ breakOnSigint: true, displayErrors: false }) as Result;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ERR_SCRIPT_EXECUTION_INTERRUPTED') throw error;
    try {
      tidy();
    } finally {
      // A shell stops its own script only if the command died of the signal.
      process.kill(process.pid, 'SIGINT');
    }
    throw error;
  } finally {
    Reflect.deleteProperty(globalThis, WORK);
  }
};
