// Holds the sequences in the warnings against plain simulations that share no code with the search.
import fc from 'fast-check';
import { PIPELINE_CHECKS } from '../../../src/check/pipeline/checks';
import type { Pipeline } from '../../../src/description/pipeline/model';
import { startReading } from '../../../src/driver/analyze';
import { Reporter } from '../../../src/source/reporter';
import { NaivePipeline } from '../../support/naive-pipeline';
import { pipelineText, randomPipeline } from '../../support/random-pipeline';

const ADVANCE = -1;

/** How many steps the pipeline takes as written: one automaton, and each reservation's first alternative that fits. */
function stepsAsWritten({ reservations, units }: Pipeline, steps: number[]) {
  let reserved: number[] = [];
  for (const [at, step] of steps.entries()) {
    if (step === ADVANCE) reserved = reserved.map((use) => use - units.length);
    else {
      const taken = reservations[step].alternatives.find((uses) => !uses.some((use) => reserved.includes(use)));
      if (!taken) return at;
      reserved.push(...taken);
    }
  }
  return steps.length;
}

function stepsAsBuilt(naive: NaivePipeline, steps: number[]) {
  let state = naive.idle;
  for (const [at, step] of steps.entries()) {
    state = step === ADVANCE ? naive.advance(state) : naive.issue(state, step);
    if (!state) return at;
  }
  return steps.length;
}

function stepsIn(message: string, { reservations }: Pipeline) {
  let now = 0;
  return [...message.matchAll(/cycle (\d+): (.*?)(?:;|, where)/g)].flatMap(([, cycle, names]) => {
    const waits = Array(Number(cycle) - now).fill(ADVANCE);
    now = Number(cycle);
    return [...waits, ...names.split(', ').map((name) => reservations.findIndex((one) => one.name === name))];
  });
}

const sequencesOf = (length: number, steps: number[]): number[][] =>
  length === 0 ? [[]] : sequencesOf(length - 1, steps).flatMap((start) => steps.map((step) => [...start, step]));

test('a sequence is true of the tables, and a short difference is never missed', () => {
  const seen = { warned: 0, silent: 0 };
  const plain = randomPipeline({ misalignedSums: false })
    .filter(({ reservations }) => reservations.length <= 5 && !JSON.stringify(reservations).includes('divider'))
    .map((pipeline) => ({ ...pipeline, options: ['w' as const], sets: [], bypasses: [] }));
  fc.assert(
    fc.property(plain, (random) => {
      const reporter = new Reporter();
      const { pipeline, readRest } = startReading(['main.md'], { readFile: () => pipelineText(random) }, reporter);
      const subject = { ...readRest(), reporter };
      for (const check of PIPELINE_CHECKS) check(subject);
      const messages = reporter
        .finish()
        .filter(({ name }) => name === 'choice-across-automata' || name === 'ignored-order')
        .map(({ message }) => message);

      const naive = new NaivePipeline(random, 100_000);
      const differs = (steps: number[]) => stepsAsBuilt(naive, steps) !== stepsAsWritten(pipeline, steps);
      for (const message of messages) {
        const steps = stepsIn(message, pipeline);
        expect(stepsAsBuilt(naive, steps)).toBe(steps.length - Number(message.endsWith('should issue')));
      }
      const shortest = [1, 2, 3].find((length) =>
        sequencesOf(length, [ADVANCE, ...pipeline.reservations.keys()]).some(differs),
      );
      const lengths = messages
        .map((message) => stepsIn(message, pipeline))
        .filter(differs)
        .map(({ length }) => length);
      if (shortest) expect(Math.min(...lengths)).toBe(shortest);
      seen[messages.length > 0 ? 'warned' : 'silent']++;
    }),
    { seed: 5, numRuns: 120 },
  );
  expect(Math.min(seen.warned, seen.silent)).toBeGreaterThan(10);
});
