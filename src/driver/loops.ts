// The report on a program's loops.
import type { Machine } from '../backend/machine/machine';
import { optimizeLoops } from '../loops/optimize';
import { reportLoops, type LoopReport } from '../loops/report/report';
import type { Diagnostic } from '../source/diagnostic';
import { Reporter } from '../source/reporter';
import { loopContextOf, loopPassesOf, readUnit, type Input, type Request } from './program';

export interface LoopsRun {
  /** Absent if there are errors. */
  readonly report: LoopReport | undefined;
  readonly diagnostics: readonly Diagnostic[];
}

export function explainLoops(input: Input, machine: Machine, request: Request): LoopsRun {
  const reporter = new Reporter();
  const unit = readUnit(input, machine, request, reporter);
  const context = loopContextOf(machine, request, reporter);
  if (reporter.errorCount === 0) optimizeLoops(unit, context, loopPassesOf(request));
  const report = reporter.errorCount === 0 ? reportLoops(unit, context.remarks) : undefined;
  return { report, diagnostics: reporter.finish() };
}
