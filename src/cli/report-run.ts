import { join } from 'node:path';
import { reportFiles } from '../driver/report';
import { isOurDotFile } from '../report/graph';
import { readingOptions, type ReadingFlags } from './flags';
import { isAmong, mayReplace, replacing } from './overwriting';
import { ProgressDisplay } from './progress';
import { STATUS, printDiagnostics, type WrongCall } from './status';
import { touchingOutput, writeFiles } from './write';

export interface ReportFlags extends ReadingFlags {
  readonly output: string;
  readonly dot?: string;
  readonly graphStates: number;
}

export async function runReport(roots: readonly string[], flags: ReportFlags, wrongCall: WrongCall): Promise<number> {
  const { output, dot, graphStates } = flags;
  if (output === '') wrongCall("option '-o, --output <file>' needs a file's name");
  if (dot === '') wrongCall("option '--dot <dir>' needs a folder's name");

  const progress = new ProgressDisplay();
  const options = { ...readingOptions(flags), graphStates };
  const { report, diagnostics, paths } = await reportFiles(roots, options, progress.update);
  progress.clear();
  printDiagnostics(diagnostics);
  if (!report) return STATUS.fault;

  const page = output === '-' ? [] : [{ path: output, before: undefined, after: report.page }];
  if (page.some(({ path }) => isAmong(path, paths))) wrongCall(`-o would overwrite ${output}`);
  const status = touchingOutput('write', dot ?? output, () => {
    const graphs =
      dot === undefined ? [] : Array.from(report.graphs, ([name, text]) => replacing(join(dot, name), text));
    for (const { path } of graphs)
      if (isAmong(path, [...paths, page.at(0)?.path])) wrongCall(`--dot would overwrite ${path}`);
    if (!mayReplace(graphs, paths, 'move it, or give --dot another folder', isOurDotFile)) return STATUS.fault;
    return writeFiles([...page, ...graphs]);
  });
  if (status === STATUS.success && output === '-') process.stdout.write(report.page);
  return status;
}
