import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PLATFORMS } from '../../conformance/cross/platforms';
import { commandArgs } from '../../conformance/machgen';
import { inScratch } from '../../conformance/support/scratch';
import type { Suite } from '../../conformance/support/suite';
import { ensureGnuTime, measure } from '../measure';
import type { Options } from '../options';
import { hardware, markdownTable, median } from '../report';

const [FEW, MANY] = [10_000, 100_000];
const MOST_SECONDS = 10;
const MOST_GROWTH = 15;

/** Knuth's multiplicative hash, to twelve bits. */
const scrambled = (place: number): number => Math.imul(place, 0x9e3779b1) >>> 20;

const VALUES: Readonly<Record<string, (place: number) => number>> = {
  dense: (place) => place,
  sparse: (place) => place * 5000 + scrambled(place),
  clustered: (place) => Math.floor(place / 20) * 10_000 + (place % 20),
};

const BODIES: Readonly<Record<string, (place: number) => string>> = {
  constants: (place) => `return ${scrambled(place)};`,
  arithmetic: (place) => `y += ${scrambled(place)}; break;`,
};

function sourceOf(count: number, valueOf: (place: number) => number, bodyOf: (place: number) => string): string {
  const cases = Array.from({ length: count }, (_, place) => `  case ${valueOf(place)}: ${bodyOf(place)}\n`);
  return `int pick(int x, int y) {\n  switch (x) {\n${cases.join('')}  }\n  return y;\n}\n`;
}

function secondsToCompile(source: string, target: string, runs: number): Promise<number> {
  return inScratch(async (folder) => {
    const path = join(folder, 'switch.c');
    writeFileSync(path, source);
    const args = (output: string) => commandArgs(['compile', path, '--target', target, '-O2', '-o', output]);
    const times: number[] = [];
    for (let run = 0; run < runs; run++)
      times.push((await measure((output) => [{ command: process.execPath, args: args(output) }])).seconds);
    return median(times);
  });
}

export const largeSwitch: Suite<Options> = {
  name: 'switch',
  description: 'the time to compile one switch of 10,000 cases and one of 100,000',

  async run({ runs }) {
    await ensureGnuTime();
    const results: { name: string; few: number; many: number }[] = [];
    for (const { target } of PLATFORMS) {
      for (const [shape, valueOf] of Object.entries(VALUES)) {
        for (const [kind, bodyOf] of Object.entries(BODIES)) {
          const name = `${target}, ${shape}, ${kind}`;
          console.error(`Timing ${name}`);
          const few = await secondsToCompile(sourceOf(FEW, valueOf, bodyOf), target, runs);
          results.push({ name, few, many: await secondsToCompile(sourceOf(MANY, valueOf, bodyOf), target, runs) });
        }
      }
    }
    const rows = results.map(({ name, few, many }) => [
      name,
      `${few.toFixed(2)} s`,
      `${many.toFixed(2)} s`,
      (many / few).toFixed(1),
    ]);
    console.log(`\n${markdownTable(['switch', '10,000 cases', '100,000 cases', 'ratio'], rows)}\n`);
    console.log(`Measured on ${hardware()}.`);
    console.log(
      `Times are wall times of the whole command at -O2, ${runs === 1 ? 'of one run' : `the median of ${runs} runs`}.`,
    );

    const slowest = Math.max(...results.map(({ many }) => many));
    const growth = Math.max(...results.map(({ few, many }) => many / few));
    return {
      passed: slowest < MOST_SECONDS && growth <= MOST_GROWTH,
      summary:
        `100,000 cases take at most ${slowest.toFixed(1)} s (under ${MOST_SECONDS} needed); ` +
        `ten times the cases take at most ${growth.toFixed(1)} times as long (${MOST_GROWTH} allowed)`,
    };
  },
};
