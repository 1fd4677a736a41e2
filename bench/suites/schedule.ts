import { type Machine, library } from '../../conformance/machgen';
import { ensureMca, runMca } from '../../conformance/schedule/mca';
import { PLATFORMS, type Platform, RISCV } from '../../conformance/cross/platforms';
import { blocksOf, machineOf, scheduleAll } from '../../conformance/schedule/reschedule';
import type { Sources } from '../../conformance/cross/toolchain';
import { zlibSamples } from '../../conformance/schedule/zlib-samples';
import type { Suite } from '../../conformance/support/suite';
import type { Options } from '../options';
import { hardware, markdownTable, median } from '../report';
import { SHAPES, typedAssembly } from '../typed-assembly';

const LEAST_INSNS_A_SECOND = 50_000;
const [SMALL_BLOCK, LARGE_BLOCK] = [1_000, 10_000];
const MOST_GROWTH = 20;
const LIST_ONLY = { budget: 0 };

interface Input {
  name: string;
  sources: Sources;
  machine: Machine;
  /** Whose model llvm-mca uses. */
  platform: Platform;
}

/** Rates are in insns a second. */
interface Throughput {
  name: string;
  insns: number;
  firstRate: number;
  rate: number;
  mcaRate: number;
}

interface Growth {
  name: string;
  smallSeconds: number;
  largeSeconds: number;
  ratio: number;
}

function timeOnce(sources: Sources, machine: Machine): { seconds: number; lengths: number[] } {
  const start = performance.now();
  const schedules = scheduleAll(sources, machine, LIST_ONLY);
  const seconds = (performance.now() - start) / 1000;
  return { seconds, lengths: blocksOf(schedules).map(({ insns }) => insns.length) };
}

async function throughputOf({ name, sources, machine, platform }: Input, runs: number): Promise<Throughput> {
  console.error(`Timing ${name}`);
  const first = timeOnce(sources, machine);
  const insns = first.lengths.reduce((sum, length) => sum + length, 0);
  const rates: number[] = [];
  const mcaRates: number[] = [];
  // The two sides take turns, so that a slow spell of the machine falls on both.
  for (let run = 0; run < runs; run++) {
    rates.push(insns / timeOnce(sources, machine).seconds);
    const { instructions, seconds } = await runMca(platform, sources);
    mcaRates.push(instructions / seconds);
  }
  return { name, insns, firstRate: insns / first.seconds, rate: median(rates), mcaRate: median(mcaRates) };
}

function growthOf(name: keyof typeof SHAPES, machine: Machine, runs: number): Growth {
  console.error(`Timing blocks of ${name}`);
  const secondsFor = (length: number): number => {
    const { seconds, lengths } = timeOnce(new Map([[name, typedAssembly(SHAPES[name], length)]]), machine);
    if (lengths.length !== 1 || lengths[0] !== length)
      throw new Error(`${name} was not read as one block of ${length}`);
    return seconds;
  };
  // Without this the small block would pay for the compiler's warming up, which would flatter the ratio.
  secondsFor(LARGE_BLOCK);
  const pairs = Array.from({ length: runs }, () => [SMALL_BLOCK, LARGE_BLOCK].map(secondsFor));
  const [smallSeconds, largeSeconds] = [0, 1].map((size) => median(pairs.map((pair) => pair[size])));
  return { name, smallSeconds, largeSeconds, ratio: largeSeconds / smallSeconds };
}

function whole(value: number): string {
  return Math.round(value).toLocaleString('en-US');
}

function print(throughputs: Throughput[], growths: Growth[], runs: number): void {
  const rates = markdownTable(
    ['input', 'insns', 'insns a second', 'in the first pass', 'llvm-mca'],
    throughputs.map(({ name, insns, rate, firstRate, mcaRate }) => [
      name,
      ...[insns, rate, firstRate, mcaRate].map(whole),
    ]),
  );
  const times = markdownTable(
    ['one block', `${whole(SMALL_BLOCK)} insns`, `${whole(LARGE_BLOCK)} insns`, 'ratio'],
    growths.map(({ name, smallSeconds, largeSeconds, ratio }) => [
      name,
      ...[smallSeconds, largeSeconds].map((seconds) => `${(seconds * 1000).toFixed(1)} ms`),
      ratio.toFixed(1),
    ]),
  );
  console.log(`\n${rates}\n\n${times}\n`);
  console.log(`Measured on ${hardware()}.`);
  console.log(`Times are wall times, ${runs === 1 ? 'of one run' : `the median of ${runs} runs`} after a first pass.`);
  console.log("machgen's go from text to text, so they include reading and writing, but not loading the target.");
  console.log("llvm-mca's are of its whole process, which times the instructions without their RTL, jumps and calls.");
}

export const schedule: Suite<Options> = {
  name: 'schedule',
  description: 'list scheduling: insns a second beside llvm-mca, and how its time grows with a block',

  async run({ runs }) {
    await ensureMca();
    const inputs: Input[] = [];
    for (const platform of PLATFORMS) {
      const { plain } = await zlibSamples(platform);
      const machine = await machineOf(platform, platform.cpu);
      inputs.push({ name: `zlib dumps, ${platform.port}.md`, sources: plain, machine, platform });
    }
    const rv64 = await library().loadTarget('rv64', {});
    const typed = new Map([['typed', typedAssembly(SHAPES['random mix'], 20, 1_000)]]);
    inputs.push({ name: 'typed rv64, blocks of 20', sources: typed, machine: rv64, platform: RISCV });

    const throughputs: Throughput[] = [];
    for (const input of inputs) throughputs.push(await throughputOf(input, runs));
    const growths = (Object.keys(SHAPES) as (keyof typeof SHAPES)[]).map((name) => growthOf(name, rv64, runs));
    print(throughputs, growths, runs);

    const leastRate = Math.min(...throughputs.map(({ rate }) => rate));
    const mostGrowth = Math.max(...growths.map(({ ratio }) => ratio));
    return {
      passed: leastRate >= LEAST_INSNS_A_SECOND && mostGrowth <= MOST_GROWTH,
      summary:
        `at least ${whole(leastRate)} insns a second (${whole(LEAST_INSNS_A_SECOND)} needed); ` +
        `ten times the block takes at most ${mostGrowth.toFixed(1)} times as long (${MOST_GROWTH} allowed)`,
    };
  },
};
