// Takes a case as far as the product would take it.
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Dice } from '../../test/support/dice';
import { library, type CompileOptions, type Machine } from '../machgen';
import type { Case, Step } from './case';
import { genautomata, report, timeline } from './views';

type Steps = AsyncGenerator<Step>;

/** Where the mutated string goes in a description. */
export const HOLE = 'HOLE';
/** Low, so that no case spends its time on an automaton that is merely large, and many are factored. */
const STATE_BUDGET = 2000;
const SIMULATED_STEPS = 20_000;

const machgen = library();
const machines = new Map<string, Promise<Machine>>();
const sampleText = (name: string): string => readFileSync(join(__dirname, 'samples', name), 'utf8');

function builtIn(name: string): Promise<Machine> {
  if (!machines.has(name)) machines.set(name, machgen.loadTarget(name, {}));
  return machines.get(name)!;
}

/** No other file exists, whatever the text includes. */
export const holding = (content: Buffer) => ({
  jobs: 1,
  stateBudget: STATE_BUDGET,
  readFile: (path: string) => (path === 'main.md' ? content : undefined),
});

function scheduled(input: Buffer | string, machine: Machine, dice: Dice): Step {
  const options = { budget: 2000, modulo: dice.oneIn(2), adjustOffsets: dice.oneIn(2), keepOrder: dice.oneIn(8) };
  if (dice.oneIn(2)) return timeline(input, machine, options);
  const { functions, assembly, diagnostics } = machgen.schedule(input, machine, options);
  const hasResult = diagnostics.every(({ severity }) => severity !== 'error');
  return { diagnostics, hasResult, printed: assembly + JSON.stringify(functions) };
}

/** Gives nothing for a wrong call, as when the description needs `--cpu`, or for a located refusal. */
async function loaded(...call: Parameters<typeof machgen.loadTarget>): Promise<Machine | undefined> {
  try {
    return await machgen.loadTarget(...call);
  } catch (error) {
    const { message, cause, constructor } = error as Error;
    if ((constructor.name === 'UsageError' && !cause) || /^main\.md:\d+:\d+: /.test(message)) return undefined;
    throw error;
  }
}

async function compared(content: Buffer): Promise<Step> {
  const readFile = (path: string) =>
    path === 'old.md' ? Buffer.from(sampleText('machine.md')) : holding(content).readFile(path);
  const { difference, text, diagnostics } = await machgen.diff('old.md', 'main.md', { ...holding(content), readFile });
  return { diagnostics, hasResult: difference !== undefined, printed: text };
}

async function* described(content: Buffer, dice: Dice, scratch: string): Steps {
  const { files, diagnostics } = await machgen.generate(['main.md'], holding(content));
  yield { diagnostics, hasResult: files.size > 0 };
  const checked = async () => ({
    diagnostics: await machgen.check(['main.md'], holding(content)),
    hasResult: files.size > 0,
  });
  const others = [
    () => report('main.md', holding(content)),
    () => genautomata('main.md', holding(content)),
    () => compared(content),
  ];
  yield await (dice.oneIn(2) ? checked : dice.pick(others))();
  if (files.size === 0) return;

  // Loading modules costs more than all the rest.
  const loadsModules = dice.oneIn(4);
  if (loadsModules) for (const [name, text] of files) writeFileSync(join(scratch, name), text);
  const machine = await loaded(loadsModules ? scratch : 'main.md', holding(content));
  if (!machine) return;
  const reservations = Array.from(content.toString().matchAll(/define_insn_reservation "(\w+)"/g), (name) => name[1]);
  const list = reservations.slice(0, 8).map((name, index) => `${name} r${index + 1}, r${dice.below(index + 1)}\n`);
  for (const input of [list.join(''), sampleText('probe.s'), sampleText('probe.rtl')])
    yield scheduled(input, machine, dice);
}

async function* defined({ text, context }: Case, dice: Dice): Steps {
  const content = Buffer.from(context!.replaceAll(HOLE, 'MACRO'));
  const machine = await loaded('main.md', { ...holding(content), defines: { MACRO: text } });
  if (machine) yield scheduled(sampleText('probe.rtl'), machine, dice);
}

async function* cached({ text, context, target }: Case, scratch: string): Steps {
  const [cacheDir, options] = [join(scratch, 'cache'), holding(Buffer.from(context!, 'latin1'))];
  rmSync(cacheDir, { recursive: true, force: true });
  mkdirSync(cacheDir);
  const cold = await machgen.generate(['main.md'], { ...options, cacheDir });
  writeFileSync(join(cacheDir, target!), text, 'latin1');
  const warm = await machgen.generate(['main.md'], { ...options, cacheDir });
  const [before, after] = [cold, warm].map(({ files, diagnostics }) => JSON.stringify([[...files], diagnostics]));
  if (before !== after) throw new Error('a damaged cache changes the result');
  yield { diagnostics: warm.diagnostics, hasResult: warm.files.size > 0 };
}

async function* compiled(source: Buffer | string, target: string, given: CompileOptions, dice: Dice): Steps {
  const machine = await builtIn(target);
  // As a .i file it meets no preprocessor, which is not ours and would open whatever a mutation names.
  const options = { path: 'main.i', fastMath: dice.oneIn(3), parallel: dice.pick([1, 1, 4]), ...given };
  const { assembly, diagnostics } = machgen.compile(source, machine, options);
  const hasResult = diagnostics.every(({ severity }) => severity !== 'error');
  yield { diagnostics, hasResult, printed: assembly };
  if (!hasResult) return;
  if (dice.oneIn(4)) {
    const { text, c, openScop, diagnostics } = machgen.loops(source, machine, options);
    yield { diagnostics, hasResult, printed: text + c + openScop };
  } else if (dice.oneIn(3)) {
    yield { ...machgen.run(source, machine, { ...options, steps: SIMULATED_STEPS }), hasResult };
  }
}

export async function* follow(trial: Case, scratch: string): Steps {
  const { reader, text, context = '', target } = trial;
  const [bytes, dice] = [Buffer.from(text, 'latin1'), new Dice(trial.variant)];
  const compiler = dice.pick(['rv64', 'aarch64']);
  const optimize = dice.pick([...'012s333']);
  switch (reader) {
    case 'descriptions':
      return yield* described(bytes, dice, scratch);
    case 'reservations':
    case 'conditions': {
      if (reader === 'conditions' && dice.oneIn(4)) return yield* defined(trial, dice);
      const filled = context.replaceAll(HOLE, () => text.replace(/["\\]/g, '\\$&'));
      return yield* described(Buffer.from(filled, 'latin1'), dice, scratch);
    }
    case 'rtl':
    case 'assembly':
      return yield scheduled(bytes, await builtIn(target!), dice);
    case 'cache':
      return yield* cached(trial, scratch);
    case 'profiles':
      return yield* compiled(context, compiler, { optimize, profile: bytes.toString() }, dice);
    case 'openscop':
      return yield* compiled(context, compiler, { optimize, openScop: bytes.toString() }, dice);
    case 'c':
      return yield* compiled(bytes, compiler, { optimize }, dice);
  }
}
