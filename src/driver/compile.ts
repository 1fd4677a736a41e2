// C to assembly, or to a run of the simulator.
import { compileUnit } from '../backend/compile';
import type { Program } from '../backend/ir/program';
import type { Machine } from '../backend/machine/machine';
import { goalOf } from '../backend/options';
import { printProgram } from '../backend/output/assembly';
import { ProfileRecorder, readProfile } from '../backend/switch/profile';
import { optimizeLoops } from '../loops/optimize';
import type { ThreadOptions } from '../simulate/library/libgomp';
import { simulate } from '../simulate/simulate';
import { decode } from '../source/decode';
import type { Diagnostic } from '../source/diagnostic';
import { SourceFile } from '../source/file';
import { Reporter } from '../source/reporter';
import { loopContextOf, loopPassesOf, readUnit, type Input, type Request } from './program';

const DEFAULT_STEP_LIMIT = 1_000_000_000;

function build(
  input: Input,
  machine: Machine,
  request: Request,
  reporter: Reporter,
  recorder?: ProfileRecorder,
): { program: Program; dump: string } | undefined {
  const { level = '0', profile: profiled, dump } = request;
  const source = readUnit(input, machine, request, reporter);
  const profile = profiled && readProfile(new SourceFile(profiled.path, decode(profiled.content)), reporter);
  if (reporter.errorCount > 0) return undefined;
  const unit = optimizeLoops(source, loopContextOf(machine, request, reporter), loopPassesOf(request));
  if (reporter.errorCount > 0) return undefined;
  const built = compileUnit(machine, unit, { goal: goalOf(level), dump, profile, recorder }, reporter);
  return reporter.errorCount === 0 ? built : undefined;
}

interface Compilation {
  /** Absent if there are errors. */
  readonly assembly: string | undefined;
  readonly dump: string;
  readonly diagnostics: readonly Diagnostic[];
}

export function compileFile(input: Input, machine: Machine, request: Request): Compilation {
  const reporter = new Reporter();
  const built = build(input, machine, request, reporter);
  const assembly = built && reporter.attempt(() => printProgram(machine, built.program));
  return { assembly, dump: built?.dump ?? '', diagnostics: reporter.finish() };
}

interface RunRequest extends Request, ThreadOptions {
  readonly stepLimit?: number;
  readonly arguments?: readonly string[];
  readonly recordsProfile?: boolean;
  /** Called with the compiler's messages, before the program starts. */
  onCompiled(diagnostics: readonly Diagnostic[]): void;
  write(stream: 'stdout' | 'stderr', bytes: Uint8Array): void;
}

interface Execution {
  readonly status: number;
  readonly instructions: number;
  readonly cycles: number;
  readonly profile: string | undefined;
  /** What stopped the program, if anything did. */
  readonly diagnostics: readonly Diagnostic[];
}

/** Absent if the program does not compile. */
export function runFile(input: Input, machine: Machine, request: RunRequest): Execution | undefined {
  const compiling = new Reporter();
  const recorder = request.recordsProfile ? new ProfileRecorder() : undefined;
  const built = build(input, machine, request, compiling, recorder);
  const running = new Reporter();
  if (built && !built.program.functions.some(({ name }) => name === 'main')) {
    compiling.error(
      new SourceFile(input.path, '').span(0, 0),
      "there is nothing to run, since it does not define 'main'",
    );
  }
  request.onCompiled(compiling.finish());
  if (!built || compiling.errorCount > 0) return undefined;
  const { status, instructions, cycles, fault } = simulate(built.program, machine, {
    stepLimit: request.stepLimit ?? DEFAULT_STEP_LIMIT,
    seed: request.seed,
    threadLimit: request.threadLimit,
    arguments: [input.path, ...(request.arguments ?? [])],
    write: (stream, bytes) => request.write(stream, bytes),
    onProbe: recorder && ((probe, value) => recorder.record(probe, value)),
  });
  if (fault) running.error(fault.span, fault.message, ...fault.notes);
  return { status, instructions, cycles, profile: recorder?.text(), diagnostics: running.finish() };
}
