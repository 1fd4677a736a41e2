// A signal's handler runs only when JavaScript yields, and ours may not for minutes. So Ctrl-C is left to end the
// process at once, except while drafts are on the disk: there Node's watchdog for scripts stops the work in its place.
import { Script } from 'node:vm';
import type { DraftGuard } from '../emit/drafts';

const WORK = 'machgenDrafting';
const callsWork = new Script(`${WORK}()`);

export const tidyOnCtrlC: DraftGuard = (work, tidy) => {
  Reflect.set(globalThis, WORK, work);
  try {
    callsWork.runInThisContext({ breakOnSigint: true, displayErrors: false });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ERR_SCRIPT_EXECUTION_INTERRUPTED') throw error;
    try {
      tidy();
    } finally {
      // A shell stops its own script only if the command died of the signal.
      process.kill(process.pid, 'SIGINT');
    }
  } finally {
    Reflect.deleteProperty(globalThis, WORK);
  }
};
