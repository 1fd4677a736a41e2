// Builds cc1 in cc1/PORT/ of the work folder, and links it again with our insn-automata.cc as the manual says.
import { copyFileSync, existsSync, mkdirSync, readFileSync, renameSync, statSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import type { Platform } from '../cross/platforms';
import { commandArgs } from '../machgen';
import { runChecked } from '../support/process';
import { inScratch } from '../support/scratch';
import { JOBS, ensureTools, step } from './generators';
import { SOURCE_DIR, WORK_DIR, ensureSources } from './sources';

const MANUAL = join(__dirname, '../../docs/gcc.md');
const CONFIGURE_FLAGS = [
  ...['--enable-languages=c', '--disable-nls', '--disable-lto', '--disable-plugin', '--disable-multilib'],
  ...['--with-system-zlib', 'CXXFLAGS=-O0', 'MAKEINFO=true'],
];

const folderOf = ({ port }: Platform): string => join(WORK_DIR, 'cc1', port);

/** Ours has its own namespace. */
async function hasOurObject(cc1: string): Promise<boolean> {
  const { stdout } = await runChecked('sh', ['-c', 'nm "$0" | grep -c machgen || true', cc1]);
  return Number(stdout) > 0;
}

/** It is set aside on first use, since the folder's own cc1 is then linked again. */
export async function ensureStockCompiler(platform: Platform): Promise<string> {
  const folder = folderOf(platform);
  const stock = join(folder, 'cc1-stock');
  if (!existsSync(stock)) {
    await ensureSources();
    await ensureTools(['zlib1g-dev']);
    console.error(`Building cc1 in ${folder}`);
    mkdirSync(folder, { recursive: true });
    if (!existsSync(join(folder, 'Makefile')))
      await step(folder, join(SOURCE_DIR, 'configure'), [`--target=${platform.triple}`, ...CONFIGURE_FLAGS]);
    await step(folder, 'make', [JOBS, 'all-gcc', 'TARGET-gcc=cc1']);
    copyFileSync(join(folder, 'gcc', 'cc1'), `${stock}.part`);
    renameSync(`${stock}.part`, stock);
  }
  if (await hasOurObject(stock)) throw new Error(`${stock} is not stock; remove ${folder}`);
  return stock;
}

interface Relinked {
  /** Good until the next relinking. */
  cc1: string;
  source: string;
}

const shellWord = (text: string): string => `'${text.replaceAll("'", "'\\''")}'`;

/** Runs the first block of shell in the manual, with `flags` for machgen. */
export function relink(platform: Platform, flags: readonly string[]): Promise<Relinked> {
  const cwd = folderOf(platform);
  const lines = /^```sh\n([^]*?)^```/m.exec(readFileSync(MANUAL, 'utf8'))![1];
  return inScratch(async (bin) => {
    const command = [process.execPath, ...commandArgs([])].map(shellWord).join(' ');
    writeFileSync(join(bin, 'machgen'), `#!/bin/sh\nexec ${command} "$@"\n`, { mode: 0o755 });
    const env = {
      PATH: bin + delimiter + process.env.PATH,
      MACHGEN_FLAGS: flags.map((flag) => `"${flag}"`).join(' '),
      LC_ALL: 'C',
    };
    const { stderr } = await runChecked('sh', ['-ec', lines], { cwd, env });

    const [cc1, source] = ['cc1', 'insn-automata.cc'].map((name) => join(cwd, 'gcc', name));
    const warning = /^insn-automata\.cc:.*warning.*/m.exec(stderr);
    if (warning) throw new Error(warning[0]);
    if (!(await hasOurObject(cc1)) || statSync(cc1).mtimeMs < statSync(source).mtimeMs)
      throw new Error(`${cc1} was not linked with our file`);
    return { cc1, source: readFileSync(source, 'latin1') };
  });
}
