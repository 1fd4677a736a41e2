// Fills every template of our own targets with operands, and holds the results against GNU as.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { loadGenerated } from '../load';
import { library, type Machine } from '../machgen';
import type { InsnsModule, Operand, Output } from '../modules';
import type { Options } from '../options';
import { type Platform, platformsAmong } from '../cross/platforms';
import { ensureToolchains } from '../cross/toolchain';
import { Checklist } from '../support/checklist';
import { run } from '../support/process';
import { inScratch } from '../support/scratch';
import type { Suite } from '../support/suite';

interface Description extends InsnsModule {
  enums: ReadonlyMap<string, ReadonlyMap<string, number>>;
}

interface Template {
  name: string;
  text: string;
  /** With the constraints of this alternative alone. */
  operands: readonly Operand[];
}

/** The ways to write an operand that is a register, or memory that the description does not spell. */
type Places = (constraint: string, letter: string) => readonly string[];

const FILLINGS = 100;
const BATCH = 500;
const OPERAND = /%%|%([a-z]?)(\d+)/g;
const SMALL = [0, 1, 2, 3, 4, 5, 8, 12, 15, 16, 17, 31, 32, 48, 63, 64];
const EDGES = [255, 256, 504, 512, 2047, 2048, 4095, 4096, 4097, 0xffff, 0x10000, 0xfff000, 0xff00ff, 0x55555555];
const NUMBERS = [...SMALL, ...SMALL, -1, -8, ...EDGES, ...EDGES.map((edge) => -edge - 1)].map(String);

const TARGETS: Record<Platform['port'], { name: string; places: Places }> = {
  riscv: {
    name: 'rv64',
    places: (constraint) => [
      ...(constraint.includes('r') ? ['a1', 't6'] : constraint.includes('f') ? ['fa1', 'ft11'] : []),
      ...(constraint.includes('m') ? ['0(a0)', '2047(sp)', '2048(sp)', '-2048(s1)'] : []),
    ],
  },
  aarch64: {
    name: 'aarch64',
    places: (constraint, letter) => [
      ...(/[rw]/.test(constraint) && letter ? [`${letter}1`, `${letter}2`, `${letter}30`] : []),
      ...(constraint.includes('k') ? [letter === 'w' ? 'wsp' : 'sp'] : []),
      ...(constraint.includes('Z') && letter ? [`${letter}zr`] : []),
    ],
  },
};

const textsOf = (output: Output): readonly string[] =>
  output.kind === 'multi' ? output.templates : output.kind === 'single' ? [output.template] : [];

function describe(name: string): Description {
  const load = <Module>(file: string): Module => loadGenerated<Module>(join(__dirname, '../../generated', name, file));
  return { insns: load<InsnsModule>('insns.ts').insns, enums: load<Description>('recog.ts').enums };
}

function templatesOf({ insns }: Description): Template[] {
  return insns.flatMap(({ name, operands, output }) =>
    textsOf(output).flatMap((text, alternative) => {
      const own = operands.map((one) => ({ ...one, constraint: one.constraint.split(',')[alternative] ?? '' }));
      return text === '#' ? [] : { name, text, operands: own };
    }),
  );
}

const isAddress = ({ text }: Template): boolean => text.startsWith('[');

/** Chance would seldom give the registers in braces the numbers that they need. */
function withConsecutiveList(text: string): string {
  let number = 0;
  return text.replace(/\{.*?\}/g, (list) => list.replace(/(?<=v)\d+/g, () => `${++number}`));
}

/** For `%=`. */
let lastUnique = 0;

function fillingsOf(template: Template, description: Description, places: Places): fc.Arbitrary<string> {
  const choicesOf = (letter: string, { predicate, constraint }: Operand): fc.Arbitrary<string> => {
    const names = [...(description.enums.get(predicate.replace(/_operand$/, ''))?.keys() ?? [])];
    const written = names.length > 0 ? names : places(constraint, letter);
    if (written.length > 0) return fc.constantFrom(...written);
    if (letter === 'l' || /[sS]/.test(constraint) || predicate === 'immediate_operand') return fc.constant('place');
    if (!constraint.includes('m')) return fc.constantFrom(...NUMBERS);
    const addresses = templatesOf(description).filter((one) => isAddress(one) && one.name.endsWith('_di'));
    return fc.oneof(...addresses.map((address) => fillingsOf(address, description, places)));
  };
  const slots = [...template.text.matchAll(OPERAND)].filter(([whole]) => whole !== '%%');
  return fc
    .tuple(...slots.map(([, letter, index]) => choicesOf(letter, template.operands[Number(index)])))
    .map((texts) => template.text.replace(OPERAND, (whole) => (whole === '%%' ? '%' : texts.shift()!)))
    .chain((text) => (text.includes('{') ? fc.constantFrom(text, withConsecutiveList(text)) : fc.constant(text)))
    .map((text) => text.replace(/\n\t?/g, '; ').replaceAll('%=', `${++lastUnique}`));
}

/** The indices of the lines that the assembler refuses. */
function refusedByAssembler({ triple }: Platform, lines: readonly string[]): Promise<Set<number>> {
  return inScratch(async (cwd) => {
    const refused = new Set<number>();
    // It checks some ranges only once everything else is right.
    for (let before = -1; before < refused.size;) {
      before = refused.size;
      writeFileSync(join(cwd, 'a.s'), `${lines.map((line, at) => (refused.has(at) ? '' : line)).join('\n')}\n`);
      const { status, stderr } = await run(`${triple}-as`, ['a.s'], { cwd });
      for (const [, line] of stderr.matchAll(/^a\.s:(\d+): Error/gm)) refused.add(Number(line) - 1);
      if (status !== 0 && before === refused.size) throw new Error(stderr);
    }
    return refused;
  });
}

/** Each line is followed by one that is right, since a file that is mostly wrong gets a single error. */
function refusedByUs(machine: Machine, lines: readonly string[]): Set<number> {
  const refused = new Set<number>();
  for (let start = 0; start < lines.length; start += BATCH) {
    const text = lines
      .slice(start, start + BATCH)
      .map((line) => `${line}\nnop\n`)
      .join('');
    for (const { severity, line } of library().schedule(text, machine, { keepOrder: true }).diagnostics) {
      if (severity === 'error') refused.add(start + (line - 1) / 2);
    }
  }
  return refused;
}

const some = (texts: readonly string[]): string => texts.slice(0, 5).join(' | ');

export const templates: Suite<Options> = {
  name: 'templates',
  description: 'every template of our targets assembles, and typed assembly is refused where GNU as refuses it',

  async run({ port, seed }) {
    const platforms = platformsAmong(port);
    await ensureToolchains();
    const list = new Checklist();
    for (const platform of platforms) {
      const { name, places } = TARGETS[platform.port];
      const description = describe(name);
      const all = templatesOf(description).filter((template) => !isAddress(template));
      const filled = all.map((one) => fc.sample(fillingsOf(one, description, places), { seed, numRuns: FILLINGS }));
      const lines = [...new Set(filled.flat())];
      const refused = new Set([...(await refusedByAssembler(platform, lines))].map((at) => lines[at]));
      const never = all.filter((_, index) => filled[index].every((line) => refused.has(line)));
      list.check(
        `${name} templates`,
        never.length === 0,
        some(never.map(({ name }) => name)) || `all ${all.length} assemble`,
      );
      const ours = refusedByUs(await library().loadTarget(name, {}), lines);
      const wrong = lines.filter((line, at) => refused.has(line) && !ours.has(at));
      list.check(
        `${name} refusals`,
        wrong.length === 0,
        some(wrong) || `we too refuse ${refused.size} of ${lines.length} lines`,
      );
    }
    return list.outcome();
  },
};
