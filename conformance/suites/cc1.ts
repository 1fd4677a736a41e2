// A cc1 that is linked with our insn-automata.cc must compile zlib exactly as the stock one does.
import { writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { type Platform, platformsAmong } from '../cross/platforms';
import { compilerOf, ensureToolchains } from '../cross/toolchain';
import { ensureStockCompiler, relink } from '../gcc/cc1';
import { formsIn } from '../gcc/stand-in';
import type { Options } from '../options';
import { FILES, ZLIB_DIR, ZLIB_FLAGS } from '../schedule/zlib-samples';
import { Checklist } from '../support/checklist';
import { mapOnAllCores } from '../support/parallel';
import { runChecked } from '../support/process';
import { inScratch } from '../support/scratch';
import type { Suite } from '../support/suite';

interface Trial {
  /** What the driver would tell cc1 about the machine. */
  machine: readonly string[];
  cores: readonly string[];
  /** Small enough that the cores' automata are factored and simulated. */
  budget: number;
  /** Rules that give each core false hazards. */
  sabotage: string;
}

const TRIALS: Readonly<Record<Platform['port'], Trial>> = {
  riscv: {
    machine: ['-march=rv64gc', '-mabi=lp64d'],
    cores: ['-mtune=rocket', '-mtune=sifive-7-series'],
    budget: 20,
    sabotage: '(exclusion_set "alu" "imuldiv") (exclusion_set "sifive_7_A" "sifive_7_B")',
  },
  aarch64: {
    machine: ['-mlittle-endian', '-mabi=lp64'],
    cores: ['-mcpu=cortex-a53', '-mcpu=cortex-a57'],
    budget: 12,
    sabotage:
      '(exclusion_set "cortex_a53_slot1" "cortex_a53_ls_agen") (exclusion_set "ca57_sx1_issue" "ca57_sx2_issue")',
  },
};

const inputOf = (file: string): string => `${basename(file)}.i`;

/** A cc1 that is not installed has no headers, so the system's cross compiler preprocesses. */
async function preprocess(platform: Platform, folder: string): Promise<void> {
  await mapOnAllCores(FILES, (file) => {
    const args = ['-O2', ...ZLIB_FLAGS, '-E', `${file}.c`, '-o', join(folder, inputOf(file))];
    return runChecked(compilerOf(platform), args, { cwd: ZLIB_DIR });
  });
}

/** The assembly of each file. */
const compileZlib = (cc1: string, flags: readonly string[], cwd: string): Promise<string[]> =>
  mapOnAllCores(FILES, async (file) => {
    const args = ['-quiet', '-w', '-fpreprocessed', '-O2', ...flags, inputOf(file), '-o', '-'];
    return (await runChecked(cc1, args, { cwd, encoding: 'latin1' })).stdout;
  });

async function checkPlatform(platform: Platform, folder: string, list: Checklist): Promise<void> {
  const { machine, cores, budget, sabotage } = TRIALS[platform.port];
  const stock = await ensureStockCompiler(platform);
  await preprocess(platform, folder);
  const wanted = new Map<string, string[]>();
  for (const core of cores) wanted.set(core, await compileZlib(stock, [...machine, core], folder));

  async function compare(title: string, flags: string[], isSound: boolean): Promise<string> {
    const { cc1, source } = await relink(platform, flags);
    for (const [core, texts] of wanted) {
      const found = await compileZlib(cc1, [...machine, core], folder);
      const differing = FILES.filter((_, index) => found[index] !== texts[index]);
      const detail = `${differing.length} of ${FILES.length} files differ, in ${texts.join('').length} bytes of assembly`;
      list.check(`${platform.port} ${core}, ${title}`, (differing.length === 0) === isSound, detail);
    }
    return source;
  }

  await compare('tables', [], true);
  const forms = formsIn(await compare(`a budget of ${budget} states`, ['--state-budget', `${budget}`], true));
  const hasBoth = forms.includes('factored') && forms.includes('simulated');
  list.check(`${platform.port}, the budget forces both forms`, hasBoth, forms.join(', '));
  const rules = join(folder, 'sabotage.md');
  writeFileSync(rules, sabotage);
  await compare('false hazards are noticed', [rules], false);
}

export const cc1: Suite<Options> = {
  name: 'cc1',
  description: 'zlib through a cc1 with our insn-automata.cc, against the stock cc1; builds both first',

  async run({ port }) {
    await ensureToolchains();
    const list = new Checklist();
    for (const platform of platformsAmong(port)) await inScratch((folder) => checkPlatform(platform, folder, list));
    return list.outcome();
  },
};
