// The built package, reached through the entry points that package.json gives its users.
import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { loadGenerated } from './load';
import type { AutomataModule, InsnsModule } from './modules';
import { run } from './support/process';
import { inScratch } from './support/scratch';
import { automataTrace, insnsTrace } from './trace';

const ROOT = join(__dirname, '..');
const manifest = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8')) as {
  bin: { machgen: string };
  main: string;
};

export interface Diagnostic {
  severity: string;
  name?: string;
  message: string;
  file: string;
  line: number;
  column: number;
}

/** A loaded target, which only the library looks into. */
export type Machine = object;

export interface ScheduleOptions {
  path?: string;
  keepOrder?: boolean;
  budget?: number;
  adjustOffsets?: boolean;
  modulo?: boolean;
}

export interface Block {
  cycles: number;
  cyclesBefore: number;
  optimal: boolean;
  insns: readonly { uid: number; text: string; cycle: number; reservation: string | null; units: string | null }[];
}

export interface Scheduled {
  functions: readonly { name: string; blocks: readonly Block[] }[];
  assembly: string;
  diagnostics: readonly Diagnostic[];
}

export interface CompileOptions {
  path?: string;
  optimize?: string;
  parallel?: number;
  fastMath?: boolean;
  dump?: string;
  profile?: string;
  openScop?: string;
}

export interface ReadOptions {
  jobs?: number;
  stateBudget?: number;
  cacheDir?: string;
  readFile?: (path: string) => Buffer | undefined;
}

interface Ran {
  status: number;
  output: string;
  instructions: number;
  cycles: number;
  profile: string | undefined;
  diagnostics: readonly Diagnostic[];
}

interface Loop {
  file: string;
  line: number;
  vectorized: boolean;
  remarks: readonly { pass: string; text: string }[];
}

interface Library {
  generate(
    files: string[],
    options: ReadOptions,
  ): Promise<{ files: ReadonlyMap<string, string>; diagnostics: readonly Diagnostic[] }>;
  check(files: string[], options: ReadOptions): Promise<Diagnostic[]>;
  diff(
    old: string,
    changed: string,
    options: ReadOptions,
  ): Promise<{ difference: object | undefined; text: string; diagnostics: readonly Diagnostic[] }>;
  loadTarget(
    spec: string,
    options: ReadOptions & { cpu?: string; defines?: Readonly<Record<string, string>> },
  ): Promise<Machine>;
  schedule(text: string | Uint8Array, machine: Machine, options: ScheduleOptions): Scheduled;
  compile(
    source: string | Uint8Array,
    machine: Machine,
    options: CompileOptions,
  ): { assembly: string; dump: string; diagnostics: readonly Diagnostic[] };
  loops(
    source: string | Uint8Array,
    machine: Machine,
    options: CompileOptions,
  ): { c: string; text: string; openScop: string; loops: readonly Loop[]; diagnostics: readonly Diagnostic[] };
  run(
    source: string | Uint8Array,
    machine: Machine,
    options: CompileOptions & { steps?: number; writeProfile?: boolean },
  ): Ran;
}

export interface Traces {
  insns: string;
  automata: string;
}

function built(entry: string): string {
  const path = join(ROOT, entry);
  if (!existsSync(path)) throw new Error(`${entry} is missing; run npm run build`);
  return path;
}

export function library(): Library {
  return createRequire(__filename)(built(manifest.main)) as Library;
}

/** A module behind the entry points, for the fuzzer alone. */
export const builtModule = <Module>(path: string): Module =>
  createRequire(__filename)(join(dirname(built(manifest.main)), path)) as Module;

/** The built code of one folder of the package. */
export function builtCodeOf(folder: string): string[] {
  const path = join(dirname(built(manifest.main)), folder);
  const names = readdirSync(path, { recursive: true, encoding: 'utf8' }).filter((name) => name.endsWith('.js'));
  return names.sort().map((name) => readFileSync(join(path, name), 'utf8'));
}

/** The arguments that make Node run the command. */
export const commandArgs = (args: readonly string[]): string[] => [built(manifest.bin.machgen), ...args];

/** The arguments that make Node run `machgen generate` with nothing kept from an earlier run. */
export function coldGenerateArgs(files: readonly string[], output: string): string[] {
  return commandArgs(['generate', ...files, '-o', output, '--no-cache']);
}

export function machgenTraces(files: readonly string[]): Promise<Traces> {
  return inScratch(async (output) => {
    const { status, signal, stderr } = await run(process.execPath, coldGenerateArgs(files, output));
    if (status !== 0) {
      const reason = /^.*error.*$/im.exec(stderr)?.[0] ?? stderr.split('\n')[0];
      throw new Error(`machgen ended with ${signal ?? `status ${status}`}: ${reason}`);
    }
    return {
      insns: insnsTrace(loadGenerated<InsnsModule>(join(output, 'insns.ts')).insns),
      automata: automataTrace(loadGenerated<AutomataModule>(join(output, 'automata.ts'))),
    };
  });
}
