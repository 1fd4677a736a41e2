import { basename, dirname, relative, resolve, sep } from 'node:path';
import { buildReport, type Report } from '../report/report';
import type { Diagnostic } from '../source/diagnostic';
import { Reporter } from '../source/reporter';
import { analyze, faultsOf, type Options, type Progress } from './analyze';

interface ReportOptions extends Options {
  /** An automaton gets a state graph if it has at most so many states. */
  readonly graphStates: number;
}

interface Reported {
  /** Absent if there are errors. */
  readonly report: Report | undefined;
  readonly diagnostics: readonly Diagnostic[];
  /** Every file read. */
  readonly paths: readonly string[];
}

export async function reportFiles(
  roots: readonly string[],
  options: ReportOptions,
  onProgress?: (progress: Progress) => void,
): Promise<Reported> {
  const reporter = new Reporter();
  const { paths, description, insns, automata } = await analyze(roots, options, reporter, onProgress);
  const diagnostics = faultsOf(reporter);
  if (reporter.errorCount > 0) return { report: undefined, diagnostics, paths };

  // Names start at the last file's folder, so that the page is the same wherever the description lies.
  const main = resolve(roots.at(-1)!);
  const nameOfFile = (path: string): string => relative(dirname(main), path).replaceAll(sep, '/');
  const subject = { title: basename(main), description, insns, automata, nameOfFile };
  return { report: await buildReport(subject, options.graphStates), diagnostics, paths };
}
