import { writeSync } from 'node:fs';
import type { Machine } from '../backend/machine/machine';
import type { OptimizationLevel, Pass } from '../backend/options';
import { compileFile, runFile } from '../driver/compile';
import { createMachine, ownHooksOf } from '../driver/load-backend';
import { loadHooks } from '../driver/load-target';
import type { Input, Request } from '../driver/program';
import { count } from '../source/wording';
import { catchingUsage, readInput, targetOf } from './consumer';
import { tuneForCompiling, tuneForRunning } from './engine';
import type { TargetFlags } from './flags';
import { guardInputs, isFile } from './overwriting';
import { STATUS, printDiagnostics, type WrongCall } from './status';
import { failToPrint } from './streams';
import { writeFiles } from './write';

export interface ProgramFlags extends TargetFlags {
  readonly optimize: OptimizationLevel;
  readonly fastMath?: boolean;
  readonly parallel?: number;
  readonly transform?: string[];
  readonly openscop?: string;
  readonly define?: string[];
  readonly targetDefine?: string[];
  readonly profile?: string;
}

export interface CompileFlags extends ProgramFlags {
  readonly output?: string;
  readonly dump?: Pass;
}

export interface RunFlags extends ProgramFlags {
  readonly steps?: number;
  readonly seed?: number;
  readonly threadLimit?: number;
  readonly writeProfile?: string;
  readonly quiet?: boolean;
}

/** Reads all that is named, and then does the work. */
export function withProgram(
  name: string,
  flags: ProgramFlags,
  wrongCall: WrongCall,
  work: (input: Input, machine: Machine, request: Request) => number,
): Promise<number> {
  if (name === '-' && flags.openscop === '-') wrongCall('only one of the program and --openscop can be standard input');
  return catchingUsage(wrongCall, async () => {
    const input = readInput(name);
    const profile = flags.profile === undefined ? undefined : readInput(flags.profile, 'profile');
    if (!input || (flags.profile !== undefined && !profile)) return STATUS.fault;
    const openScop = flags.openscop === undefined ? undefined : readInput(flags.openscop, 'OpenScop file');
    if (flags.openscop !== undefined && !openScop) return STATUS.fault;
    const given = flags.hooks === undefined ? undefined : loadHooks(flags.hooks);
    const hooks = given?.backend ? given : { ...ownHooksOf(flags.target), ...given };
    const target = await targetOf(flags, flags.targetDefine, hooks);
    if (!target) return STATUS.fault;
    const { optimize: level, fastMath, parallel, include: includeDirs, define: defines } = flags;
    const request = { level, fastMath, parallel, includeDirs, defines, profile, transforms: flags.transform, openScop };
    return work(input, createMachine(target, hooks), request);
  });
}

export const namedInputs = (name: string, flags: ProgramFlags): (string | undefined)[] => [
  name,
  flags.target,
  flags.hooks,
  flags.openscop,
];

export const writeText = (path: string, text: string): number => writeFiles([{ path, before: undefined, after: text }]);

export function runCompile(name: string, flags: CompileFlags, wrongCall: WrongCall): Promise<number> {
  const { output, dump } = flags;
  if (output === '-' && dump) wrongCall('only one of -o - and --dump can have the standard output');
  const guard = guardInputs({ '-o': output }, [...namedInputs(name, flags), flags.profile], wrongCall);
  return withProgram(name, flags, wrongCall, (input, machine, request) => {
    tuneForCompiling();
    const compiled = compileFile(input, machine, { ...request, dump });
    printDiagnostics(compiled.diagnostics);
    if (compiled.assembly === undefined) return STATUS.fault;
    guard();
    process.stdout.write(dump || isFile(output) ? compiled.dump : compiled.assembly);
    return isFile(output) ? writeText(output, compiled.assembly) : STATUS.success;
  });
}

/** The simulator never yields, so a stream would keep all of a program's output until it ends. */
function writeNow(stream: 'stdout' | 'stderr', bytes: Uint8Array): void {
  for (let written = 0; written < bytes.length;) {
    try {
      written += writeSync(stream === 'stdout' ? 1 : 2, bytes, written);
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code === 'EPIPE') process.exit(STATUS.success);
      if (code !== 'EAGAIN') failToPrint(error);
    }
  }
}

export function runProgram(name: string, words: string[], flags: RunFlags, wrongCall: WrongCall): Promise<number> {
  const { writeProfile } = flags;
  // The new profile may take the place of the one that is read.
  const guard = guardInputs({ '--write-profile': writeProfile }, namedInputs(name, flags), wrongCall);
  return withProgram(name, flags, wrongCall, (input, machine, request) => {
    tuneForRunning();
    const execution = runFile(input, machine, {
      ...request,
      stepLimit: flags.steps,
      seed: flags.seed,
      threadLimit: flags.threadLimit,
      arguments: words,
      recordsProfile: writeProfile !== undefined,
      onCompiled: (diagnostics) => (printDiagnostics(diagnostics), guard()),
      write: writeNow,
    });
    if (!execution) return STATUS.fault;
    const { status, instructions, cycles, profile, diagnostics } = execution;
    printDiagnostics(diagnostics);
    if (!flags.quiet) process.stderr.write(`${count(instructions, 'instruction')} in ${count(cycles, 'cycle')}\n`);
    return (writeProfile !== undefined && writeText(writeProfile, profile!)) || status;
  });
}
