import { explainLoops } from '../driver/loops';
import { formatLoopReport } from '../loops/report/text';
import { STATUS, printDiagnostics } from './common';
import type { WrongCall } from './consumer';
import { withProgram, type ProgramFlags } from './run-compile';

export interface LoopsFlags extends ProgramFlags {
  readonly json?: boolean;
}

export function runLoops(name: string, flags: LoopsFlags, wrongCall: WrongCall): Promise<number> {
  return withProgram(name, flags, wrongCall, (input, machine, request) => {
    const { report, diagnostics } = explainLoops(input, machine, request);
    printDiagnostics(diagnostics);
    if (!report) return STATUS.fault;
    process.stdout.write(flags.json ? `${JSON.stringify(report, undefined, 2)}\n` : formatLoopReport(report));
    return STATUS.success;
  });
}
