import { pathOfDraft } from '../emit/drafts';
import { applyChanges, type Change } from '../emit/folder';
import { reasonOf } from '../source/disk';
import { STATUS, printFileError } from './status';

/** Runs a step that reads or writes the output, and turns a failure of the system into a message. */
export function touchingOutput(verb: 'read' | 'write', fallbackPath: string, step: () => number): number {
  try {
    return step();
  } catch (error) {
    const { syscall, path = fallbackPath } = error as NodeJS.ErrnoException;
    if (!syscall) throw error;
    return printFileError(pathOfDraft(path), `cannot ${verb} the output: ${reasonOf(error)}`);
  }
}

export const writeFiles = (changes: readonly Change[]): number =>
  touchingOutput('write', changes.at(0)?.path ?? '', () => (applyChanges(changes), STATUS.success));
