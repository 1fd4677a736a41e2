import { closeSync, mkdirSync, openSync, readFileSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { ensurePackages } from '../conformance/support/apt';
import { hasCommand, runChecked } from '../conformance/support/process';
import { inScratch } from '../conformance/support/scratch';
import { median } from './report';

export interface Cost {
  seconds: number;
  /** The peak resident size of the largest process, its threads included. */
  peakBytes: number;
  outputBytes: number;
}

export interface Job {
  command: string;
  args: readonly string[];
}

export function overRuns(costs: Cost[]): Cost {
  return {
    seconds: median(costs.map(({ seconds }) => seconds)),
    peakBytes: Math.max(...costs.map(({ peakBytes }) => peakBytes)),
    outputBytes: costs[0].outputBytes,
  };
}

export async function ensureGnuTime(): Promise<void> {
  if (!(await hasCommand('time'))) await ensurePackages(['time'], 'Put GNU time on the PATH as `time`.');
}

function sizeOfFolder(folder: string): number {
  return readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .map((name) => statSync(join(folder, name)))
    .reduce((sum, entry) => sum + (entry.isFile() ? entry.size : 0), 0);
}

async function peakBytesOf(
  { command, args }: Job,
  cwd: string,
  stdoutPath: string,
  reportPath: string,
): Promise<number> {
  const stdout = openSync(stdoutPath, 'w');
  try {
    await runChecked('time', ['--format=%M', `--output=${reportPath}`, command, ...args], { cwd, stdout });
  } finally {
    closeSync(stdout);
  }
  return Number(readFileSync(reportPath, 'utf8')) * 1024;
}

/** Starts the jobs together and waits for the last. Their output is what they print or put in the folder `output`. */
export function measure(jobsFor: (output: string) => Job[]): Promise<Cost> {
  return inScratch(async (scratch) => {
    const results = join(scratch, 'results');
    mkdirSync(results);
    const jobs = jobsFor(join(results, 'output'));

    const start = performance.now();
    const peaks = await Promise.all(
      jobs.map((job, index) =>
        peakBytesOf(job, scratch, join(results, `stdout-${index}`), join(scratch, `peak-${index}`)),
      ),
    );
    const seconds = (performance.now() - start) / 1000;
    return { seconds, peakBytes: Math.max(...peaks), outputBytes: sizeOfFolder(results) };
  });
}
