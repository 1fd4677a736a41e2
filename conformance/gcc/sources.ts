// GCC's sources and builds live in a work folder outside the repository:
//
//   src/                 Debian's gcc-12-source, unpacked and unpatched
//   PORT/build/          the generators, built for one port
//   cc1/PORT/            a build of the C compiler
//   samples/PORT/        zlib, compiled as input for the scheduler
//   torture/             gcc.c-torture/execute, and what it compiles to
//   failures/SUITE/      what the last run of a scheduling suite got wrong
import { existsSync, mkdirSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { ensurePackages } from '../support/apt';
import { runChecked } from '../support/process';

export const GCC_VERSION = '12.2.0';

const cacheDir = process.env.XDG_CACHE_HOME || join(homedir(), '.cache');
export const WORK_DIR = resolve(process.env.MACHGEN_GCC_DIR || join(cacheDir, 'machgen-gcc'));
export const SOURCE_DIR = join(WORK_DIR, 'src');

const UNUSED = ['gcc/testsuite', 'gcc/po', 'gcc/ada', 'libgo', 'libphobos', 'libstdc++-v3'];
const BY_HAND = `Unpack the sources of GCC ${GCC_VERSION} as ${SOURCE_DIR}, or set MACHGEN_GCC_DIR to a folder that has them as src.`;

/** Unpacks GCC's archive as `folder`. `selection` holds the arguments of tar that choose and rename its files. */
export async function unpack(folder: string, selection: readonly string[], withoutApt: string): Promise<void> {
  await ensurePackages(['gcc-12-source', 'xz-utils'], withoutApt);
  const { stdout } = await runChecked('dpkg', ['--listfiles', 'gcc-12-source']);
  const archive = /^.*\/gcc-12[^/]*\.tar\.xz$/m.exec(stdout)?.[0];
  if (!archive) throw new Error(`the package gcc-12-source holds no archive of GCC. ${withoutApt}`);

  console.error(`Unpacking GCC into ${folder}`);
  // The folder gets its name last, so that an interrupted run is not taken for a finished one.
  const partial = `${folder}.part`;
  rmSync(partial, { recursive: true, force: true });
  mkdirSync(partial, { recursive: true });
  await runChecked('tar', ['-xf', archive, '-C', partial, ...selection]);
  renameSync(partial, folder);
}

export async function ensureSources(): Promise<void> {
  const excluded = UNUSED.map((folder) => `--exclude=*/${folder}`);
  if (!existsSync(SOURCE_DIR)) await unpack(SOURCE_DIR, ['--strip-components=1', ...excluded], BY_HAND);
  // Other distributions ship later releases under the same package name, and their descriptions differ.
  const versionFile = join(SOURCE_DIR, 'gcc', 'BASE-VER');
  const found = existsSync(versionFile) ? `GCC ${readFileSync(versionFile, 'utf8').trim()}` : 'no GCC';
  if (found !== `GCC ${GCC_VERSION}`) throw new Error(`${SOURCE_DIR} holds ${found}. ${BY_HAND}`);
}

/** The files of a port's description, in the order that GCC's build reads them. */
export function descriptionOf(port: string): string[] {
  return [join(SOURCE_DIR, 'gcc', 'common.md'), join(SOURCE_DIR, 'gcc', 'config', port, `${port}.md`)];
}
