import { explainLoops, type Explanation } from '../driver/loops';
import { formatLoopReport } from '../loops/report/text';
import { namedInputs, withProgram, writeText, type ProgramFlags } from './compile-run';
import { tuneForCompiling } from './engine';
import { guardInputs, isFile } from './overwriting';
import { STATUS, printDiagnostics, type WrongCall } from './status';

export interface LoopsFlags extends ProgramFlags {
  readonly json?: boolean;
  /** `true` without a file. */
  readonly emitC?: string | true;
  readonly emitOpenscop?: string | true;
}

export function runLoops(name: string, flags: LoopsFlags, wrongCall: WrongCall): Promise<number> {
  const outputs = [
    { flag: '--emit-c', given: flags.emitC, print: (explanation: Explanation) => explanation.printC() },
    {
      flag: '--emit-openscop',
      given: flags.emitOpenscop,
      print: (explanation: Explanation) => explanation.printOpenScop(),
    },
  ].flatMap(({ given, ...rest }) => (given === undefined ? [] : [{ ...rest, path: given === true ? '-' : given }]));
  const [files, printed] = [true, false].map((wanted) => outputs.filter(({ path }) => isFile(path) === wanted));
  const rivals = [...printed.map(({ flag }) => flag), ...(flags.json ? ['--json'] : [])];
  if (rivals.length > 1) wrongCall(`only one of ${rivals.join(' and ')} can have the standard output`);
  const byFlag = Object.fromEntries(files.map(({ flag, path }) => [flag, path]));
  const guard = guardInputs(byFlag, namedInputs(name, flags), wrongCall);
  return withProgram(name, flags, wrongCall, (input, machine, request) => {
    tuneForCompiling();
    const { explanation, diagnostics } = explainLoops(input, machine, request);
    printDiagnostics(diagnostics);
    if (!explanation) return STATUS.fault;
    guard();
    if (printed.length > 0) process.stdout.write(printed[0].print(explanation));
    else if (flags.json) process.stdout.write(`${JSON.stringify(explanation.report(), undefined, 2)}\n`);
    else process.stdout.write(formatLoopReport(explanation.report()));
    return Math.max(STATUS.success, ...files.map(({ path, print }) => writeText(path, print(explanation))));
  });
}
