import { MAX_THREADS } from '../backend/options';
import { runFile } from '../driver/compile';
import { wholeNumber } from './arguments';
import { faultsAmong, type Diagnostic } from './diagnostics';
import { partsOf, type Machine } from './machine';
import { requestOf, type ProgramOptions } from './program-options';

export interface RunOptions extends ProgramOptions {
  /** After the program's name. */
  readonly arguments?: readonly string[];
  readonly steps?: number;
  /** As `--seed`. */
  readonly seed?: number;
  /** As `--thread-limit`. */
  readonly threadLimit?: number;
  readonly writeProfile?: boolean;
}

export interface Ran {
  /** The program's, or 1 if it does not compile. */
  readonly status: number;
  /** Its standard output and standard error, as UTF-8. */
  readonly output: string;
  readonly errorOutput: string;
  readonly instructions: number;
  readonly cycles: number;
  /** With `writeProfile`. */
  readonly profile: string | undefined;
  /** The compiler's, and then what stopped the program. */
  readonly diagnostics: readonly Diagnostic[];
}

export function run(source: string | Uint8Array, machine: Machine, options: RunOptions = {}): Ran {
  if (options.steps !== undefined && !(options.steps >= 1)) throw new TypeError('expected steps to be at least 1');
  const written = { stdout: [] as Buffer[], stderr: [] as Buffer[] };
  let compiling: readonly Diagnostic[] = [];
  const execution = runFile({ path: options.path ?? '<input>', content: source }, partsOf(machine).backend(), {
    ...requestOf(options),
    arguments: options.arguments,
    stepLimit: options.steps,
    seed: wholeNumber('seed', options.seed, 0, Number.MAX_SAFE_INTEGER),
    threadLimit: wholeNumber('threadLimit', options.threadLimit, 1, MAX_THREADS),
    recordsProfile: options.writeProfile,
    onCompiled: (diagnostics) => (compiling = faultsAmong(diagnostics)),
    write: (stream, bytes) => written[stream].push(Buffer.from(bytes)),
  });
  const { status = 1, instructions = 0, cycles = 0, profile, diagnostics = [] } = execution ?? {};
  const [output, errorOutput] = [written.stdout, written.stderr].map((chunks) => Buffer.concat(chunks).toString());
  return {
    status,
    output,
    errorOutput,
    instructions,
    cycles,
    profile,
    diagnostics: [...compiling, ...faultsAmong(diagnostics)],
  };
}
