import { isDeepStrictEqual } from 'node:util';
import { ensureGenerators, generatorPath } from '../../conformance/gcc/generators';
import { GCC_VERSION, descriptionOf } from '../../conformance/gcc/sources';
import { coldGenerateArgs } from '../../conformance/machgen';
import type { Suite } from '../../conformance/support/suite';
import { type Cost, ensureGnuTime, measure, overRuns } from '../measure';
import type { Options } from '../options';
import { geometricMean, hardware, markdownTable } from '../report';

/** The ports on which GCC's generators take more than three seconds. */
export const HEAVY_PORTS = ['aarch64', 'arm', 'c6x', 'i386', 'mips', 'rs6000', 's390'];
const LEAST_MEAN_RATIO = 10;
const LEAST_RATIO = 4;
const MOST_BYTES = 600e6;

interface Row {
  port: string;
  gcc: Cost;
  machgen: Cost;
  /** How many times as fast machgen is. */
  ratio: number;
}

async function timePort(port: string, runs: number): Promise<Row> {
  const files = descriptionOf(port);
  const gccJobs = (['genautomata', 'genoutput'] as const).map((name) => ({
    command: generatorPath(port, name),
    args: files,
  }));
  const gccCosts: Cost[] = [];
  const machgenCosts: Cost[] = [];
  // The two sides take turns, so that a slow spell of the machine falls on both.
  for (let run = 1; run <= runs; run++) {
    console.error(`Timing ${port}, run ${run} of ${runs}`);
    gccCosts.push(await measure(() => gccJobs));
    machgenCosts.push(
      await measure((output) => [{ command: process.execPath, args: coldGenerateArgs(files, output) }]),
    );
  }
  const [gcc, machgen] = [gccCosts, machgenCosts].map(overRuns);
  return { port, gcc, machgen, ratio: gcc.seconds / machgen.seconds };
}

function table(rows: Row[], meanRatio: number): string {
  const header = ['port', 'GCC', 'machgen', 'ratio', 'GCC memory', 'machgen memory', 'GCC output', 'machgen output'];
  const cells = rows.map(({ port, gcc, machgen, ratio }) => [
    port,
    ...[gcc, machgen].map(({ seconds }) => `${seconds.toFixed(2)} s`),
    ratio.toFixed(2),
    ...[gcc, machgen].map(({ peakBytes }) => `${(peakBytes / 1e6).toFixed(0)} MB`),
    ...[gcc, machgen].map(({ outputBytes }) => `${(outputBytes / 1e6).toFixed(2)} MB`),
  ]);
  return markdownTable(header, [...cells, ['geometric mean', '', '', meanRatio.toFixed(2), '', '', '', '']]);
}

function missedTargets(rows: Row[], meanRatio: number): string[] {
  // The bar of the mean says nothing of another choice of ports.
  const areHeavyPorts = isDeepStrictEqual(new Set(rows.map(({ port }) => port)), new Set(HEAVY_PORTS));
  return [
    ...(areHeavyPorts && meanRatio < LEAST_MEAN_RATIO ? [`the mean is under ${LEAST_MEAN_RATIO}`] : []),
    ...rows.filter(({ ratio }) => ratio < LEAST_RATIO).map(({ port }) => `${port} is under ${LEAST_RATIO}`),
    ...rows
      .filter(({ machgen }) => machgen.peakBytes > MOST_BYTES)
      .map(({ port }) => `${port} needs over ${MOST_BYTES / 1e6} MB`),
  ];
}

export const generate: Suite<Options> = {
  name: 'generate',
  description: "a cold `machgen generate`, beside GCC's genautomata and genoutput started together",

  async run({ port: ports = HEAVY_PORTS, runs }) {
    await ensureGnuTime();
    for (const port of ports) await ensureGenerators(port);
    const rows: Row[] = [];
    for (const port of ports) rows.push(await timePort(port, runs));

    const meanRatio = geometricMean(rows.map(({ ratio }) => ratio));
    console.log(`\n${table(rows, meanRatio)}\n`);
    console.log(`Measured on ${hardware()}.`);
    console.log(`Times are wall times, ${runs === 1 ? 'of one run' : `the median of ${runs} runs`}.`);
    console.log(
      `GCC is genautomata and genoutput of ${GCC_VERSION} at -O2, started together; its memory is the larger one's.`,
    );

    const missed = missedTargets(rows, meanRatio);
    const summary = [`${meanRatio.toFixed(2)} times GCC's speed by geometric mean`, ...missed].join('; ');
    return { passed: missed.length === 0, summary };
  },
};
