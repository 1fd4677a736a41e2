// The full reading of a description, on a thread of its own. What is quickest to find is sent first.
import { parentPort } from 'node:worker_threads';
import { cacheFolder } from '../../cache/location';
import { runChecks } from '../../check/checks';
import { tokenize, type Chunk, type Tokenize } from '../../description/syntax/lexer';
import { startPipeline, startReading } from '../../driver/analyze';
import { surroundingsOf } from '../../driver/port-files';
import type { Diagnostic } from '../../source/diagnostic';
import { readFromDisk } from '../../source/disk';
import type { ReadFile } from '../../source/file';
import { Reporter } from '../../source/reporter';
import { realPath } from '../files';
import { checkEditedPattern } from './edited-pattern';
import { expansionsOf } from './expansions';
import type { Job, Reply } from './messages';

/** Automata are built only once typing has stopped for so long after the checks. */
const IDLE_MILLISECONDS = 1000;

class Cancelled extends Error {}

const send = (reply: Reply): void => parentPort!.postMessage(reply);

const errorsOf = (reporter: Reporter): Diagnostic[] => reporter.finish(() => true);

async function analyze(job: Job): Promise<void> {
  const { roots, includeDirs, buffers, disable, stateBudget, cancelled } = job;
  const stopIfCancelled = (): void => {
    if (Atomics.load(cancelled, 0) !== 0) throw new Cancelled();
  };
  const readFile: ReadFile = (path) => buffers.get(path) ?? buffers.get(realPath(path)) ?? readFromDisk(path);
  const options = { includeDirs, readFile };
  const reporter = new Reporter();
  const chunks = new Map<string, readonly Chunk[]>();
  const cut: Tokenize = (file) => {
    stopIfCancelled();
    return chunks.set(file.path, tokenize(file, reporter)).get(file.path)!;
  };

  const reading = startReading(roots, options, reporter, stopIfCancelled, cut);
  const surroundings = surroundingsOf(reading.paths, { includeDirs });
  const inPattern = checkEditedPattern(job, options, surroundings, chunks);
  send({ stage: 'early', diagnostics: [...errorsOf(reporter), ...inPattern] });
  stopIfCancelled();
  const { description, insns } = reading.readRest();
  send({ stage: 'patterns', diagnostics: errorsOf(reporter), expansions: expansionsOf(description) });
  stopIfCancelled();
  const checked = runChecks({ description, insns, reporter, surroundings }, disable);
  send({ stage: 'checks', diagnostics: checked });

  Atomics.wait(cancelled, 0, 0, IDLE_MILLISECONDS);
  stopIfCancelled();
  const ofAutomata = new Reporter();
  await startPipeline(reading, { jobs: 1, cacheDir: cacheFolder(), stateBudget }, ofAutomata, stopIfCancelled)();
  const refusals = ofAutomata.finish((name) => disable.includes(name));
  const isSuperseded = ({ name, file, line, column }: Diagnostic): boolean =>
    name === 'never-issues' && refusals.some((one) => one.file === file && one.line === line && one.column === column);
  send({ stage: 'automata', diagnostics: [...checked.filter((one) => !isSuperseded(one)), ...refusals] });
}

parentPort!.on('message', (job: Job) => {
  const end = (): void => send({ stage: 'ended' });
  void analyze(job).then(end, (error: unknown) => {
    if (!(error instanceof Cancelled)) throw error;
    end();
  });
});
