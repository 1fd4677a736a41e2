// A file is written as a draft beside its place, and then renamed.
import { basename, dirname, join } from 'node:path';

const DRAFT = /(?<=^|[/\\])\.([^/\\]+)\.machgen-(\d+)\.tmp$/;

export const draftOf = (path: string): string => join(dirname(path), `.${basename(path)}.machgen-${process.pid}.tmp`);

/** Leaves any other path as it is. */
export const pathOfDraft = (draft: string): string => draft.replace(DRAFT, '$1');

/** Runs `work`, and calls `tidy` if an interrupt cuts it short, which skips its `finally` blocks. */
export type DraftGuard = (work: () => void, tidy: () => void) => void;

// The library leaves signals to the program that it is part of.
let guard: DraftGuard = (work) => work();

export const guardDraftsWith = (given: DraftGuard): void => void (guard = given);

/** `tidy` follows `work` however that ends. `work` must not wait for another process, since Ctrl-C could not end it. */
export function drafting(work: () => void, tidy: () => void): void {
  guard(() => {
    try {
      work();
    } finally {
      tidy();
    }
  }, tidy);
}

/** Whether a killed run left it. */
export function isDeadDraft(path: string): boolean {
  const pid = DRAFT.exec(path)?.[2];
  return pid !== undefined && !isRunning(Number(pid));
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}
