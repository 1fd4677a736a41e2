// What the conformance suite `fuzz` cannot see through the library: the timeline, and the line that a message shows.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { check, type Diagnostic } from '../../src';
import { loadTarget } from '../../src/driver/load-target';
import { scheduleFile } from '../../src/driver/schedule';
import { decode } from '../../src/source/decode';
import { formatPage } from '../../src/view/page';
import { formatTimeline } from '../../src/view/terminal';
import { Dice } from '../support/dice';
import { mutate } from '../support/mutate';

const sample = (name: string) => readFileSync(join(__dirname, '../../conformance/fuzz/samples', name), 'latin1');

function mutants(samples: string[], count: number) {
  const dice = new Dice(1);
  const all = Array.from({ length: count }, () => mutate(dice.pick(samples), samples, dice));
  return all.filter(({ length }) => length < 5000).map((text) => Buffer.from(text, 'latin1'));
}

function expectOwnLines(diagnostics: readonly Diagnostic[], content: Buffer) {
  const lines = decode(content).split('\n');
  for (const { line, sourceLine, name } of diagnostics)
    if (name !== 'assumption') expect(sourceLine).toBe(lines[line - 1]);
}

test('each message about a mutated description shows the line that it names', async () => {
  let messages = 0;
  for (const content of mutants([sample('machine.md')], 150)) {
    const diagnostics = await check(['main.md'], { jobs: 1, stateBudget: 2000, readFile: () => content });
    expectOwnLines(diagnostics, content);
    messages += diagnostics.length;
  }
  expect(messages).toBeGreaterThan(100);
});

test('mutated code gets a timeline and a page, or messages that show their lines', async () => {
  const { target } = await loadTarget('rv64', {});
  const samples = [sample('function.dump'), sample('forms.rtl'), ...sample('forms.s').split('\n\n')];
  const outcomes = { scheduled: 0, refused: 0 };
  for (const content of mutants(samples, 400)) {
    const { schedule, diagnostics } = scheduleFile('in', content, target, { modulo: true, adjustOffsets: true });
    expectOwnLines(diagnostics, content);
    outcomes[schedule ? 'scheduled' : 'refused']++;
    if (!schedule || /undefined|NaN/.test(decode(content))) continue;
    expect(formatTimeline(schedule.functions, target, { colour: false, width: 100 })).not.toMatch(/undefined|NaN/);
    expect(formatPage(schedule.functions, target, 'in')).not.toMatch(/>undefined|NaN/);
  }
  expect(Math.min(outcomes.scheduled, outcomes.refused)).toBeGreaterThan(80);
});
