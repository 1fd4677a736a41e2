import { join } from 'node:path';
import { coldGenerateArgs } from '../../conformance/machgen';
import type { Suite } from '../../conformance/support/suite';
import { ensureGnuTime, measure, type Cost } from '../measure';
import type { Options } from '../options';
import { hardware, markdownTable, median } from '../report';

const FOLDER = join(__dirname, '../../test/tables/automata/large');
const DESCRIPTIONS = ['long-latency.md', 'long-latency-tied.md'];
const MOST_SECONDS = 5;
const MOST_MEGABYTES = 512;

export const large: Suite<Options> = {
  name: 'large',
  description: 'a cold `generate` of an automaton that must be factored, and of one that must be simulated',

  async run({ runs }) {
    await ensureGnuTime();
    const rows: string[][] = [];
    const missed: string[] = [];
    for (const name of DESCRIPTIONS) {
      const costs: Cost[] = [];
      for (let run = 0; run < runs; run++) {
        const args = (output: string): string[] => coldGenerateArgs([join(FOLDER, name)], output);
        costs.push(await measure((output) => [{ command: process.execPath, args: args(output) }]));
      }
      const seconds = median(costs.map((cost) => cost.seconds));
      const megabytes = Math.max(...costs.map(({ peakBytes }) => peakBytes)) / 1e6;
      if (seconds >= MOST_SECONDS) missed.push(`${name}: not under ${MOST_SECONDS} s`);
      if (megabytes >= MOST_MEGABYTES) missed.push(`${name}: not under ${MOST_MEGABYTES} MB`);
      rows.push([name, `${seconds.toFixed(2)} s`, `${megabytes.toFixed(0)} MB`]);
    }
    console.log(`\n${markdownTable(['description', 'time', 'peak memory'], rows)}\n`);
    console.log(`Measured on ${hardware()}.`);
    console.log(`Times are wall times, ${runs === 1 ? 'of one run' : `the median of ${runs} runs`}.`);
    return {
      passed: missed.length === 0,
      summary: missed.join('; ') || `each under ${MOST_SECONDS} s and ${MOST_MEGABYTES} MB`,
    };
  },
};
