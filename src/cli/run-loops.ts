import { explainLoops } from '../driver/loops';
import { formatLoopReport } from '../loops/report/text';
import { STATUS, printDiagnostics } from './common';
import { isFile, type WrongCall } from './consumer';
import { withProgram, writeText, type ProgramFlags } from './run-compile';
import { isSameFile } from './write';

export interface LoopsFlags extends ProgramFlags {
  readonly json?: boolean;
  /** `true` without a file. */
  readonly emitC?: string | true;
}

export function runLoops(name: string, flags: LoopsFlags, wrongCall: WrongCall): Promise<number> {
  const output = flags.emitC === true ? '-' : flags.emitC;
  if (output === '-' && flags.json) wrongCall('only one of --emit-c and --json can have the standard output');
  if (isFile(output) && [name, flags.target, flags.hooks].some((other) => isSameFile(output, other)))
    wrongCall(`--emit-c would overwrite ${output}`);
  return withProgram(name, flags, wrongCall, (input, machine, request) => {
    const { explanation, diagnostics } = explainLoops(input, machine, request);
    printDiagnostics(diagnostics);
    if (!explanation) return STATUS.fault;
    if (output === '-') process.stdout.write(explanation.printC());
    else if (flags.json) process.stdout.write(`${JSON.stringify(explanation.report(), undefined, 2)}\n`);
    else process.stdout.write(formatLoopReport(explanation.report()));
    return isFile(output) ? writeText(output, explanation.printC()) : STATUS.success;
  });
}
