import { mkdirSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Dice } from '../../test/support/dice';
import { mutate } from '../../test/support/mutate';
import type { Case, Fault, ReaderName, Sample } from '../fuzz/case';
import { SAMPLES } from '../fuzz/samples';
import { Sandbox, processorSeconds } from '../fuzz/sandbox';
import { shrink } from '../fuzz/shrink';
import type { Options } from '../options';
import { Checklist } from '../support/checklist';
import { inScratch } from '../support/scratch';
import type { Suite } from '../support/suite';

/** The length of a run without `--seconds`. */
const BRIEF_CASES: Record<ReaderName, number> = {
  descriptions: 200,
  reservations: 50,
  conditions: 50,
  rtl: 400,
  assembly: 200,
  profiles: 80,
  cache: 20,
  openscop: 25,
  c: 50,
};
const SHRINKING_SECONDS = 3;
const FINDINGS = join(tmpdir(), 'machgen-fuzz');

function caseOf(reader: ReaderName, samples: readonly Sample[], seed: number, number: number): Case {
  const dice = new Dice(new Dice(seed * 1_000_003 + number).below(2 ** 31));
  const sample = dice.pick(samples);
  const others = samples.map(({ text }) => text);
  return { ...sample, reader, variant: dice.below(2 ** 31), text: mutate(sample.text, others, dice) };
}

/** Shrinks the input, unless each try would cost a worker, and writes it to a file. */
async function keep(trial: Case, { kind, detail }: Fault, sandbox: Sandbox, name: string): Promise<void> {
  const end = processorSeconds() + SHRINKING_SECONDS;
  const fails = async (text: string) => ((await sandbox.judge({ ...trial, text })) as Partial<Fault>).kind === kind;
  const text = await shrink(trial.text, fails, () => sandbox.isRunning && processorSeconds() < end);
  mkdirSync(FINDINGS, { recursive: true });
  writeFileSync(join(FINDINGS, name), text, 'latin1');
  console.log(`${kind}\n  in ${join(FINDINGS, name)}, ${text.length} bytes${detail ? `\n  ${detail}` : ''}`);
}

async function fuzzReader(reader: ReaderName, options: Options, sandbox: Sandbox, checklist: Checklist): Promise<void> {
  const { seed, seconds, case: single } = options;
  const samples = await SAMPLES[reader](sandbox.scratch);
  const kinds = new Set<string>();
  const tally = { cases: 0, result: 0, message: 0, faults: 0, seconds: 0 };
  const goesOn = () => (seconds ? tally.seconds < seconds : tally.cases < BRIEF_CASES[reader]);
  do {
    const [start, number] = [processorSeconds(), single ?? tally.cases + 1];
    const trial = caseOf(reader, samples, seed, number);
    const verdict = await sandbox.judge(trial);
    tally.cases++;
    tally.seconds += processorSeconds() - start;
    tally[typeof verdict === 'string' ? verdict : 'faults']++;
    // Nothing tells one hang from another, so each is kept.
    if (typeof verdict === 'string' || (sandbox.isRunning && kinds.has(verdict.kind))) continue;
    kinds.add(verdict.kind);
    console.log(`fault at --only ${reader} --seed ${seed} --case ${number}`);
    await keep(trial, verdict, sandbox, `${reader}-${seed}-${number}`);
  } while (!single && goesOn());
  const outcomes = `${tally.result} results, ${tally.message} messages, ${tally.faults} faults of ${kinds.size} kinds`;
  checklist.check(reader, kinds.size === 0, `${tally.cases} cases in ${tally.seconds.toFixed(0)} s: ${outcomes}`);
}

export const fuzz: Suite<Options> = {
  name: 'fuzz',
  description: 'mutated input to each reader gives a result or a located message',
  async run(options) {
    const all = Object.keys(SAMPLES) as ReaderName[];
    // A whole name, since `c` is a part of most others.
    const readers = all.filter((name) => !options.only || new RegExp(`^(?:${options.only.source})$`).test(name));
    if (readers.length === 0) throw new Error(`--only names no reader; there are: ${all.join(', ')}`);
    const checklist = new Checklist();
    for (const reader of readers) {
      await inScratch((scratch) => {
        const sandbox = new Sandbox(scratch);
        return fuzzReader(reader, options, sandbox, checklist).finally(() => sandbox.close());
      });
    }
    return checklist.outcome();
  },
};
