import { join } from 'node:path';
import { reportFiles } from '../driver/report';
import { readingOptions, type ReadingFlags } from './flags';
import { ProgressDisplay } from './progress';
import { STATUS, printDiagnostics } from './status';
import { isSameFile, writeFiles } from './write';

export interface ReportFlags extends ReadingFlags {
  readonly output: string;
  readonly dot?: string;
  readonly graphStates: number;
}

export async function runReport(
  roots: readonly string[],
  flags: ReportFlags,
  wrongCall: (message: string) => never,
): Promise<number> {
  const { output, dot, graphStates } = flags;
  if (output === '') wrongCall("option '-o, --output <file>' needs a file's name");
  if (dot === '') wrongCall("option '--dot <dir>' needs a folder's name");

  const progress = new ProgressDisplay();
  const options = { ...readingOptions(flags), graphStates };
  const { report, diagnostics, paths } = await reportFiles(roots, options, progress.update);
  progress.clear();
  printDiagnostics(diagnostics);
  if (!report) return STATUS.fault;

  const page = output === '-' ? [] : [{ path: output, after: report.page }];
  const graphs =
    dot === undefined ? [] : Array.from(report.graphs, ([name, after]) => ({ path: join(dot, name), after }));
  const isInput = (path: string): boolean => paths.some((input) => isSameFile(path, input));
  if (page.some(({ path }) => isInput(path))) wrongCall(`-o would overwrite ${output}`);
  for (const { path } of graphs)
    if (isInput(path) || isSameFile(path, output)) wrongCall(`--dot would overwrite ${path}`);

  const status = writeFiles([...page, ...graphs].map((file) => ({ ...file, before: undefined })));
  if (status === STATUS.success && output === '-') process.stdout.write(report.page);
  return status;
}
