import { loadHooks } from '../driver/load-target';
import { scheduleFile } from '../driver/schedule';
import type { Change } from '../emit/folder';
import type { Schedule } from '../schedule/schedule';
import { encodeLike } from '../source/decode';
import type { Diagnostic } from '../source/diagnostic';
import type { Target } from '../target/target';
import { scheduleJson } from '../view/json';
import { formatPage } from '../view/page';
import { formatTimeline } from '../view/terminal';
import { catchingUsage, readInput, targetOf } from './consumer';
import type { TargetFlags } from './flags';
import { guardInputs, isAmong, isFile } from './overwriting';
import { STATUS, printDiagnostics, type WrongCall } from './status';
import { writeFiles } from './write';

export interface ScheduleFlags extends TargetFlags {
  readonly define?: string[];
  readonly keepOrder?: boolean;
  readonly budget?: number;
  readonly modulo?: boolean;
  readonly adjustOffsets?: boolean;
  readonly output?: string;
  readonly html?: string;
  readonly json?: boolean;
}

const WIDTH_IN_A_PIPE = 100;

export async function runSchedule(input: string, flags: ScheduleFlags, wrongCall: WrongCall): Promise<number> {
  const { output, html } = flags;
  if ([output === '-', html === '-', flags.json].filter(Boolean).length > 1)
    wrongCall('only one of -o -, --html - and --json can have the standard output');
  // Only the new order may take the place of the input.
  if (isFile(html) && isAmong(html, [input])) wrongCall(`--html would overwrite ${html}`);
  const guard = guardInputs({ '-o': output, '--html': html }, [flags.target, flags.hooks], wrongCall);

  const read = readInput(input);
  return read ? catchingUsage(wrongCall, () => scheduleAndShow(read.path, read.content, flags, guard)) : STATUS.fault;
}

async function scheduleAndShow(
  path: string,
  content: Buffer,
  flags: ScheduleFlags,
  guard: () => void,
): Promise<number> {
  const { output, html } = flags;
  const target = await targetOf(flags, flags.define, flags.hooks === undefined ? undefined : loadHooks(flags.hooks));
  if (!target) return STATUS.fault;
  guard();

  const { schedule, diagnostics } = scheduleFile(path, content, target, flags);
  printDiagnostics(diagnostics);
  if (!schedule) return STATUS.fault;
  const products = [
    { destination: output, text: (): Buffer => encodeLike(content, schedule.assembly()) },
    { destination: html, text: (): string => formatPage(schedule.functions, target, path) },
  ];
  const status = writeFiles(
    products.flatMap(({ destination, text }): Change[] =>
      isFile(destination) ? [{ path: destination, before: undefined, after: text() }] : [],
    ),
  );
  const printed = products.find(({ destination }) => destination === '-');
  if (status === STATUS.success)
    process.stdout.write(printed ? printed.text() : present(schedule, target, flags, diagnostics));
  return status;
}

function present(
  { functions }: Schedule,
  target: Target,
  { json, modulo }: ScheduleFlags,
  diagnostics: readonly Diagnostic[],
): string {
  if (json) return `${JSON.stringify(scheduleJson(functions, target), null, 2)}\n`;
  const { stdout } = process;
  const colour = stdout.isTTY && stdout.hasColors() && !process.env.NO_COLOR;
  const timeline = formatTimeline(functions, target, { colour, width: stdout.columns || WIDTH_IN_A_PIPE });
  const hasLoop =
    functions.some(({ blocks }) => blocks.some((block) => block.modulo)) ||
    diagnostics.some(({ name }) => name === 'loop-not-pipelined');
  return modulo && !hasLoop
    ? `${timeline}no modulo schedule: it is for a block that ends in a jump to its own label\n`
    : timeline;
}
