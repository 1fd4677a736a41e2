import { cpSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { SOURCE_DIR, ensureSources } from '../gcc/sources';
import { commandArgs } from '../machgen';
import type { Options } from '../options';
import { Checklist } from '../support/checklist';
import { run } from '../support/process';
import { inScratch } from '../support/scratch';
import type { Suite } from '../support/suite';

const CONFIG = join(SOURCE_DIR, 'gcc', 'config');
const HEAVY_PORTS = ['riscv', 'mips', 'ia64', 'rs6000', 'arm', 'aarch64', 'i386'];

type Edit = readonly [file: string, from: RegExp, to: string];

/** Edits of a port, and the text that they must give apart from the sizes of automata. */
const EDITS: Readonly<Record<string, { edits: readonly Edit[]; lines: readonly (string | RegExp)[] }>> = {
  riscv: {
    edits: [
      ['riscv/riscv.md', /(define_insn "mulsi3"[^]*?)"imul"/, '$1"idiv"'],
      ['riscv/sifive-7.md', /(?<="sifive_7_mul" )3/, '5'],
    ],
    lines: ['Attribute values:', '  type imul -> idiv: mulsi3', 'Latencies:', '  sifive_7_mul: 3 -> 5'],
  },
  aarch64: {
    edits: [['arm/cortex-a53.md', /(?<=cortex_a53_idiv\*)2/, '3']],
    lines: [
      'Hazards:',
      '  ~ cortex_a53, on cortexa53:',
      /^ {4}cortex_a53_div: .*\*2 -> .*\*3$/,
      '    cycle 0: cortex_a53_div; cycle 2: cortex_a53_div',
      '    the last issued, and now stalls',
    ],
  },
  i386: {
    edits: [
      ['i386/i386.md', /define_c_enum "unspec" \[/, '$& UNSPEC_FRESH'],
      ['i386/znver1.md', /(?<="znver1_idiv_DI"[^"]*"[^]{0,400}?ieu2\*)41/, '39'],
    ],
    lines: [
      'Constants:',
      '  + UNSPEC_FRESH',
      'Hazards:',
      '  ~ znver1_ieu, on znver1, znver2:',
      /^ {4}znver1_idiv_DI: .*\*41$/,
      /\*39$/,
      '    cycle 0: znver1_idiv_DI; cycle 38: znver1_idiv_mem_DI',
      '    the last stalled, and now issues',
    ],
  },
};

/** Moves every form to another line, changes the spacing of conditions, and reverses each list of units. */
const reformatted = (text: string): string =>
  text
    .replace(/^\(define_/gm, ';; A remark.\n\n  $&')
    .replace(/^( +"[^"\n]*) && /gm, '$1  &&\t')
    .replace(/(?<=\(define_cpu_unit\s+")[^"]*/g, (units) => units.replaceAll('\\\n', '').split(',').reverse().join());

const rewrite = (path: string, change: (text: string) => string): void =>
  writeFileSync(path, change(readFileSync(path, 'latin1')), 'latin1');

export const diff: Suite<Options> = {
  name: 'diff',
  description: "diff on GCC's larger ports, reformatted and edited",

  async run({ port: chosen = HEAVY_PORTS }) {
    await ensureSources();
    const list = new Checklist();
    await inScratch(async (scratch) => {
      const copy = join(scratch, 'config');
      cpSync(CONFIG, copy, { recursive: true, filter: (path) => !/\.(?!md$)\w+$/.test(path) });
      for (const name of readdirSync(copy, { recursive: true, encoding: 'utf8' }))
        if (name.endsWith('.md')) rewrite(join(copy, name), reformatted);
      const compare = (port: string) => {
        const sides = [CONFIG, copy].map((folder) => join(folder, port, `${port}.md`));
        const env = { MACHGEN_CACHE_DIR: join(scratch, 'cache') };
        return run(process.execPath, commandArgs(['diff', ...sides]), { env });
      };

      for (const port of chosen) {
        const { status, stdout, stderr } = await compare(port);
        list.check(
          `${port} reformatted`,
          status === 0 && stdout === '',
          stdout + stderr.split('\n')[0] || 'no difference',
        );
      }
      for (const port of chosen.filter((one) => one in EDITS)) {
        const { edits, lines } = EDITS[port];
        for (const [file, from, to] of edits) rewrite(join(copy, file), (text) => text.replace(from, to));
        const { status, stdout, stderr } = await compare(port);
        const found = stdout.split('Automata:\n')[0].trimEnd().split('\n');
        const isExpected =
          found.length === lines.length &&
          lines.every((line, at) => (typeof line === 'string' ? line === found[at] : line.test(found[at])));
        list.check(`${port} edited`, status === 1 && isExpected, `\n${stdout}${stderr}`);
      }
    });
    return list.outcome();
  },
};
