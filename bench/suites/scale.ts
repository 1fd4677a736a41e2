import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ensureGenerators, generatorPath } from '../../conformance/gcc/generators';
import { descriptionOf } from '../../conformance/gcc/sources';
import { coldGenerateArgs } from '../../conformance/machgen';
import { loadGenerated } from '../../conformance/load';
import type { AutomataModule } from '../../conformance/modules';
import { runChecked } from '../../conformance/support/process';
import { inScratch } from '../../conformance/support/scratch';
import type { Suite } from '../../conformance/support/suite';
import { largeDescription } from '../large-description';
import { type Cost, ensureGnuTime, measure, overRuns } from '../measure';
import type { Options } from '../options';
import { hardware, markdownTable } from '../report';

/** As many insns as riscv has in GCC 14, and cores enough for about its 181,357 states. */
const [INSNS, CORES] = [43_890, 4];
const SEED = 1;
const FACTOR = 10;
/** Linear, and a fifth more for caches and the collector. */
const MOST_GROWTH = 12;
/** Its generators know the description's vector modes. */
const PEER_PORT = 'aarch64';

interface Size {
  insns: number;
  states: number;
}

interface Row extends Size, Cost {
  name: string;
}

/** By their rows, less the placeholder's. Loading the larger module would take longer than making it. */
function countInsns(module: Buffer): number {
  let rows = 0;
  for (let at = -1; (at = module.indexOf('\n  insn(', at + 1)) >= 0;) rows++;
  return rows - 1;
}

/** Read from a run's results, and not taken on trust from the seed. */
async function sizeOf(file: string, scratch: string): Promise<Size> {
  const kept = join(scratch, 'modules');
  await runChecked(process.execPath, coldGenerateArgs([file], kept));
  const insns = countInsns(readFileSync(join(kept, 'insns.ts')));
  const { automata } = loadGenerated<AutomataModule>(join(kept, 'automata.ts'));
  const states = automata.reduce((sum, automaton) => sum + (automaton.states ?? NaN), 0);
  if (Number.isNaN(states)) throw new Error('an automaton was simulated, so its states were not built');
  return { insns, states };
}

async function timeMachgen(files: string[], runs: number, scratch: string): Promise<Row[]> {
  const subjects: { file: string; size: Size; costs: Cost[] }[] = [];
  for (const file of files) subjects.push({ file, size: await sizeOf(file, scratch), costs: [] });
  // The sizes take turns, so that a slow spell of the machine falls on both.
  for (let run = 1; run <= runs; run++) {
    for (const { file, size, costs } of subjects) {
      console.error(`Timing ${size.insns} insns, run ${run} of ${runs}`);
      costs.push(await measure((output) => [{ command: process.execPath, args: coldGenerateArgs([file], output) }]));
    }
  }
  return subjects.map(({ size, costs }) => ({ name: 'machgen', ...size, ...overRuns(costs) }));
}

async function timeGcc(file: string): Promise<Cost> {
  await ensureGenerators(PEER_PORT);
  console.error('Timing GCC');
  const [common] = descriptionOf(PEER_PORT);
  return measure(() =>
    (['genautomata', 'genoutput'] as const).map((name) => ({
      command: generatorPath(PEER_PORT, name),
      args: [common, file],
    })),
  );
}

const cellsOf = ({ name, insns, states, seconds, peakBytes, outputBytes }: Row): string[] => [
  name,
  ...[insns, states].map((count) => count.toLocaleString('en-US')),
  `${seconds.toFixed(2)} s`,
  ...[peakBytes, outputBytes].map((bytes) => `${(bytes / 1e6).toFixed(0)} MB`),
];

export const scale: Suite<Options> = {
  name: 'scale',
  description: "a cold `machgen generate` of a description as large as GCC 14's riscv, and of one ten times that",

  run: ({ runs }) =>
    inScratch(async (scratch) => {
      await ensureGnuTime();
      const [smallFile, largeFile] = [1, FACTOR].map((factor) => {
        const file = join(scratch, `times-${factor}.md`);
        writeFileSync(file, largeDescription(factor * INSNS, factor * CORES, SEED));
        return file;
      });
      const [small, large] = await timeMachgen([smallFile, largeFile], runs, scratch);
      const gcc = { ...small, ...(await timeGcc(smallFile)), name: 'GCC' };

      const figures = ['insns', 'states', 'seconds', 'peakBytes', 'outputBytes'] as const;
      const growth = figures.map((figure) => (large[figure] / small[figure]).toFixed(1));
      const header = ['generator', 'insns', 'states', 'time', 'memory', 'output'];
      console.log(`\n${markdownTable(header, [...[gcc, small, large].map(cellsOf), ['growth', ...growth]])}\n`);
      console.log(`Measured on ${hardware()}.`);
      console.log(`Times are wall times: GCC's of one run, and machgen's the median of ${runs}.`);

      const [time, memory] = [large.seconds / small.seconds, large.peakBytes / small.peakBytes];
      return {
        passed: time <= MOST_GROWTH && memory <= MOST_GROWTH,
        summary: `${FACTOR} times the size takes ${time.toFixed(1)} times as long and ${memory.toFixed(1)} times the memory; the bar is ${MOST_GROWTH}`,
      };
    }),
};
