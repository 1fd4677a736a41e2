// Builds GCC's own generators, unpatched and at -O2, without building the compiler.
import { closeSync, copyFileSync, existsSync, mkdirSync, openSync, readFileSync, writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { ensurePackages, hasApt } from '../support/apt';
import { hasCommand, run, runChecked } from '../support/process';
import { TARGET_TRIPLES } from './ports';
import { SOURCE_DIR, WORK_DIR, ensureSources } from './sources';

const GENERATORS = ['genautomata', 'genoutput'] as const;
const TOOLS = ['g++', 'make', 'flex'];
const LIBRARIES = ['libgmp-dev', 'libmpfr-dev', 'libmpc-dev'];
export const JOBS = `-j${availableParallelism()}`;

const CONFIGURE_FLAGS = [
  '--cache-file=config.cache',
  '--enable-languages=c',
  '--enable-checking=release',
  '--enable-obsolete',
  '--disable-nls',
  '--disable-lto',
  '--disable-plugin',
];
/** The gcn port asks for its own assembler, which the generators never use. */
const CONFIGURE_ENV = { gcc_cv_as_gcn_asm_v4_syntax: 'yes' };
/** The lines of configure's cache that depend on the port. The rest hold for every port, and save most of its time. */
const PORT_SPECIFIC = /target|ac_cv_env|gcc_cv_(as|ld|gas|gld|nm|objdump|readelf|otool|libc|initfini)/;

export function generatorPath(port: string, name: (typeof GENERATORS)[number]): string {
  return join(WORK_DIR, port, 'build', name);
}

export async function step(cwd: string, command: string, args: string[], env?: NodeJS.ProcessEnv): Promise<void> {
  const logPath = join(cwd, 'log');
  const log = openSync(logPath, 'a');
  const { status } = await run(command, args, { cwd, env, stdout: log, stderr: log }).finally(() => closeSync(log));
  if (status !== 0) throw new Error(`${command} failed; see ${logPath}`);
}

export async function ensureTools(more: readonly string[] = []): Promise<void> {
  // Without apt there is no asking for the libraries; configure will say if they are missing.
  if (!(await hasApt()) && (await Promise.all(TOOLS.map(hasCommand))).every(Boolean)) return;
  await ensurePackages(
    [...TOOLS, ...LIBRARIES, ...more],
    'Install g++, make, flex and the headers of GMP, MPFR and MPC.',
  );
}

async function buildLibiberty(host: string): Promise<void> {
  const folder = join(WORK_DIR, `build-${host}`, 'libiberty');
  if (existsSync(join(folder, 'libiberty.a'))) return;
  mkdirSync(folder, { recursive: true });
  await step(folder, join(SOURCE_DIR, 'libiberty', 'configure'), ['CFLAGS=-O2']);
  await step(folder, 'make', [JOBS]);
}

async function configure(folder: string, host: string, target: string): Promise<void> {
  const hostCache = join(WORK_DIR, 'host.cache');
  const portCache = join(folder, 'config.cache');
  mkdirSync(folder, { recursive: true });
  if (existsSync(hostCache)) copyFileSync(hostCache, portCache);

  const systems = [`--build=${host}`, `--host=${host}`, `--target=${target}`];
  await step(folder, join(SOURCE_DIR, 'gcc', 'configure'), [...systems, ...CONFIGURE_FLAGS], CONFIGURE_ENV);

  if (existsSync(hostCache)) return;
  const lines = readFileSync(portCache, 'utf8').split('\n');
  writeFileSync(hostCache, lines.filter((line) => !PORT_SPECIFIC.test(line)).join('\n'));
}

export async function ensureGenerators(port: string): Promise<void> {
  await ensureSources();
  if (GENERATORS.every((name) => existsSync(generatorPath(port, name)))) return;

  await ensureTools();
  const folder = join(WORK_DIR, port);
  console.error(`Building GCC's generators in ${folder}`);
  const host = (await runChecked(join(SOURCE_DIR, 'config.guess'), [])).stdout.trim();
  await buildLibiberty(host);
  if (!existsSync(join(folder, 'Makefile'))) await configure(folder, host, TARGET_TRIPLES[port]);
  await step(folder, 'make', [JOBS, 'CXXFLAGS=-O2', ...GENERATORS.map((name) => `build/${name}`)]);
}
