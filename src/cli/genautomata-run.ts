import { parse } from 'node:path';
import { buffer } from 'node:stream/consumers';
import type { AutomataOption } from '../description/pipeline/model';
import { genautomata } from '../driver/genautomata';
import { fileError } from '../source/diagnostic';
import { readFromDisk } from '../source/disk';
import type { ReadFile } from '../source/file';
import { readingOptions, type ReadingFlags } from './flags';
import { isForeign, mayReplace, replacing } from './overwriting';
import { ProgressDisplay, stopwatch } from './progress';
import { formatPipelineStats, formatTimes } from './stats';
import { STATUS, printDiagnostics } from './status';
import { touchingOutput, writeFiles } from './write';

const STANDARD_INPUT = '<stdin>';

/** Gives the status to end with. Standard output gets the whole C++ or nothing. */
export async function runGenautomata(
  paths: readonly string[],
  flags: ReadingFlags,
  automataOptions: readonly AutomataOption[],
): Promise<number> {
  const millisecondsRun = stopwatch();
  const piped = paths.includes('-') ? await buffer(process.stdin) : undefined;
  const readFile: ReadFile = (path) => (piped && path === STANDARD_INPUT ? piped : readFromDisk(path));
  const roots = paths.map((path) => (path === '-' ? STANDARD_INPUT : path));

  const progress = new ProgressDisplay();
  const request = { ...readingOptions(flags), readFile, automataOptions };
  const { result, diagnostics } = await genautomata(roots, request, progress.update);
  progress.clear();
  printDiagnostics(diagnostics);
  if (!result) return STATUS.fault;

  const { source, listing, options, summary } = result;
  if (listing !== undefined && writeListing(listing, paths, automataOptions.includes('v')) !== STATUS.success)
    return STATUS.fault;
  if (options.has('stats')) process.stderr.write(formatPipelineStats(summary));
  if (options.has('time')) process.stderr.write(formatTimes(summary, millisecondsRun()));
  process.stdout.write(source);
  return STATUS.success;
}

/** Where GCC puts its own: in the current folder, named after the first file. */
function writeListing(listing: string, paths: readonly string[], isAskedByFlag: boolean): number {
  const path = `${paths[0] === '-' ? 'stdin' : parse(paths[0]).name}.dfa`;
  return touchingOutput('write', path, () => {
    const change = replacing(path, listing);
    // A build of GCC may hold the listing of GCC's own program, which is no reason to stop it.
    if (!isAskedByFlag && isForeign(change)) {
      const message = 'machgen did not write this file, so the listing that the description asks for is left out';
      printDiagnostics([{ ...fileError(path, message), severity: 'note' }]);
      return STATUS.success;
    }
    return mayReplace([change], paths, 'move it, or run in another folder') ? writeFiles([change]) : STATUS.fault;
  });
}
