import { reasonOf } from '../source/disk';
import { STATUS } from './status';

const STREAMS = [process.stdout, process.stderr];

/** A reader such as `head` may close its pipe early. That is no fault, and the command's files are still written. */
export function handleStreamErrors(): void {
  for (const stream of STREAMS)
    stream.on('error', (error: NodeJS.ErrnoException) => error.code === 'EPIPE' || failToPrint(error));
}

export function failToPrint(error: unknown): never {
  process.stderr.write(`error: cannot write the output: ${reasonOf(error)}\n`);
  process.exit(STATUS.fault);
}

/** For a command that would otherwise go on for ever with nobody reading. */
export function onClosedPipe(listener: () => void): void {
  for (const stream of STREAMS) stream.on('error', listener);
}
