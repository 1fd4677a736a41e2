// The report on a program's loops, and the program as C after their transforms.
import type { Machine } from '../backend/machine/machine';
import { fragmentPrinter } from '../c/print/fragment';
import { printUnit } from '../c/print/unit';
import { outermostNests } from '../loops/model/outermost';
import { writeScops } from '../loops/openscop/export';
import { optimizeLoops, type LoopPass } from '../loops/optimize';
import { reportLoops, type LoopReport } from '../loops/report/report';
import { surveyLoops } from '../loops/report/survey';
import type { Diagnostic } from '../source/diagnostic';
import { Reporter } from '../source/reporter';
import { loopContextOf, loopPassesOf, readUnit, type Input, type Request } from './program';

export interface Explanation {
  /** Each does its work when it is called. */
  report(): LoopReport;
  printC(): string;
  printOpenScop(): string;
}

interface LoopsRun {
  /** Absent if there are errors. */
  readonly explanation: Explanation | undefined;
  readonly diagnostics: readonly Diagnostic[];
}

export function explainLoops(input: Input, machine: Machine, request: Request): LoopsRun {
  const reporter = new Reporter();
  const source = readUnit(input, machine, request, reporter);
  const context = loopContextOf(machine, request, reporter);
  // First, since the optimizers may take the address of a variable.
  const survey = surveyLoops(source, context.types);
  const passes = loopPassesOf(request);
  const only = (isVectorizer: boolean): LoopPass[] => passes.filter((pass) => (pass === 'vectorize') === isVectorizer);
  // C has no words for a description's patterns, so what is printed is the vectorizer's input.
  const scalar = reporter.errorCount === 0 ? optimizeLoops(source, context, only(false)) : source;
  if (reporter.errorCount === 0) optimizeLoops(scalar, context, only(true));
  const explanation = {
    report: () => reportLoops(survey, context.remarks),
    printOpenScop: () =>
      writeScops(
        source.functions.flatMap((definition) => outermostNests(definition, context.types)),
        fragmentPrinter(source, context.types),
      ),
    printC: () => printUnit(scalar, context.types),
  };
  return { explanation: reporter.errorCount === 0 ? explanation : undefined, diagnostics: reporter.finish() };
}
