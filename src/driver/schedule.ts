import { readInput } from '../schedule/input/read';
import { scheduleProgram, type Schedule, type Strategy } from '../schedule/schedule';
import { decodeReversibly } from '../source/decode';
import type { Diagnostic } from '../source/diagnostic';
import { SourceFile } from '../source/file';
import { Reporter } from '../source/reporter';
import type { Target } from '../target/target';

interface ScheduleRun {
  /** Absent if there are errors. */
  readonly schedule: Schedule | undefined;
  readonly diagnostics: readonly Diagnostic[];
}

export function scheduleFile(
  path: string,
  content: string | Uint8Array,
  target: Target,
  strategy: Strategy,
): ScheduleRun {
  const reporter = new Reporter();
  const file = new SourceFile(path, decodeReversibly(content));
  const reportedBefore = target.assumptions().length;
  const input = readInput(file, target, reporter);
  const schedule = reporter.errorCount === 0 ? scheduleProgram(input, target, strategy, reporter) : undefined;
  if (reporter.errorCount > 0) return { schedule: undefined, diagnostics: reporter.finish() };
  // An assumption holds for the whole file, so it has no line to show.
  const whole = new SourceFile(path, '').span(0, 0);
  for (const { message } of target.assumptions().slice(reportedBefore)) reporter.warning('assumption', whole, message);
  return { schedule, diagnostics: reporter.finish() };
}
