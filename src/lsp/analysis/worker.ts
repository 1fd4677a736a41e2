// The full reading of a description, on a thread of its own. It builds no automata.
import { parentPort } from 'node:worker_threads';
import { runChecks } from '../../check/checks';
import { startReading } from '../../driver/analyze';
import { surroundingsOf } from '../../driver/port-files';
import type { Diagnostic } from '../../source/diagnostic';
import { readFromDisk, type ReadFile } from '../../source/disk';
import { Reporter } from '../../source/reporter';
import { realPath } from '../files';
import { expansionsOf } from './expansions';
import type { Job, Reply } from './messages';

class Cancelled extends Error {}

const send = (reply: Reply): void => parentPort!.postMessage(reply);

function analyze({ roots, includeDirs, buffers, disable, cancelled }: Job): void {
  const stopIfCancelled = (): void => {
    if (Atomics.load(cancelled, 0) !== 0) throw new Cancelled();
  };
  const readFile: ReadFile = (path) => buffers.get(path) ?? buffers.get(realPath(path)) ?? readFromDisk(path);
  const reporter = new Reporter();
  const errors = (): Diagnostic[] => reporter.finish().filter(({ severity }) => severity === 'error');

  const { readRest } = startReading(roots, { includeDirs, readFile }, reporter, stopIfCancelled);
  send({ stage: 'pipeline', diagnostics: errors() });
  const { paths, description, insns } = readRest();
  stopIfCancelled();
  send({ stage: 'patterns', diagnostics: errors(), expansions: expansionsOf(description) });
  stopIfCancelled();
  const surroundings = surroundingsOf(paths, { includeDirs });
  send({ stage: 'checks', diagnostics: runChecks({ description, insns, reporter, surroundings }, disable) });
}

parentPort!.on('message', (job: Job) => {
  try {
    analyze(job);
  } catch (error) {
    if (!(error instanceof Cancelled)) throw error;
  }
  send({ stage: 'ended' });
});
