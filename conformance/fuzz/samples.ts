// What mutation starts from: our own samples and test cases, and what machgen itself writes.
import { readFileSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { linesOf } from '../../test/support/mutate';
import { randomSwitches } from '../../test/support/random-switch';
import { randomVectorLoops } from '../../test/support/random-vector-loop';
import { library } from '../machgen';
import type { ReaderName, Sample } from './case';
import { HOLE, holding } from './follow';

const ROOT = join(__dirname, '../..');
const OWN = 'conformance/fuzz/samples';
const COMPILERS = ['rv64', 'aarch64'];
const FIXED_REGISTERS: Record<string, number | undefined> = { ra: 1, sp: 2, nzcv: 64 };

const read = (path: string): string => readFileSync(join(ROOT, path), 'latin1');
const filesIn = (folder: string, ending: string): string[] =>
  readdirSync(join(ROOT, folder))
    .filter((name) => name.endsWith(ending))
    .sort()
    .map((name) => read(join(folder, name)));
const plain = (texts: readonly string[], rest: Partial<Sample> = {}): Sample[] =>
  texts.map((text) => ({ text, ...rest }));
const paragraphsOf = (name: string): string[] => read(`${OWN}/${name}`).split(/(?<=\n)\n/);

const vliw = (): string =>
  read('md/vliw/vliw.md').replace(/\(include "(.*)"\)/g, (_, name: string) => read(`md/vliw/${name}`));

function descriptions(): Sample[] {
  const sound = [...filesIn('test/cases/valid', '.md'), ...filesIn(OWN, '.md'), vliw()];
  const others = ['test/cases/invalid', 'test/cases/pipeline', 'test/check/cases'].flatMap((at) => filesIn(at, '.md'));
  // A sound description gets further, so they count many times.
  return plain([...Array.from({ length: 12 }, () => sound).flat(), ...others]);
}

/** Stretches of twenty lines of what each compiler prints for the test programs. */
async function compilerOutput(dump: string | undefined, edit: (lines: string[]) => string[]): Promise<Sample[]> {
  const samples: Sample[] = [];
  for (const target of COMPILERS) {
    const machine = await library().loadTarget(target, {});
    for (const source of [...filesIn('test/backend/programs', '.c').slice(0, 4), read(`${OWN}/nests.c`)]) {
      const compiled = library().compile(source, machine, { path: 'main.i', optimize: '2', dump });
      const lines = linesOf(dump ? compiled.dump : compiled.assembly);
      for (let at = 0; at < lines.length; at += 20)
        samples.push(...plain(edit(lines.slice(at, at + 20)), { target }).filter(({ text }) => text));
    }
  }
  return samples;
}

/** The insns of a dump of ours as a list, and as `gcc -dP` would show them. */
function asRtl(lines: readonly string[]): string[] {
  const insns = lines.flatMap((line) => {
    const [, pattern, name] = /^ +(\(.*\)) ; (\S+)/.exec(line) ?? [];
    const numbered = pattern
      ?.replace(/\(reg:(\w+) ([a-z]+)(\d*)\)/g, (_, mode: string, letters: string, digits: string) => {
        const number = FIXED_REGISTERS[letters] ?? Number(digits) + (/^V|F$/.test(mode) ? 32 : 0);
        return `(reg:${mode} ${number} ${letters}${digits})`;
      })
      .replace(/\(label_ref \.L(\d+)\)/g, '(label_ref:DI $1)')
      .replace(/\(symbol_ref:(\w+) (".*?")\)/g, '(symbol_ref:$1 ($2))');
    return pattern ? [{ pattern: numbered, name }] : [];
  });
  const dumped = insns.map(({ pattern, name }, uid) => {
    const kind = pattern.includes('(call ') ? 'call_insn' : pattern.includes('(pc)') ? 'jump_insn' : 'insn';
    return `#(${kind} ${uid} 0 0 ${pattern} "a.c":1:1 1 {${name}}\n#     (nil))\n\top\t# ${uid}\t[c=4 l=4]  ${name}/0\n`;
  });
  return [insns.map(({ pattern }) => `${pattern}\n`).join(''), dumped.join('')];
}

async function rtl(): Promise<Sample[]> {
  const written = plain(filesIn(OWN, '.dump').concat(filesIn(OWN, '.rtl')), { target: 'rv64' });
  const compiled = await compilerOutput('final', asRtl);
  return compiled.flatMap((sample, index) => [sample, written[index % written.length]]);
}

async function assembly(): Promise<Sample[]> {
  const written = [
    ...[...COMPILERS, 'vliw'].flatMap((target) => plain(filesIn(`md/${target}/samples`, '.s'), { target })),
    ...plain([...filesIn('test/schedule/input/cases', '.s'), ...paragraphsOf('forms.s')], { target: 'rv64' }),
  ];
  const compiled = await compilerOutput(undefined, (lines) => [lines.join('')]);
  return compiled.flatMap((sample, index) => [sample, written[index % written.length]]);
}

async function profiles(): Promise<Sample[]> {
  const [context, machine] = [read(`${OWN}/switches.c`), await library().loadTarget('rv64', {})];
  return plain([library().run(context, machine, { writeProfile: true }).profile!], { context });
}

async function openScop(): Promise<Sample[]> {
  const machine = await library().loadTarget('rv64', {});
  return paragraphsOf('nests.c').flatMap((context) => {
    const text = library().loops(context, machine, { path: 'main.i', optimize: '0' }).openScop;
    return text ? plain([text, ...Array<string>(3).fill(text.replace(/ *#.*/g, ''))], { context }) : [];
  });
}

async function cacheEntries(scratch: string): Promise<Sample[]> {
  const [context, cacheDir] = [read(`${OWN}/machine.md`), join(scratch, 'entries')];
  await library().generate(['main.md'], { ...holding(Buffer.from(context, 'latin1')), cacheDir });
  const samples = readdirSync(cacheDir)
    .sort()
    .map((target) => ({ text: readFileSync(join(cacheDir, target), 'latin1'), context, target }));
  rmSync(cacheDir, { recursive: true });
  return samples;
}

const programs = (): Sample[] =>
  plain([
    ...['test/backend/programs', 'test/c/cases', 'test/c/programs', OWN].flatMap((folder) => filesIn(folder, '.c')),
    ...[1, 2, 3].flatMap(() => paragraphsOf('nests.c')),
    ...[1, 2, 3, 4].flatMap((seed) => [randomSwitches(seed, 1), randomVectorLoops(seed, 1)]),
  ]);

/** Each line of the file in turn takes the place of `slot` in the small machine. */
const strings = (name: string, slots: readonly string[]): Sample[] =>
  slots.flatMap((slot) =>
    plain(read(`${OWN}/${name}`).trimEnd().split('\n'), { context: read(`${OWN}/machine.md`).replace(slot, HOLE) }),
  );

export const SAMPLES: Record<ReaderName, (scratch: string) => Sample[] | Promise<Sample[]>> = {
  descriptions,
  reservations: () => strings('reservations.txt', ['issue, port, nothing', 'issue + (left | right), bus']),
  conditions: () => strings('conditions.txt', ['IS_SMALL', 'IS_SHORT', 'HAS_ADD', 'IS_SLOW', 'EXTRA_BYTES']),
  rtl,
  assembly,
  profiles,
  cache: cacheEntries,
  openscop: openScop,
  c: programs,
};
