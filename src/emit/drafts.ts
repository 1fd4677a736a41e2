// A file is written as a draft beside its place, and then renamed.
import { basename, dirname, join } from 'node:path';

const DRAFT = /(?<=^|[/\\])\.([^/\\]+)\.machgen-(\d+)\.tmp$/;

export const draftOf = (path: string): string => join(dirname(path), `.${basename(path)}.machgen-${process.pid}.tmp`);

/** Leaves any other path as it is. */
export const pathOfDraft = (draft: string): string => draft.replace(DRAFT, '$1');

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
