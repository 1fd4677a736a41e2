// The library. Everything exported here is a promise to its users, so add to it with care.
import { compileDispatcher } from './backend/dispatcher';
import type { Machine as Backend } from './backend/machine/machine';
import { LEVELS, MAX_THREADS, PASSES, type OptimizationLevel, type Pass } from './backend/options';
import { printProgram } from './backend/output/assembly';
import type { Difference } from './diff/model';
import { formatDifference } from './diff/text/format';
import type { Options } from './driver/analyze';
import { checkFiles, type CheckOptions } from './driver/check';
import { compileFile, runFile } from './driver/compile';
import { diffTargets } from './driver/diff';
import { generateFiles, type Generated } from './driver/generate';
import { createMachine, ownHooksOf } from './driver/load-backend';
import { loadTarget as load, type TargetOptions as LoadOptions } from './driver/load-target';
import { explainLoops } from './driver/loops';
import type { Request } from './driver/program';
import { scheduleFile } from './driver/schedule';
import type { LoopReport } from './loops/report/report';
import { formatLoopReport } from './loops/report/text';
import type { Strategy } from './schedule/schedule';
import { formatDiagnostic, type Diagnostic } from './source/diagnostic';
import type { Target } from './target/target';
import { scheduleJson, type ScheduleJson } from './view/json';

export { formatDiagnostic, type Diagnostic, type Message } from './source/diagnostic';
export type { BackendHooks } from './target/backend-hooks';
export type { CheckOptions, Generated, Options };

function checkPaths(paths: readonly string[]): readonly string[] {
  if (Array.isArray(paths) && paths.length > 0) return paths as readonly string[];
  throw new TypeError('expected an array of at least one path');
}

/** Reads the files in order as one description and gives the text of its modules. Writes nothing. */
export async function generate(paths: readonly string[], options: Options = {}): Promise<Generated> {
  return generateFiles(checkPaths(paths), options);
}

/** Reads the files in order as one description and gives all its errors and warnings. */
export async function check(paths: readonly string[], options: CheckOptions = {}): Promise<Diagnostic[]> {
  return checkFiles(checkPaths(paths), options);
}

export interface Diffed {
  /** As `diff --json` prints it. Absent if a description has errors. */
  readonly difference: Difference | undefined;
  /** As `diff` prints it. */
  readonly text: string;
  readonly diagnostics: readonly Diagnostic[];
}

/** Each side is named as for the command. Rejects if one names nothing. */
export async function diff(old: string, changed: string, options: Options = {}): Promise<Diffed> {
  const { difference, diagnostics } = await diffTargets({ old, new: changed }, options);
  return { difference, text: difference ? formatDifference(difference, false) : '', diagnostics };
}

export interface TargetOptions extends Options, Pick<LoadOptions, 'cpu' | 'hooks'> {
  /** Macros for the description's C conditions, as with `-D`. */
  readonly defines?: Readonly<Record<string, string>>;
}

/** A target with its core chosen, ready to schedule or compile any number of inputs. */
export interface Machine {
  readonly name: string;
}

const loadedMachines = new WeakMap<Machine, { readonly target: Target; backend(): Backend }>();

function partsOf(machine: Machine): { readonly target: Target; backend(): Backend } {
  const parts = loadedMachines.get(machine);
  if (!parts) throw new TypeError('expected a machine from loadTarget');
  return parts;
}

/** `target` is a built-in name, a description or a generated folder. Rejects with the messages that the command prints. */
export async function loadTarget(target: string, options: TargetOptions = {}): Promise<Machine> {
  const loaded = await load(target, { ...options, defines: new Map(Object.entries(options.defines ?? {})) });
  if (!loaded.target) throw new Error(loaded.diagnostics.map(formatDiagnostic).join(''));
  const configured = loaded.target;
  const machine = { name: configured.name };
  let backend: Backend | undefined;
  loadedMachines.set(machine, {
    target: configured,
    backend: () => (backend ??= createMachine(configured, options.hooks?.backend ? options.hooks : ownHooksOf(target))),
  });
  return machine;
}

export interface ScheduleOptions extends Strategy {
  /** Names the input in messages. */
  readonly path?: string;
}

export interface Scheduled {
  /** As `schedule --json` prints them. Empty if there are errors. */
  readonly functions: ScheduleJson['functions'];
  /** The input in its new order. Empty if there are errors. */
  readonly assembly: string;
  readonly diagnostics: readonly Diagnostic[];
}

export function schedule(input: string | Uint8Array, machine: Machine, options: ScheduleOptions = {}): Scheduled {
  const { target } = partsOf(machine);
  const { schedule: result, diagnostics } = scheduleFile(options.path ?? '<input>', input, target, options);
  let assembly: string | undefined;
  return {
    functions: scheduleJson(result?.functions ?? [], target).functions,
    get assembly(): string {
      return (assembly ??= result?.assembly() ?? '');
    },
    diagnostics,
  };
}

export interface ProgramOptions {
  /** Names the source in messages, and says where its quoted includes are. One that ends in `.i` is not preprocessed. */
  readonly path?: string;
  /** As `-O`; the default is `'0'`. */
  readonly optimize?: OptimizationLevel;
  /** As `-ffast-math`. */
  readonly fastMath?: boolean;
  /** As `--parallel`. */
  readonly parallel?: number;
  /** Each as `--transform`. */
  readonly transforms?: readonly string[];
  /** The text of a file for `--openscop`. */
  readonly openScop?: string;
  readonly includeDirs?: readonly string[];
  /** Macros for the preprocessor. */
  readonly defines?: Readonly<Record<string, string>>;
  /** As `run` gave it. */
  readonly profile?: string;
}

function requestOf(options: ProgramOptions): Request {
  const { optimize, fastMath, parallel, transforms, openScop, includeDirs, defines = {}, profile } = options;
  return {
    level: oneOf('optimize', LEVELS, optimize),
    fastMath,
    parallel: wholeNumber('parallel', parallel, 1, MAX_THREADS),
    transforms,
    openScop: openScop === undefined ? undefined : { path: '<openscop>', content: openScop },
    includeDirs,
    defines: Object.entries(defines).map(([name, value]) => `${name}=${value}`),
    profile: profile === undefined ? undefined : { path: '<profile>', content: profile },
  };
}

function wholeNumber(option: string, value: number | undefined, least: number, most: number): number | undefined {
  if (value === undefined || (Number.isInteger(value) && least <= value && value <= most)) return value;
  throw new TypeError(`expected ${option} to be a whole number from ${least} to ${most}`);
}

function oneOf<Value>(option: string, valid: readonly Value[], value: Value | undefined): Value | undefined {
  if (value === undefined || valid.includes(value)) return value;
  throw new TypeError(`expected ${option} to be one of ${JSON.stringify(valid)}`);
}

export interface CompileOptions extends ProgramOptions {
  readonly dump?: Pass;
}

export interface Compiled {
  /** Empty if there are errors. */
  readonly assembly: string;
  readonly dump: string;
  readonly diagnostics: readonly Diagnostic[];
}

export function compile(source: string | Uint8Array, machine: Machine, options: CompileOptions = {}): Compiled {
  const request = { ...requestOf(options), dump: oneOf('dump', PASSES, options.dump) };
  const compiled = compileFile(
    { path: options.path ?? '<input>', content: source },
    partsOf(machine).backend(),
    request,
  );
  return { ...compiled, assembly: compiled.assembly ?? '' };
}

/** The forms are made when first read, and are empty if there are errors. */
export interface Explained {
  /** As `loops --json` prints them. */
  readonly loops: LoopReport['loops'];
  /** As `loops` prints it. */
  readonly text: string;
  /** As `loops --emit-c` prints it. */
  readonly c: string;
  /** As `loops --emit-openscop` prints it. */
  readonly openScop: string;
  readonly diagnostics: readonly Diagnostic[];
}

/** Here the default of `optimize` is `'3'`. */
export function loops(
  source: string | Uint8Array,
  machine: Machine,
  options: Omit<ProgramOptions, 'profile'> = {},
): Explained {
  const input = { path: options.path ?? '<input>', content: source };
  const request = requestOf({ ...options, optimize: options.optimize ?? '3' });
  const { explanation, diagnostics } = explainLoops(input, partsOf(machine).backend(), request);
  let report: LoopReport | undefined;
  let c: string | undefined;
  let openScop: string | undefined;
  const reported = (): LoopReport => (report ??= explanation?.report() ?? { version: 1, loops: [] });
  return {
    get loops(): LoopReport['loops'] {
      return reported().loops;
    },
    get text(): string {
      return explanation ? formatLoopReport(reported()) : '';
    },
    get openScop(): string {
      return (openScop ??= explanation?.printOpenScop() ?? '');
    },
    get c(): string {
      return (c ??= explanation?.printC() ?? '');
    },
    diagnostics,
  };
}

export interface DispatchOptions {
  readonly name: string;
  /** The names of functions that take one pointer. A name may be repeated. */
  readonly handlers: readonly string[];
}

/** The assembly of `void name(int index, void *context)`, which goes to `handlers[index](context)` unchecked. */
export function compileDispatch(machine: Machine, { name, handlers }: DispatchOptions): string {
  const isName = (text: unknown): boolean => typeof text === 'string' && /^[A-Za-z_]\w*$/.test(text);
  if (!Array.isArray(handlers) || handlers.length === 0) throw new TypeError('expected at least one handler');
  if (![name, ...(handlers as readonly unknown[])].every(isName))
    throw new TypeError('expected the name and each handler to be an identifier of C');
  const backend = partsOf(machine).backend();
  return printProgram(backend, compileDispatcher(backend, name, handlers));
}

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
    onCompiled: (diagnostics) => (compiling = diagnostics),
    write: (stream, bytes) => written[stream].push(Buffer.from(bytes)),
  });
  const { status = 1, instructions = 0, cycles = 0, profile, diagnostics = [] } = execution ?? {};
  const [output, errorOutput] = [written.stdout, written.stderr].map((chunks) => Buffer.concat(chunks).toString());
  return { status, output, errorOutput, instructions, cycles, profile, diagnostics: [...compiling, ...diagnostics] };
}
