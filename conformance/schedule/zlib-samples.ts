// zlib, as shipped with GCC, compiled into input for the scheduler:
//
//   samples/PORT/plain/NAME.s    with both of GCC's scheduling passes off
//   samples/PORT/gcc/NAME.s      the same insns after GCC's last scheduling pass
//   samples/PORT/gcc/NAME.tsv    function, uid, issue cycle and reservation, as that pass saw them
import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { SOURCE_DIR, WORK_DIR, ensureSources } from '../gcc/sources';
import { mapOnAllCores } from '../support/parallel';
import { inScratch } from '../support/scratch';
import type { Platform } from '../cross/platforms';
import { type Sources, UNSCHEDULED, compile, ensureToolchains } from '../cross/toolchain';

export const ZLIB_DIR = join(SOURCE_DIR, 'zlib');
export const ZLIB_FLAGS = ['-I.', '-DHAVE_UNISTD_H'];

/** Together they make zlib's self-test. */
export const FILES = [
  ...['adler32', 'compress', 'crc32', 'deflate', 'gzclose', 'gzlib', 'gzread', 'gzwrite', 'infback', 'inffast'],
  ...['inflate', 'inftrees', 'trees', 'uncompr', 'zutil', 'test/example'],
];

export interface IssuedByGcc {
  file: string;
  functionName: string;
  uid: number;
  units: string;
}

export interface Samples {
  plain: Sources;
  gcc: Sources;
  issued: IssuedByGcc[];
}

function compileFile(platform: Platform, file: string, flags: string[]): Promise<string> {
  return compile(platform, ZLIB_DIR, `${file}.c`, [...UNSCHEDULED, ...ZLIB_FLAGS, ...flags]);
}

/** Unscheduled, and not cached. */
export async function compileZlib(platform: Platform, flags: string[]): Promise<Sources> {
  return new Map(
    await mapOnAllCores(FILES, async (file) => [basename(file), await compileFile(platform, file, flags)] as const),
  );
}

function tableOfDump(dump: string): string {
  let functionName = '';
  const rows: string[] = [];
  for (const line of dump.split('\n')) {
    functionName = /^;; Function \S+ \(([^,]+),/.exec(line)?.[1] ?? functionName;
    const [, cycle, uid, units] = /(\d+)--> b +\d+: i *(\d+).*:(.*)$/.exec(line) ?? [];
    if (uid !== undefined) rows.push(`${functionName}\t${uid}\t${cycle}\t${units}\n`);
  }
  return rows.join('');
}

async function build(platform: Platform, folder: string): Promise<void> {
  console.error(`Compiling zlib into ${folder}`);
  const partial = `${folder}.part`;
  rmSync(partial, { recursive: true, force: true });
  for (const kind of ['plain', 'gcc']) mkdirSync(join(partial, kind), { recursive: true });
  const write = (name: string, text: string) => writeFileSync(join(partial, name), text, 'latin1');

  for (const [name, text] of await compileZlib(platform, [])) write(`plain/${name}.s`, text);
  await mapOnAllCores(FILES, (file) =>
    inScratch(async (scratch) => {
      const dump = join(scratch, 'dump');
      const flags = ['-fschedule-insns2', '-fsched-verbose=2', `-fdump-rtl-sched2=${dump}`];
      write(`gcc/${basename(file)}.s`, await compileFile(platform, file, flags));
      write(`gcc/${basename(file)}.tsv`, tableOfDump(readFileSync(dump, 'latin1')));
    }),
  );
  renameSync(partial, folder);
}

export async function zlibSamples(platform: Platform): Promise<Samples> {
  await ensureSources();
  await ensureToolchains();
  const folder = join(WORK_DIR, 'samples', platform.port);
  if (!existsSync(folder)) await build(platform, folder);

  const read = (kind: string, extension: string) =>
    new Map(
      FILES.map((file) => basename(file)).map((name) => [
        name,
        readFileSync(join(folder, kind, name + extension), 'latin1'),
      ]),
    );
  const issued = [...read('gcc', '.tsv')].flatMap(([file, table]) =>
    table
      .split('\n')
      .filter(Boolean)
      .map((row) => row.split('\t'))
      .map(([functionName, uid, , units]) => ({ file, functionName, uid: Number(uid), units })),
  );
  return { plain: read('plain', '.s'), gcc: read('gcc', '.s'), issued };
}
