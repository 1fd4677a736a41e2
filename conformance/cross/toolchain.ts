// Cross compilers and QEMU: from C to assembly, and from assembly to whether the program passes.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ensurePackages, hasApt } from '../support/apt';
import { hasCommand, run, runChecked } from '../support/process';
import { inScratch } from '../support/scratch';
import { PLATFORMS, type Platform } from './platforms';

const PACKAGES = [
  'gcc-12-riscv64-linux-gnu',
  'gcc-12-aarch64-linux-gnu',
  'libc6-dev-riscv64-cross',
  'libc6-dev-arm64-cross',
  'qemu-user',
];
/** Input for the scheduler: the RTL of each instruction, in an order that GCC has not scheduled. */
export const UNSCHEDULED = ['-O2', '-fno-schedule-insns', '-fno-schedule-insns2', '-dP', '-w'];

/** A hang is caught by processor time, which a busy machine does not stretch; wall time only catches a sleeper. */
const CPU_SECONDS = 20;
const WALL_MILLISECONDS = 600_000;

/** Assembly by file name. Text is in latin1 throughout, so that every byte comes back as it was. */
export type Sources = ReadonlyMap<string, string>;

interface Execution {
  /** Undefined if the program ended with status 0. */
  fault: string | undefined;
  stdout: string;
}

export function compilerOf({ triple }: Platform): string {
  return `${triple}-gcc-12`;
}

export async function ensureToolchains(): Promise<void> {
  const commands = PLATFORMS.flatMap((platform) => [compilerOf(platform), platform.emulator]);
  if (!(await hasApt()) && (await Promise.all(commands.map(hasCommand))).every(Boolean)) return;
  await ensurePackages(PACKAGES, `Put ${commands.join(', ')} on the PATH, with each C library in /usr/TRIPLE.`);
}

export async function compile(platform: Platform, cwd: string, file: string, flags: string[]): Promise<string> {
  const args = [platform.tuning, ...flags, '-S', file, '-o', '-'];
  return (await runChecked(compilerOf(platform), args, { cwd, encoding: 'latin1' })).stdout;
}

export function compileText(platform: Platform, source: string, flags: string[]): Promise<string> {
  return inScratch((folder) => {
    writeFileSync(join(folder, 'source.c'), source);
    return compile(platform, folder, 'source.c', flags);
  });
}

const OBJECTS = 'OBJECTS.o';
const linkerArguments = new Map<Platform, Promise<string>>();

/** What the driver would pass to ld, without its plugin. Calling ld directly saves two processes a program. */
async function askLinkerArguments(platform: Platform): Promise<string> {
  const { stderr } = await runChecked(compilerOf(platform), [
    '-###',
    '-fno-use-linker-plugin',
    OBJECTS,
    '-lm',
    '-Wl,--as-needed',
    '-lgomp',
  ]);
  const words = /^ \S*collect2"? (.*)$/m.exec(stderr)?.[1];
  if (words === undefined) throw new Error(`${compilerOf(platform)} does not show how it links`);
  return words.replace(OBJECTS, '*.o');
}

/** Assembles and links the sources, and runs the program in an empty folder. */
export async function execute(platform: Platform, sources: Sources): Promise<Execution> {
  if (!linkerArguments.has(platform)) linkerArguments.set(platform, askLinkerArguments(platform));
  const { triple, emulator } = platform;
  const texts = [...sources.values()];
  // One shell does it all, since each fork of this large process costs as much as a small program's whole run.
  const script = [
    'ulimit -c 0',
    `ulimit -t ${CPU_SECONDS}`,
    ...texts.map((_, index) => `${triple}-as ${index}.s -o ${index}.o`),
    `${triple}-ld ${await linkerArguments.get(platform)} -o program`,
    `exec ${emulator} -L /usr/${triple} ./program`,
  ].join(' && ');

  return inScratch(async (cwd) => {
    texts.forEach((text, index) => writeFileSync(join(cwd, `${index}.s`), text, 'latin1'));
    const { status, signal, stdout, stderr } = await run('sh', ['-c', script], { cwd, timeout: WALL_MILLISECONDS });
    if (status === 0) return { fault: undefined, stdout };
    const ending = signal === 'SIGKILL' || signal === 'SIGXCPU' ? 'a time-out' : (signal ?? `status ${status}`);
    const said = stderr.trim().split('\n').slice(0, 2).join(' ');
    return { fault: `ended with ${ending}${said && `: ${said}`}`, stdout };
  });
}
