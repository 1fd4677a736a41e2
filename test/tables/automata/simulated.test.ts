// Simulates every automaton whole, and holds the result against its table and against a naive simulator.
import fc from 'fast-check';
import { loadModule } from '../../../conformance/load';
import type { AutomataModule } from '../../../conformance/modules';
import { analyze } from '../../../src/driver/analyze';
import { automataModule } from '../../../src/emit/automata';
import { Hazards } from '../../../src/runtime/automata';
import type { PipelineData } from '../../../src/runtime/automata-data';
import { Reporter } from '../../../src/source/reporter';
import { simulatedPart } from '../../../src/tables/automata/simulated';
import { pipelineData } from '../../../src/tables/automata/tables';
import { filesOf } from '../../support/describe';
import type { NaiveState } from '../../support/naive-pipeline';
import { naiveOf } from '../../support/naive-search';
import { pipelineText, randomPipeline, type AutomataOption, type Pipeline } from '../../support/random-pipeline';

async function formsOf(text: string, stateBudget?: number): Promise<{ built: PipelineData; simulated: PipelineData }> {
  const reporter = new Reporter();
  const { description, automata } = await analyze(['p.md'], { jobs: 1, readFile: () => text, stateBudget }, reporter);
  expect(reporter.errorCount).toBe(0);
  const { pipeline } = description;
  const whole = automata.map((automaton) => {
    const { data, classOf, neverIssued } = simulatedPart(automaton.plan);
    const units = [...automaton.plan.units.keys()];
    return { ...automaton, neverIssued, parts: [{ kind: 'simulated' as const, units, classOf, data }] };
  });
  return { built: pipelineData(pipeline, automata), simulated: pipelineData(pipeline, whole) };
}

/** Presence sets are rare in random pipelines, and they are what makes a delay hard. */
const presences = fc.array(fc.tuple(fc.nat(4), fc.nat(4), fc.boolean()), { maxLength: 2 });

function pipelines(options: fc.Arbitrary<AutomataOption[]>): fc.Arbitrary<Pipeline> {
  return fc.tuple(randomPipeline({ misalignedSums: false }), options, presences).map(([pipeline, chosen, pairs]) => {
    const { units } = pipeline;
    const more = pairs
      .map(([one, other, isFinal]) => ({ unit: units[one], wanted: units[other], isFinal }))
      .filter(({ unit, wanted }) => unit && wanted && unit !== wanted && unit.automaton === wanted.automaton)
      .map(({ unit, wanted, isFinal }): Pipeline['sets'][number] => ({
        kind: isFinal ? 'final_presence' : 'presence',
        units: [unit.name],
        patterns: [[wanted.name]],
      }));
    const result: Pipeline = { ...pipeline, sets: [...pipeline.sets, ...more], options: [...chosen, 'w'] };
    return Object.assign(result, { [fc.toStringMethod]: () => `\n${pipelineText(result)}` });
  });
}

/** A negative number is a new cycle, and any other a reservation, modulo their count. */
const walks = fc.array(fc.integer({ min: -24, max: 59 }), { maxLength: 60, size: 'max' });

type Queries<State> = Pick<AutomataModule<State>, 'minIssueDelay' | 'isDeadLocked' | 'isUnitReserved'>;

const observe = <State>({ reservations, queryUnits }: PipelineData, model: Queries<State>, state: State): string =>
  JSON.stringify({
    delays: reservations.map((_, code) => model.minIssueDelay(state, code)),
    deadLocked: model.isDeadLocked(state),
    reserved: queryUnits.filter((unit) => model.isUnitReserved(state, unit)),
  });

/** What a walk shows at each step. */
function traceOf(data: PipelineData, walk: readonly number[]): string[] {
  const hazards = new Hazards(data);
  const state = hazards.createState();
  return walk.map((step) => {
    if (step < 0) hazards.advanceCycle(state);
    return `${step < 0 || hazards.tryIssue(state, step % data.reservations.length)} ${observe(data, hazards, state)}`;
  });
}

const exactOptions = fc.constantFrom<AutomataOption[]>([], [], ['ndfa'], ['ndfa'], ['collapse-ndfa']);

test('a simulated automaton answers as its table does', () =>
  fc.assert(
    fc.asyncProperty(pipelines(exactOptions), walks, async (pipeline, walk) => {
      const { built, simulated } = await formsOf(pipelineText(pipeline), 5000);
      fc.pre(built.parts.length === built.automata.length && built.parts.every(({ kind }) => kind === 'table'));
      expect(traceOf(simulated, walk)).toEqual(traceOf(built, walk));
    }),
    { seed: 2, numRuns: 100, unbiased: true },
  ));

test('a simulated automaton answers as the naive simulator does', () =>
  fc.assert(
    fc.asyncProperty(pipelines(fc.subarray<AutomataOption>(['ndfa'])), walks, async (pipeline, walk) => {
      const naive = naiveOf(pipeline, 300);
      const { simulated } = await formsOf(pipelineText(pipeline));
      let state = naive.idle;
      const expected = walk.map((step) => {
        const next = step < 0 ? naive.advance(state) : naive.issue(state, step % pipeline.reservations.length);
        state = next ?? state;
        return `${next !== undefined} ${observe(simulated, naive, state)}`;
      });
      expect(traceOf(simulated, walk)).toEqual(expected);
    }),
    { seed: 3, numRuns: 25, unbiased: true },
  ));

/** The fewest new cycles on any path to the reservation's issue, by trying every path; 0 if there is none. */
function searchedDelay(hazards: Hazards, start: Int32Array, codes: readonly number[], goal: number): number {
  const seen = new Set<string>();
  const after = (state: Int32Array, change: (copy: Int32Array) => unknown): Int32Array => {
    const copy = state.slice();
    change(copy);
    return copy;
  };
  for (let cycles = 0, frontier = [start]; frontier.length > 0; cycles++) {
    const later: Int32Array[] = [];
    for (const state of frontier) {
      if (seen.has(state.join())) continue;
      seen.add(state.join());
      if (hazards.tryIssue(state.slice(), goal)) return cycles;
      frontier.push(...codes.map((code) => after(state, (copy) => hazards.tryIssue(copy, code))));
      frontier.push(after(state, (copy) => hazards.collapse(copy)));
      later.push(after(state, (copy) => hazards.advanceCycle(copy)));
    }
    frontier = later;
  }
  return 0;
}

// Which member is kept is unspecified, so the test keeps every naive state that explains what has been shown so far.
test('under collapse-ndfa a new cycle keeps one member, and delays allow for the choice', () =>
  fc.assert(
    fc.asyncProperty(pipelines(fc.constant(['ndfa', 'collapse-ndfa'])), walks, async (pipeline, walk) => {
      const codes = [...pipeline.reservations.keys()];
      const naive = naiveOf(pipeline, 300);
      fc.pre(naive.automata.length === 1 && codes.every((code) => naive.issue(naive.idle, code)));
      const { simulated } = await formsOf(pipelineText(pipeline));
      const hazards = new Hazards(simulated);
      const state = hazards.createState();
      const shownBy = (candidate: NaiveState): string =>
        `${codes.filter((code) => naive.issue(candidate, code))} ${simulated.queryUnits.filter((unit) => naive.isUnitReserved(candidate, unit))}`;

      let candidates = [naive.idle];
      for (const step of walk) {
        const code = Math.abs(step) % codes.length;
        expect(hazards.minIssueDelay(state, code)).toBe(searchedDelay(hazards, state, codes, code));
        if (step < 0) hazards.advanceCycle(state);
        else hazards.tryIssue(state, code);
        const shown = `${codes.filter((one) => hazards.tryIssue(state.slice(), one))} ${simulated.queryUnits.filter((unit) => hazards.isUnitReserved(state, unit))}`;
        const next = candidates.flatMap((one) =>
          step < 0 ? naive.collapses(one).map((kept) => naive.advance(kept)) : [naive.issue(one, code) ?? one],
        );
        candidates = [...new Map(next.map((one) => [JSON.stringify(one), one])).values()];
        candidates = candidates.filter((one) => shownBy(one) === shown);
        expect(candidates).not.toEqual([]);
      }
    }),
    { seed: 4, numRuns: 12, unbiased: true },
  ));

const described = (units: string, expressions: readonly string[], ...more: string[]): string =>
  [
    `(define_cpu_unit "${units}")`,
    ...expressions.map((expression, n) => `(define_insn_reservation "r${n}" 1 (const_int 1) "${expression}")`),
    ...more,
  ].join('\n');

test('a state keeps its meaning however many others are met, and in another simulator of the same data', async () => {
  const lanes = ['a', 'b', 'c', 'd'];
  const choices = lanes.map((lane) => `${lane}0*40|${lane}1*37`);
  const units = lanes.flatMap((lane) => [`${lane}0`, `${lane}1`]).join();
  const text = described(units, [...choices, 'a0', 'a1'], '(automata_option "ndfa")');
  const { simulated } = await formsOf(text, 10);
  const hazards = new Hazards(simulated);
  const held = hazards.createState();
  hazards.tryIssue(held, 0);

  const met = new Set<string>();
  const state = hazards.createState();
  for (const step of fc.sample(fc.nat(39), { seed: 5, numRuns: 30_000, unbiased: true })) {
    if (step < 4) hazards.tryIssue(state, step);
    else hazards.advanceCycle(state);
    met.add(state.join());
  }
  expect(met.size).toBeGreaterThan(20_000);
  for (const reader of [hazards, new Hazards(simulated)]) {
    const copy = held.slice();
    expect([reader.tryIssue(copy, 4), reader.tryIssue(copy, 5), reader.minIssueDelay(copy, 5)]).toEqual([
      true,
      false,
      37,
    ]);
  }
});

test('a long delay that needs a helper is found among countless states', async () => {
  const pipelined = ['p', 'q', 'r'].map((unit) => `${unit},nothing*60,${unit}`);
  const text = described(
    'first,second,div,gate,p,q,r',
    ['first+gate', 'second,div*90', 'gate*150', ...pipelined],
    '(presence_set "second" "first")',
  );
  const hazards = new Hazards((await formsOf(text, 10)).simulated);
  const state = hazards.createState();
  expect([hazards.minIssueDelay(state, 1), hazards.tryIssue(state, 1)]).toEqual([0, false]);
  expect([hazards.tryIssue(state, 0), hazards.tryIssue(state, 1)]).toEqual([true, true]);
  expect(hazards.minIssueDelay(state, 1)).toBe(90);
  hazards.advanceCycle(state);
  expect([hazards.tryIssue(state, 2), hazards.minIssueDelay(state, 1)]).toEqual([true, 150]);
});

test('only a module with a simulated part carries the simulator', async () => {
  const text = described('a,b', ['a|b', 'a*3'], '(automata_option "ndfa")');
  const source = automataModule((await formsOf(text)).simulated);
  const { automata, createState, tryIssue } = loadModule<AutomataModule>(source);
  const state = createState();
  expect(automata).toEqual([{ name: '', states: null }]);
  expect([0, 1, 0].map((code) => tryIssue(state, code))).toEqual([true, true, false]);
  expect(source).toContain('class Simulator');
  expect((await filesOf(text)).get('automata.ts')).not.toMatch(/class (Simulator|DelaySearch)/);
});
