import { readFileSync } from 'node:fs';
import { UsageError, loadHooks, loadTarget } from '../driver/load-target';
import { scheduleFile } from '../driver/schedule';
import type { Change } from '../emit/folder';
import type { Schedule } from '../schedule/schedule';
import { reasonOf } from '../source/disk';
import type { Target } from '../target/target';
import { scheduleJson } from '../view/json';
import { formatPage } from '../view/page';
import { formatTimeline } from '../view/terminal';
import { STATUS, printDiagnostics, printFileError, readingOptions, type ReadingFlags } from './common';
import { ProgressDisplay } from './progress';
import { isSameFile, writeFiles } from './write';

export interface ScheduleFlags extends ReadingFlags {
  readonly target: string;
  readonly cpu?: string;
  readonly define?: string[];
  readonly hooks?: string;
  readonly keepOrder?: boolean;
  readonly budget?: number;
  readonly modulo?: boolean;
  readonly adjustOffsets?: boolean;
  readonly output?: string;
  readonly html?: string;
  readonly json?: boolean;
}

const WIDTH_IN_A_PIPE = 100;

export async function runSchedule(
  input: string,
  flags: ScheduleFlags,
  wrongCall: (message: string) => never,
): Promise<number> {
  const { output, html } = flags;
  const described = [flags.target, flags.hooks];
  if (html !== undefined && [input, output, ...described].some((other) => isSameFile(html, other)))
    wrongCall(`--html would overwrite ${html}`);
  if (output !== undefined && described.some((other) => isSameFile(output, other)))
    wrongCall(`-o would overwrite ${output}`);

  const path = input === '-' ? '<stdin>' : input;
  let content: Buffer;
  try {
    content = readFileSync(input === '-' ? 0 : input);
  } catch (error) {
    return printFileError(path, `cannot read the input: ${reasonOf(error)}`);
  }
  try {
    return await scheduleAndShow(path, content, flags);
  } catch (error) {
    // A hook may fail as late as when the scheduler calls it.
    if (error instanceof UsageError) wrongCall(error.message);
    throw error;
  }
}

async function scheduleAndShow(path: string, content: Buffer, flags: ScheduleFlags): Promise<number> {
  const { output, html } = flags;
  const target = await targetOf(flags);
  if (!target) return STATUS.fault;

  const { schedule, diagnostics } = scheduleFile(path, content, target, flags);
  printDiagnostics(diagnostics);
  if (!schedule) return STATUS.fault;
  const files: Change[] = [];
  if (output !== undefined && output !== '-')
    files.push({ path: output, before: undefined, after: schedule.assembly() });
  if (html !== undefined)
    files.push({ path: html, before: undefined, after: formatPage(schedule.functions, target, path) });
  const status = writeFiles(files);
  if (status === STATUS.success)
    process.stdout.write(output === '-' ? schedule.assembly() : present(schedule, target, flags));
  return status;
}

async function targetOf(flags: ScheduleFlags): Promise<Target | undefined> {
  const defines = new Map(
    (flags.define ?? []).map((text) => [
      text.split('=')[0],
      text.includes('=') ? text.slice(text.indexOf('=') + 1) : '1',
    ]),
  );
  const hooks = flags.hooks === undefined ? undefined : loadHooks(flags.hooks);
  const progress = new ProgressDisplay();
  const options = { ...readingOptions(flags), cpu: flags.cpu, defines, hooks };
  const { target, diagnostics } = await loadTarget(flags.target, options, progress.update).finally(() =>
    progress.clear(),
  );
  if (!target) printDiagnostics(diagnostics);
  return target;
}

function present({ functions }: Schedule, target: Target, { json }: ScheduleFlags): string {
  if (json) return `${JSON.stringify(scheduleJson(functions, target), null, 2)}\n`;
  const { stdout } = process;
  const colour = stdout.isTTY && stdout.hasColors() && !process.env.NO_COLOR;
  return formatTimeline(functions, target, { colour, width: stdout.columns || WIDTH_IN_A_PIPE });
}
