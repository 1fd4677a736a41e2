// The C++ of `machgen genautomata`, driven through GCC's external functions.
import { existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { sample } from 'fast-check';
import { pipelineText, randomPipeline } from '../../test/support/random-pipeline';
import { ensureDriverCompiler, gccRecognizer, runGenautomata } from '../gcc/automata';
import { ensureGenerators, generatorPath } from '../gcc/generators';
import { PORTS } from '../gcc/ports';
import { type Drive, EMPTY_TRACE, type Recognizer, prepare, sizeLines, withDriver } from '../gcc/recognizer';
import { WORK_DIR, descriptionOf, ensureSources } from '../gcc/sources';
import { ALL_FORMS, type Form, formsIn, ourRecognizer } from '../gcc/stand-in';
import { loadModule } from '../load';
import { library } from '../machgen';
import type { AutomataModule } from '../modules';
import type { Options } from '../options';
import { hashOf, readExpected } from '../record';
import { firstDifference } from '../support/difference';
import { mapOnAllCores } from '../support/parallel';
import { runChecked } from '../support/process';
import { inScratch } from '../support/scratch';
import { type Suite, messageOf } from '../support/suite';
import { automataTrace } from '../trace';

/** genautomata treats a pipeline the same whichever port it was built for. */
const ANY_PORT = 'riscv';
const WALKS = 100;
const GCC_TIMEOUT = 60_000;
/** The default, one that tends to factor a random pipeline, and one that simulates it. */
const BUDGETS = [undefined, 24, 1];
/** Each pipeline is compiled four times, so this suite takes fewer of them than --count says. */
const SHARE_OF_COUNT = 0.1;
const LARGE = join(__dirname, '../../test/tables/automata/large');

const budgetArgs = (budget: number | undefined): string[] => (budget ? ['--state-budget', `${budget}`] : []);

function expectSame(what: string, wanted: string, found: string): void {
  const difference = firstDifference(wanted, found);
  if (difference !== undefined) throw new Error(`${what}: ${difference}`);
}

/** Both traces, as one text. */
const behaviourOf = async (drive: Drive, walks?: number): Promise<string> =>
  (await drive('trace', walks)) + (await drive('interface', walks));

/** Leaves out what only a minimal automaton can know: that an insn, or a new cycle, makes no difference to a state. */
const withoutMinimality = (behaviour: string): string =>
  behaviour.replaceAll('delay=-1', 'delay=0').replace(/(?<=:-1)\*/g, '');

async function checkPort(port: string): Promise<string> {
  const ours = await ourRecognizer(descriptionOf(port));
  const expectTrace = (trace: string) => {
    if (hashOf(trace) !== readExpected()[port].automataTrace) throw new Error('the trace differs');
  };
  if (ours.latencies.length === 0) {
    expectTrace(EMPTY_TRACE);
    await inScratch((cwd) => runChecked('g++', ['-fsyntax-only', ...prepare(ours, cwd)], { cwd }));
    return 'no automata';
  }
  return withDriver(ours, async (drive) => {
    expectTrace(sizeLines(ours) + (await drive('trace')));
    if (!existsSync(generatorPath(port, 'genautomata'))) return 'exact';
    const gcc = gccRecognizer(await runGenautomata(port, descriptionOf(port)));
    expectSame('the interface', await withDriver(gcc, (theirs) => theirs('interface')), await drive('interface'));
    return "exact, and the whole interface as in GCC's file";
  });
}

export const genautomataPorts: Suite<Options> = {
  name: 'genautomata-ports',
  description: "our C++ for GCC's ports against expected.json, and against GCC's own where its generator is built",

  async run({ port: chosen = PORTS }) {
    await ensureSources();
    await ensureDriverCompiler();
    const verdicts = await mapOnAllCores(chosen, async (port) => {
      const verdict = await checkPort(port).catch((error) => `FAILED: ${messageOf(error)}`);
      console.log(`${port.padEnd(11)} ${verdict}`);
      return verdict;
    });
    const tally = (pattern: RegExp) => verdicts.filter((verdict) => pattern.test(verdict)).length;
    return {
      passed: tally(/^FAILED/) === 0,
      summary:
        `${tally(/^exact/)} ports give GCC's trace (${tally(/^exact, /)} also compared with GCC's file), ` +
        `${tally(/^no automata/)} have no automata, and ${tally(/^FAILED/)} fail`,
    };
  },
};

/** Which member a collapse keeps is GCC's secret, so there the reference is the TypeScript module of the same budget. */
async function collapsingTrace(file: string, stateBudget: number | undefined): Promise<string> {
  const { files } = await library().generate([file], { jobs: 1, stateBudget });
  const module = loadModule<AutomataModule>(files.get('automata.ts')!, files);
  let cycles = 0;
  const advanceCycle = (state: unknown) => (++cycles % 2 ? module.collapse!(state) : module.advanceCycle(state));
  return automataTrace({ ...module, automata: [], collapse: undefined, advanceCycle }, WALKS);
}

/** Gives the forms that it met, or nothing if GCC gives no tables to compare with. */
async function checkPipeline(file: string): Promise<Form[] | undefined> {
  const finished = await runGenautomata(ANY_PORT, [file], GCC_TIMEOUT);
  if (finished.status !== 0) return undefined;
  const wanted = await withDriver(gccRecognizer(finished), (drive) => behaviourOf(drive, WALKS));

  const checked: Recognizer[] = [];
  for (const budget of BUDGETS) {
    const ours = await ourRecognizer([file, ...budgetArgs(budget)]);
    if (checked.some(({ source }) => source === ours.source)) continue;
    checked.push(ours);
    const what = `with the budget ${budget ?? 'left alone'}`;
    const blur = formsIn(ours.source).length > 0 ? withoutMinimality : String;
    await withDriver(ours, async (drive) => {
      expectSame(what, blur(wanted), blur(await behaviourOf(drive, WALKS)));
      if (!ours.collapses) return;
      expectSame(`${what}, against TypeScript`, await collapsingTrace(file, budget), await drive('collapsing', WALKS));
    });
  }
  return [...new Set(checked.flatMap(({ source }) => formsIn(source)))];
}

/** GCC cannot build the one automaton, but it can its twin that is split by hand. */
async function checkLongLatency(): Promise<void> {
  const twin = gccRecognizer(await runGenautomata(ANY_PORT, [join(LARGE, 'long-latency-split.md')]));
  const wanted = await withDriver(twin, (drive) => drive('trace'));
  for (const [budget, form] of [
    [undefined, 'factored'],
    [1, 'simulated'],
  ] as const) {
    const ours = await ourRecognizer([join(LARGE, 'long-latency.md'), ...budgetArgs(budget)]);
    if (!formsIn(ours.source).includes(form)) throw new Error(`long-latency.md is not ${form}`);
    expectSame(`long-latency.md, ${form}`, wanted, await withDriver(ours, (drive) => drive('trace')));
  }
}

export const genautomataForms: Suite<Options> = {
  name: 'genautomata-forms',
  description: "our C++ as tables, factored and simulated, against GCC's, for random pipelines and a very large one",

  async run({ seed, count }) {
    await ensureGenerators(ANY_PORT);
    await ensureDriverCompiler();
    const folder = join(WORK_DIR, 'failures', 'genautomata-forms');
    rmSync(folder, { recursive: true, force: true });
    mkdirSync(folder, { recursive: true });
    await checkLongLatency();

    const numRuns = Math.ceil(count * SHARE_OF_COUNT);
    const pipelines = sample(randomPipeline({ misalignedSums: true }), { seed, numRuns, unbiased: true });
    const met: Form[][] = [];
    let failures = 0;
    await mapOnAllCores(pipelines, async (pipeline, index) => {
      const file = join(folder, `${index}.md`);
      writeFileSync(file, pipelineText(pipeline));
      try {
        const forms = await checkPipeline(file);
        if (forms) met.push(forms);
        rmSync(file);
      } catch (error) {
        failures++;
        console.log(`${file}: ${messageOf(error)}`);
      }
    });

    const tallies = ALL_FORMS.map((form) => met.filter((forms) => forms.includes(form)).length);
    return {
      passed: failures === 0 && !tallies.includes(0),
      summary:
        `long-latency.md agrees with its twin; of ${numRuns} pipelines, ${met.length} agree and ${failures} differ; ` +
        `each form must be met: ${ALL_FORMS.map((form, index) => `${tallies[index]} ${form}`).join(', ')}`,
    };
  },
};
