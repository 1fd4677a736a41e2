// The library. Everything exported here is a promise to its users, so add to it with care.
import type { Options } from './driver/analyze';
import { checkFiles } from './driver/check';
import { generateFiles, type Generated } from './driver/generate';
import { loadTarget as load, type TargetOptions as LoadOptions } from './driver/load-target';
import { scheduleFile } from './driver/schedule';
import type { Strategy } from './schedule/schedule';
import { formatDiagnostic, type Diagnostic } from './source/diagnostic';
import type { Target } from './target/target';
import { scheduleJson, type ScheduleJson } from './view/json';

export { formatDiagnostic, type Diagnostic, type Message } from './source/diagnostic';
export type { Generated, Options };

function checkPaths(paths: readonly string[]): readonly string[] {
  if (Array.isArray(paths) && paths.length > 0) return paths as readonly string[];
  throw new TypeError('expected an array of at least one path');
}

/** Reads the files in order as one description and gives the text of its modules. Writes nothing. */
export async function generate(paths: readonly string[], options: Options = {}): Promise<Generated> {
  const { files, diagnostics } = await generateFiles(checkPaths(paths), options);
  return { files, diagnostics };
}

/** Reads the files in order as one description and gives all its errors and warnings. */
export async function check(paths: readonly string[], options: Options = {}): Promise<Diagnostic[]> {
  return checkFiles(checkPaths(paths), options);
}

export interface TargetOptions extends Options, Pick<LoadOptions, 'cpu' | 'hooks'> {
  /** Macros for the description's C conditions, as with `-D`. */
  readonly defines?: Readonly<Record<string, string>>;
}

/** A target with its core chosen, ready to schedule any number of inputs. */
export interface Machine {
  readonly name: string;
}

const targets = new WeakMap<Machine, Target>();

/** `target` is a built-in name, a description or a generated folder. Rejects with the messages that the command prints. */
export async function loadTarget(target: string, options: TargetOptions = {}): Promise<Machine> {
  const loaded = await load(target, { ...options, defines: new Map(Object.entries(options.defines ?? {})) });
  if (!loaded.target) throw new Error(loaded.diagnostics.map(formatDiagnostic).join(''));
  const machine = { name: loaded.target.name };
  targets.set(machine, loaded.target);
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
  const target = targets.get(machine);
  if (!target) throw new TypeError('expected a machine from loadTarget');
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
