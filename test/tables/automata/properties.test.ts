// Holds the tables generated for random pipelines against a naive simulator.
import fc from 'fast-check';
import { loadModule } from '../../../conformance/load';
import type { AutomataModule } from '../../../conformance/modules';
import { automataTrace } from '../../../conformance/trace';
import { generate } from '../../../src';
import { naiveLatency, naiveMaximalLatency, type NaiveState } from '../../support/naive-pipeline';
import { naiveOf } from '../../support/naive-search';
import {
  type AutomataOption,
  GUARDS,
  type Pipeline,
  pipelineText,
  randomPipeline,
} from '../../support/random-pipeline';

const SEED = 1;
const STATE_LIMIT = 400;

/** Sets the options named and leaves the others to chance. `w` is always on, since it makes every pipeline valid. */
function withOptions(pipeline: Pipeline, forced: Partial<Record<AutomataOption, boolean>>): Pipeline {
  const wanted = { ...Object.fromEntries(pipeline.options.map((option) => [option, true])), ...forced, w: true };
  const options = Object.entries(wanted).flatMap(([option, on]) => (on ? [option as AutomataOption] : []));
  // A counterexample is then printed as a description that can be saved and run.
  const result = { ...pipeline, options };
  return Object.assign(result, { [fc.toStringMethod]: () => `\n${pipelineText(result)}` });
}

function pipelines(forced: Partial<Record<AutomataOption, boolean>>): fc.Arbitrary<Pipeline> {
  return randomPipeline({ misalignedSums: false }).map((pipeline) => withOptions(pipeline, forced));
}

/** A number stands for a reservation, modulo their count. */
type Step = number | 'advance' | 'collapse';

function walks(maxLength: number, ...others: Step[]): fc.Arbitrary<Step[]> {
  const step = fc.oneof({ weight: 5, arbitrary: fc.nat(59) }, { weight: 2, arbitrary: fc.constantFrom(...others) });
  return fc.array(step, { maxLength, size: 'max' });
}

function check<Values extends [unknown, ...unknown[]]>(
  numRuns: number,
  property: fc.IAsyncProperty<Values>,
): Promise<void> {
  return fc.assert(property, { seed: SEED, numRuns, unbiased: true });
}

async function tablesOf(pipeline: Pipeline, stateBudget?: number): Promise<AutomataModule> {
  const { files, diagnostics } = await generate(['p.md'], {
    jobs: 1,
    stateBudget,
    readFile: () => pipelineText(pipeline),
  });
  expect(diagnostics.filter(({ severity }) => severity === 'error')).toEqual([]);
  return loadModule<AutomataModule>(files.get('automata.ts')!, files);
}

const codesOf = (pipeline: Pipeline) => [...pipeline.reservations.keys()];
const queryUnitsOf = (pipeline: Pipeline) => pipeline.units.filter(({ query }) => query).map(({ name }) => name);

test('issues, delays, dead locks and query units follow the reservations', () =>
  check(
    100,
    fc.asyncProperty(pipelines({ 'collapse-ndfa': false }), walks(120, 'advance'), async (pipeline, walk) => {
      const naive = naiveOf(pipeline, STATE_LIMIT);
      const tables = await tablesOf(pipeline);
      const codes = codesOf(pipeline);
      const queryUnits = queryUnitsOf(pipeline);
      expect([...tables.queryUnits].sort()).toEqual(queryUnits.toSorted());

      const observe = <State>(
        model: Pick<AutomataModule<State>, 'minIssueDelay' | 'isDeadLocked' | 'isUnitReserved'>,
        state: State,
      ) => ({
        delays: codes.map((code) => model.minIssueDelay(state, code)),
        deadLocked: model.isDeadLocked(state),
        reserved: queryUnits.filter((unit) => model.isUnitReserved(state, unit)),
      });

      const state = tables.createState();
      let expected = naive.idle;
      for (const step of walk) {
        if (typeof step === 'number') {
          const next = naive.issue(expected, step % codes.length);
          expect(tables.tryIssue(state, step % codes.length)).toBe(next !== undefined);
          expected = next ?? expected;
        } else {
          tables.advanceCycle(state);
          expected = naive.advance(expected);
        }
        expect(observe(tables, state)).toEqual(observe(naive, expected));
      }
    }),
  ));

test('latencies follow the bypasses', () =>
  check(
    30,
    fc.asyncProperty(pipelines({}), fc.subarray(GUARDS), async (pipeline, someGuards) => {
      const tables = await tablesOf(pipeline);
      const codes = codesOf(pipeline);
      expect(tables.reservations).toMatchObject(pipeline.reservations.map(({ name, latency }) => ({ name, latency })));
      expect(codes.map((code) => tables.maximalLatency(code))).toEqual(
        codes.map((code) => naiveMaximalLatency(pipeline, code)),
      );

      const forAllPairs = (latency: (producer: number, consumer: number) => number) =>
        codes.map((producer) => codes.map((consumer) => latency(producer, consumer)));
      for (const holding of [[], someGuards, GUARDS]) {
        const holds = (guard: string) => holding.includes(guard);
        expect(forAllPairs((producer, consumer) => tables.latency(producer, consumer, holds))).toEqual(
          forAllPairs((producer, consumer) => naiveLatency(pipeline, producer, consumer, holds)),
        );
      }
    }),
  ));

test('each automaton has the fewest states that tell its behaviours apart', () =>
  check(
    50,
    fc.asyncProperty(pipelines({ 'collapse-ndfa': false, 'no-minimization': false }), async (pipeline) => {
      const minimal = naiveOf(pipeline, STATE_LIMIT).automata.map((naive) => ({
        name: naive.name,
        states: naive.minimalStates(),
      }));
      expect((await tablesOf(pipeline)).automata).toMatchObject(minimal);
    }),
  ));

test.each(['no-minimization', 'no-comb-vect'] as const)('%s changes no behaviour', (option) =>
  check(
    20,
    fc.asyncProperty(pipelines({ 'collapse-ndfa': false, [option]: false }), async (pipeline) => {
      const behaviour = async (variant: Pipeline) => automataTrace({ ...(await tablesOf(variant)), automata: [] }, 20);
      expect(await behaviour(withOptions(pipeline, { [option]: true }))).toBe(await behaviour(pipeline));
    }),
  ),
);

// Which member is kept is unspecified, so the test keeps every naive state that explains what the tables have shown
// so far. A collapse that kept two members, or made one up, would soon show something that none of them explains.
test('under collapse-ndfa, a collapse or a new cycle keeps exactly one member state', () =>
  check(
    40,
    fc.asyncProperty(
      pipelines({ ndfa: true, 'collapse-ndfa': true }),
      walks(60, 'advance', 'collapse'),
      fc.constantFrom(undefined, undefined, 12, 1),
      async (pipeline, walk, stateBudget) => {
        const naive = naiveOf(pipeline, STATE_LIMIT);
        const codes = codesOf(pipeline);
        const queryUnits = queryUnitsOf(pipeline);
        // If a reservation needs others before it, whether it can ever issue may itself depend on the members kept.
        fc.pre(codes.every((code) => naive.issue(naive.idle, code)));
        const tables = await tablesOf(pipeline, stateBudget);

        // A state is opaque, so the way to try an issue without keeping it is to walk there again.
        const replay = (steps: Step[]) => {
          const state = tables.createState();
          for (const step of steps) {
            if (step === 'advance') tables.advanceCycle(state);
            else if (step === 'collapse') tables.collapse!(state);
            else tables.tryIssue(state, step % codes.length);
          }
          return state;
        };
        const successors = (state: NaiveState, step: Step) => {
          if (typeof step === 'number') return [naive.issue(state, step % codes.length) ?? state];
          return naive.collapses(state).map((kept) => (step === 'advance' ? naive.advance(kept) : kept));
        };
        const describe = (issues: (code: number) => unknown, isReserved: (unit: string) => boolean) =>
          `issues [${codes.filter(issues)}], reserves [${queryUnits.filter(isReserved)}]`;
        const describeNaive = (state: NaiveState) =>
          describe(
            (code) => naive.issue(state, code),
            (unit) => naive.isUnitReserved(state, unit),
          );

        let candidates = [naive.idle];
        for (const [index, step] of walk.entries()) {
          const steps = walk.slice(0, index + 1);
          const state = replay(steps);
          const shown = describe(
            (code) => tables.tryIssue(replay(steps), code),
            (unit) => tables.isUnitReserved(state, unit),
          );
          const next = candidates.flatMap((candidate) => successors(candidate, step));
          candidates = [...new Map(next.map((candidate) => [JSON.stringify(candidate), candidate])).values()];
          expect(candidates.map(describeNaive)).toContain(shown);
          candidates = candidates.filter((candidate) => describeNaive(candidate) === shown);
          expect(tables.isDeadLocked(state)).toBe(false);
        }
      },
    ),
  ));
