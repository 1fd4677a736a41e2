import { mkdirSync, mkdtempSync, rmSync, rmdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { sample } from 'fast-check';
import { pipelineText, randomPipeline } from '../../test/support/random-pipeline';
import { ensureDriverCompiler, gccAutomataTrace, runGenautomata } from '../gcc/automata';
import { ensureGenerators } from '../gcc/generators';
import { WORK_DIR } from '../gcc/sources';
import { loadModule } from '../load';
import { library } from '../machgen';
import type { AutomataModule } from '../modules';
import type { Options } from '../options';
import { firstDifference } from '../support/difference';
import { mapOnAllCores } from '../support/parallel';
import { type Suite, messageOf } from '../support/suite';
import { automataTrace } from '../trace';

/** genautomata treats a pipeline the same whichever port it was built for. */
const PORT = 'riscv';
const WALKS = 200;
const GCC_TIMEOUT = 60_000;
/** Agreeing to reject says little about the tables, so a run in which fewer are traced does not pass. */
const LEAST_TRACED = 0.8;

type Verdict = { kind: 'same tables' | 'both reject' | 'no answer' } | { kind: 'different'; detail: string };

async function compare(file: string): Promise<Verdict> {
  const { files, diagnostics } = await library().generate([file], { jobs: 1 });
  const gcc = await runGenautomata(PORT, [file], GCC_TIMEOUT);
  // A failed assertion also ends with status 1, but is no judgement on the description.
  if (gcc.signal !== null || /internal error|abort in/i.test(gcc.stderr)) return { kind: 'no answer' };

  const source = files.get('automata.ts');
  if (gcc.status !== 0) {
    if (source === undefined) return { kind: 'both reject' };
    return { kind: 'different', detail: `only GCC rejects it: ${gcc.stderr.trim().split('\n')[0]}` };
  }
  if (source === undefined) {
    const error = diagnostics.find(({ severity }) => severity === 'error');
    return { kind: 'different', detail: `only machgen rejects it: ${error?.message}` };
  }

  const ours = automataTrace(loadModule<AutomataModule>(source, files), WALKS);
  const detail = firstDifference(await gccAutomataTrace(gcc, WALKS), ours);
  return detail === undefined ? { kind: 'same tables' } : { kind: 'different', detail };
}

/** Leaves `file` behind only if it shows a difference. */
async function judge(file: string, text: string): Promise<Verdict> {
  writeFileSync(file, text);
  const verdict = await compare(file).catch((error): Verdict => ({ kind: 'different', detail: messageOf(error) }));
  if (verdict.kind === 'different') console.log(`${file}: ${verdict.detail}`);
  else rmSync(file);
  return verdict;
}

export const pipelines: Suite<Options> = {
  name: 'pipelines',
  description: "seeded random pipelines, against GCC's genautomata",

  async run({ seed, count }) {
    library(); // Fails at once if machgen is not built.
    await ensureGenerators(PORT);
    await ensureDriverCompiler();
    mkdirSync(join(WORK_DIR, 'pipelines'), { recursive: true });
    const folder = mkdtempSync(join(WORK_DIR, 'pipelines', `seed-${seed}-`));

    const texts = sample(randomPipeline({ misalignedSums: true }), { seed, numRuns: count, unbiased: true }).map(
      pipelineText,
    );
    const verdicts = await mapOnAllCores(texts, (text, index) => judge(join(folder, `${index}.md`), text));

    const tally = (kind: Verdict['kind']) => verdicts.filter((verdict) => verdict.kind === kind).length;
    if (tally('different') === 0) rmdirSync(folder);
    const enoughTraced = tally('same tables') >= LEAST_TRACED * count;
    return {
      passed: tally('different') === 0 && enoughTraced,
      summary:
        `of ${count} pipelines, ${tally('same tables')} give the same trace, ${tally('both reject')} are rejected by both, ` +
        `${tally('no answer')} crash or stall GCC, and ${tally('different')} differ` +
        (enoughTraced ? '' : `; at least ${LEAST_TRACED * 100}% must give the same trace`),
    };
  },
};
