// Forces one pipeline into each of the three forms by its budget, and holds every query against the single table.
import fc from 'fast-check';
import { startPipeline, startReading } from '../../../src/driver/analyze';
import { Hazards } from '../../../src/runtime/automata';
import { Reporter } from '../../../src/source/reporter';
import { independentSets } from '../../../src/tables/automata/growth/partition';
import { planAutomata } from '../../../src/tables/automata/plan';
import { pipelineData } from '../../../src/tables/automata/tables';
import { Dice } from '../../support/dice';
import { factorablePipeline } from '../../support/factorable-pipeline';
import { pipelineText, randomPipeline, type Pipeline } from '../../support/random-pipeline';

const EXACT_STATES = 1500;
const STEPS = 50;

const read = (text: string, reporter = new Reporter()) => startReading(['p.md'], { readFile: () => text }, reporter);

async function build(text: string, stateBudget: number) {
  const reporter = new Reporter();
  const reading = read(text, reporter);
  const automata = await startPipeline(reading, { jobs: 1, stateBudget }, reporter)();
  const data = pipelineData(reading.pipeline, automata);
  const parts = automata.flatMap((automaton) => automaton.parts);
  const isSimulated = parts.some(({ kind }) => kind === 'simulated');
  return {
    data,
    hazards: new Hazards(data),
    form: isSimulated ? 'simulated' : automata.some(({ isOverBudget }) => isOverBudget) ? 'factored' : 'exact',
    isMixed: isSimulated && automata.some((one) => new Set(one.parts.map(({ kind }) => kind)).size > 1),
    largest: Math.max(...parts.map((part) => (part.kind === 'table' ? part.stats.deterministicStates : 0))),
    faults: reporter.finish().flatMap(({ severity, message }) => (severity === 'note' ? [] : message)),
  };
}

/** What every query answers along a seeded walk. */
function trace({ data, hazards }: Awaited<ReturnType<typeof build>>, seed: number): string[] {
  const dice = new Dice(seed);
  const state = hazards.createState();
  return Array.from({ length: STEPS }, () => {
    if (dice.oneIn(3)) hazards.advanceCycle(state);
    else hazards.tryIssue(state, dice.below(data.reservations.length));
    return JSON.stringify({
      issues: data.reservations.map((_, code) => hazards.tryIssue(state.slice(), code)),
      delays: data.reservations.map((_, code) => hazards.minIssueDelay(state, code)),
      isDeadLocked: hazards.isDeadLocked(state),
      reserved: data.queryUnits.filter((unit) => hazards.isUnitReserved(state, unit)),
    });
  });
}

/** Gives how often each form occurred. */
async function compareForms(pipelines: readonly Pipeline[]) {
  const seen = { exact: 0, factored: 0, simulated: 0, mixed: 0 };
  for (const [seed, pipeline] of pipelines.entries()) {
    const text = pipelineText(pipeline);
    const exact = await build(text, EXACT_STATES);
    if (exact.form !== 'exact') continue;
    seen.exact++;
    const expected = { text, faults: exact.faults, trace: trace(exact, seed) };
    for (const budget of new Set([Math.max(exact.largest - 1, 1), 4, 1])) {
      const forced = await build(text, budget);
      seen[forced.form]++;
      if (forced.isMixed) seen.mixed++;
      expect({ text, budget, faults: forced.faults, trace: trace(forced, seed) }).toEqual({ ...expected, budget });
    }
  }
  return seen;
}

test('pipelines of clusters answer alike in every form', async () => {
  const seen = await compareForms(Array.from({ length: 80 }, (_, seed) => factorablePipeline(new Dice(seed + 1))));
  for (const times of Object.values(seen)) expect(times).toBeGreaterThan(15);
});

// Which member a collapse keeps is unspecified. properties.test.ts holds each form to keeping one.
test('pipelines of every construct answer alike in every form', async () => {
  const pipelines = fc
    .sample(randomPipeline({ misalignedSums: false }), { seed: 1, numRuns: 40, unbiased: true })
    .filter(({ options }) => !(options.includes('ndfa') && options.includes('collapse-ndfa')))
    .map((pipeline): Pipeline => ({ ...pipeline, options: [...new Set([...pipeline.options, 'w' as const])] }));
  const seen = await compareForms(pipelines);
  for (const times of Object.values(seen)) expect(times).toBeGreaterThan(2);
});

const description = (forms: string, ...expressions: string[]) =>
  `(automata_option "w") (define_cpu_unit "a,b,c,d,e,f") ${forms}\n` +
  expressions.map((units, index) => `(define_insn_reservation "r${index}" 1 (const_int 1) "${units}")`).join('\n');

test.each([
  ['a product', '', ['(a|b),(c|d)'], 'ab cd e f'],
  ['a product in which the other choice turns faster', '', ['(a,c)|(b,c)|(a,d)|(b,d)'], 'ab cd e f'],
  ['a unit that all alternatives share', '', ['(a,e*9)|(b,e*9)'], 'ab c d e f'],
  ['a missing combination', '', ['(a,c)|(a,d)|(b,c)'], 'abcd e f'],
  ['an order that depends on the other choice', '', ['(a,c)|(a,d)|(b,d)|(b,c)'], 'abcd e f'],
  ['the same under ndfa', '(automata_option "ndfa")', ['(a,c)|(a,d)|(b,d)|(b,c)'], 'ab cd e f'],
  ['a third choice beside two that are tied', '', ['((a,c)|(a,d)|(b,d)|(b,c)),(e|f)'], 'abcd ef'],
  ['choices that are free in pairs only', '', ['(a,c,e)|(a,d,f)|(b,c,f)|(b,d,e)'], 'abcdef'],
  ['ties of several reservations', '', ['a|b', 'b|c'], 'abc d e f'],
  ['a rule', '(exclusion_set "a" "c")', ['(a|b),(c|d)', 'e,f'], 'abcd e f'],
])('the independent sets of %s', (_, forms, expressions, expected) => {
  const [plan] = planAutomata(read(description(forms, ...expressions)).pipeline);
  const sets = independentSets(plan).map((units) => units.map((unit) => plan.units[unit].name).join(''));
  expect(sets.join(' ')).toBe(expected);
});

test('a part keeps the order of each reservation, though their sets of alternatives are equal there', async () => {
  const { form, hazards } = await build(description('', '(a|b),c*9', '(b|a),d*9', 'a'), 20);
  const state = hazards.createState();
  expect([form, hazards.tryIssue(state, 1), hazards.tryIssue(state, 2)]).toEqual(['factored', true, true]);
});

test('a reservation that each part would issue, but never all at once, is found', async () => {
  const text = description('(presence_set "a" "b")', 'b+c', 'a+c', 'd*9', 'e*9');
  for (const budget of [EXACT_STATES, 20, 1])
    expect((await build(text, budget)).faults).toContainEqual(expect.stringMatching(/'r1' can never issue/));
});
