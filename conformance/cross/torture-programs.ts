// GCC's gcc.c-torture/execute, compiled and run once without machgen:
//
//   torture/src/              the programs
//   torture/PORT/NAME.json    a Baseline
//   torture/PORT/NAME.On.json whether GCC passes it at that level without other flags
//   torture/PORT/NAME.i.json  its text with that of its headers
//   torture/PORT/passed       the hashes of programs from machgen that have passed
import { existsSync, mkdirSync, readFileSync, readdirSync, renameSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { WORK_DIR, unpack } from '../gcc/sources';
import { run } from '../support/process';
import { messageOf } from '../support/suite';
import type { Platform } from './platforms';
import { UNSCHEDULED, compile, compilerOf, execute } from './toolchain';

const TORTURE_DIR = join(WORK_DIR, 'torture');
const PROGRAM_DIR = join(TORTURE_DIR, 'src');
const IN_ARCHIVE = 'gcc/testsuite/gcc.c-torture/execute';

/** `sources` holds the assembly of each of the program's files, by name. */
type Baseline = { passes: true; sources: [string, string][] } | { passes: false; reason: string };

/** Paths within the folder of programs, without `.c`. */
export async function torturePrograms(): Promise<string[]> {
  if (!existsSync(PROGRAM_DIR)) {
    const selection = ['--strip-components=5', '--wildcards', `*/${IN_ARCHIVE}`];
    await unpack(PROGRAM_DIR, selection, `Copy GCC's ${IN_ARCHIVE} to ${PROGRAM_DIR}.`);
  }
  return ['.', 'ieee', 'builtins'].flatMap((folder) =>
    readdirSync(join(PROGRAM_DIR, folder))
      .filter((name) => name.endsWith('.c') && !(folder === 'builtins' && name.endsWith('-lib.c')))
      .map((name) => join(folder, name.slice(0, -'.c'.length)))
      .sort(),
  );
}

/** As `--every` and `--only` ask. */
export function sample(programs: readonly string[], every: number, only: RegExp | undefined): string[] {
  return programs.filter((program, index) => index % every === 0 && (only?.test(program) ?? true));
}

function filesOf(program: string): string[] {
  return dirname(program) === 'builtins' ? [program, `${program}-lib`, 'builtins/lib/main'] : [program];
}

/** The flags that a program asks for on every target, such as -fwrapv, without which it may have no meaning. */
function flagsOf(program: string): string[] {
  const text = readFileSync(pathOf(program), 'latin1');
  const asked = [...text.matchAll(/dg-(?:additional-)?options (?:\{ )?"([^"]*)" +\}/g)]
    .flatMap(([, flags]) => flags.split(' '))
    .filter((flag) => /^-(f|std=)/.test(flag));
  // These programs define the library's functions, which must not be turned into calls of themselves.
  return dirname(program) === 'builtins' ? [...asked, '-fno-tree-loop-distribute-patterns'] : asked;
}

async function measureBaseline(platform: Platform, program: string, flags: string[]): Promise<Baseline> {
  const sources: [string, string][] = [];
  for (const file of filesOf(program)) {
    try {
      sources.push([file, await compile(platform, PROGRAM_DIR, `${file}.c`, flags)]);
    } catch (error) {
      // Only the compiler's own refusal is a verdict worth keeping.
      if (!/ended with status/.test(messageOf(error))) throw error;
      return { passes: false, reason: messageOf(error) };
    }
  }
  const { fault } = await execute(platform, new Map(sources));
  return fault === undefined ? { passes: true, sources } : { passes: false, reason: fault };
}

async function cached<Result>(path: string, measure: () => Promise<Result>): Promise<Result> {
  if (existsSync(path)) return JSON.parse(readFileSync(path, 'utf8')) as Result;

  const result = await measure();
  mkdirSync(dirname(path), { recursive: true });
  const partial = `${path}.${process.pid}.part`;
  writeFileSync(partial, JSON.stringify(result));
  renameSync(partial, path);
  return result;
}

export function baselineOf(platform: Platform, program: string): Promise<Baseline> {
  const flags = [...flagsOf(program), ...UNSCHEDULED];
  return cached(join(TORTURE_DIR, platform.port, `${program}.json`), () => measureBaseline(platform, program, flags));
}

/** With no flag but the level of optimization. */
export function passesWithGcc(platform: Platform, program: string, level: string): Promise<boolean> {
  return cached(
    join(TORTURE_DIR, platform.port, `${program}.O${level}.json`),
    async () => (await measureBaseline(platform, program, [`-O${level}`, '-w'])).passes,
  );
}

/** With its line markers. A program that includes nothing, or one that GCC cannot preprocess, is given as it is. */
export async function preprocessed(platform: Platform, program: string): Promise<Buffer> {
  const source = readFileSync(pathOf(program));
  if (!/^\s*#\s*include/m.test(source.toString('latin1'))) return source;
  const text = await cached(join(TORTURE_DIR, platform.port, `${program}.i.json`), async () => {
    const { status, stdout } = await run(compilerOf(platform), ['-E', pathOf(program)], { encoding: 'latin1' });
    return status === 0 ? stdout : null;
  });
  return text === null ? source : Buffer.from(text, 'latin1');
}

export function pathOf(program: string): string {
  return join(PROGRAM_DIR, `${program}.c`);
}

export function passedOutputsPath({ port }: Platform): string {
  return join(TORTURE_DIR, port, 'passed');
}
