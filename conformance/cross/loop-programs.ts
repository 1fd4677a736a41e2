// GCC's tests of its own loop optimizers, unpacked as loops/src/{vect,graphite,autopar}.
import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { WORK_DIR, unpack } from '../gcc/sources';
import { run } from '../support/process';
import type { Platform } from './platforms';
import { compilerOf } from './toolchain';

const PROGRAM_DIR = join(WORK_DIR, 'loops', 'src');
const CHOSEN: Readonly<Record<string, RegExp>> = {
  vect: /^vect-(\d|align|peel|strided|reduc).*\.c$/,
  graphite: /^(interchange|block|run-id).*\.c$/,
  autopar: /\.c$/,
};

/** Such as `vect/vect-1`. */
export async function loopPrograms(): Promise<string[]> {
  const folders = Object.keys(CHOSEN);
  if (!existsSync(PROGRAM_DIR)) {
    const wanted = folders.map((folder) => `*/gcc/testsuite/gcc.dg/${folder}`);
    const byHand = `Copy ${folders.join(', ')} from GCC's gcc/testsuite/gcc.dg to ${PROGRAM_DIR}.`;
    await unpack(PROGRAM_DIR, ['--strip-components=4', '--wildcards', ...wanted], byHand);
  }
  return folders.flatMap((folder) =>
    readdirSync(join(PROGRAM_DIR, folder))
      .filter((name) => CHOSEN[folder].test(name))
      .map((name) => `${folder}/${name.slice(0, -'.c'.length)}`)
      .sort(),
  );
}

export const loopProgramPath = (program: string): string => join(PROGRAM_DIR, `${program}.c`);

/** With its line markers. Absent if GCC cannot preprocess it. */
export async function preprocessedLoopProgram(platform: Platform, program: string): Promise<Buffer | undefined> {
  const { status, stdout } = await run(compilerOf(platform), ['-E', loopProgramPath(program)], { encoding: 'latin1' });
  return status === 0 ? Buffer.from(stdout, 'latin1') : undefined;
}

/** The others are only meant to be compiled. */
export const isSelfChecking = (program: string, preprocessed: Buffer): boolean =>
  /\bmain\s*\(/.test(preprocessed.toString('latin1')) &&
  !/dg-do (compile|link|assemble)/.test(readFileSync(loopProgramPath(program), 'latin1'));

export const forbidsFastMath = (program: string): boolean =>
  readFileSync(loopProgramPath(program), 'latin1').includes('-fno-fast-math');
