import { explainLoops, type Explanation } from '../driver/loops';
import { formatLoopReport } from '../loops/report/text';
import { isFile, type WrongCall } from './consumer';
import { withProgram, writeText, type ProgramFlags } from './compile-run';
import { STATUS, printDiagnostics } from './status';
import { isSameFile } from './write';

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
  files.forEach(({ flag, path }, at) => {
    const others = [name, flags.target, flags.hooks, flags.openscop, ...files.slice(0, at).map((file) => file.path)];
    if (others.some((other) => other === path || isSameFile(path, other))) wrongCall(`${flag} would overwrite ${path}`);
  });
  return withProgram(name, flags, wrongCall, (input, machine, request) => {
    const { explanation, diagnostics } = explainLoops(input, machine, request);
    printDiagnostics(diagnostics);
    if (!explanation) return STATUS.fault;
    if (printed.length > 0) process.stdout.write(printed[0].print(explanation));
    else if (flags.json) process.stdout.write(`${JSON.stringify(explanation.report(), undefined, 2)}\n`);
    else process.stdout.write(formatLoopReport(explanation.report()));
    return Math.max(STATUS.success, ...files.map(({ path, print }) => writeText(path, print(explanation))));
  });
}
