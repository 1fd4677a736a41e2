// Holds the simulated pipeline and the search against the naive model.
import fc from 'fast-check';
import { startReading } from '../../src/driver/analyze';
import { NEXT_CYCLE, formatSequence, issuesOf } from '../../src/hazards/sequence';
import { simulate } from '../../src/hazards/simulate';
import { Reporter } from '../../src/source/reporter';
import type { NaivePipeline } from '../support/naive-pipeline';
import { issuesTaken, joined, naiveOf, shortestLength, tolerant } from '../support/naive-search';
import { pipelineText, randomPipeline, type Pipeline } from '../support/random-pipeline';
import { compareModels, jointModel, restrictModel, splitModel } from './models';

const pipelines = randomPipeline({ misalignedSums: false }).map(tolerant);
const read = (text: string) => startReading(['p.md'], { readFile: () => text }, new Reporter()).pipeline;

/** A generated automaton has no say over what can never issue, which only building all of it reveals. */
const issuable = ({ reservations }: Pipeline, ...models: NaivePipeline[]) =>
  [...reservations.keys()].filter((one) =>
    models.every(({ automata }) => automata.every(({ ignores }) => !ignores[one])),
  );

test.each([
  ['split', splitModel, (pipeline: Pipeline) => pipeline],
  ['joint', jointModel, joined],
])('a %s pipeline takes what the naive one takes', (_, modelOf, reshape) => {
  const walks = fc.array(fc.option(fc.nat(59), { freq: 4 }), { minLength: 40, maxLength: 80 });
  const property = fc.property(pipelines, walks, fc.nat(3), (pipeline, walk, dropped) => {
    const naive = naiveOf(reshape(pipeline));
    const kept = issuable(pipeline, naive).slice(dropped === 3 ? 1 : 0);
    fc.pre(kept.length > 0);
    const machine = simulate(restrictModel(modelOf(read(pipelineText(pipeline))), kept));
    const state = machine.createState();
    let expected = naive.idle;
    return walk.every((step) => {
      if (step === null) {
        machine.advanceCycle(state);
        expected = naive.advance(expected);
        return true;
      }
      const next = naive.issue(expected, kept[step % kept.length]);
      expected = next ?? expected;
      return machine.tryIssue(state, kept[step % kept.length]) === (next !== undefined);
    });
  });
  fc.assert(property, { seed: 1, numRuns: 40, unbiased: true });
});

test('the search finds a shortest sequence on which split and joint differ, or proves that there is none', () => {
  const seen = { same: 0, different: 0, undecided: 0 };
  const several = pipelines.filter(({ automata }) => automata.length > 1);
  const property = fc.property(several, (pipeline) => {
    const naive = [naiveOf(pipeline), naiveOf(joined(pipeline))];
    const reservations = issuable(pipeline, ...naive);
    const length = shortestLength(naive[0], naive[1], reservations);
    const model = read(pipelineText(pipeline));
    const result = compareModels(splitModel(model), jointModel(model), reservations, { steps: 1e6 });
    seen[result.kind]++;
    expect(result.kind === 'different' ? result.steps.length : result.kind).toBe(length ?? 'same');
    if (result.kind !== 'different') return;
    const issues = issuesOf(result.steps);
    const taken = naive.map((one) => issuesTaken(one, issues) - issues.length);
    expect(taken).toEqual(result.acceptedBy === 'first' ? [0, -1] : [-1, 0]);
  });
  fc.assert(property, { seed: 1, numRuns: 60, unbiased: true });
  expect(Math.min(seen.same, seen.different)).toBeGreaterThan(3);
});

describe('two dividers of 20 and 21 cycles', () => {
  const [fast, slow] = [20, 21].map((cycles) =>
    splitModel(read(`(define_cpu_unit "u") (define_insn_reservation "divide" 1 (const_int 1) "u*${cycles}")`)),
  );

  test('differ on a sequence that is printed in one line', () => {
    const result = compareModels(fast, slow, [0], { steps: 100 });
    expect(result).toMatchObject({ kind: 'different', acceptedBy: 'first' });
    expect(result.kind === 'different' && formatSequence(result.steps, () => 'divide')).toBe(
      'cycle 0: divide; cycle 20: divide',
    );
  });

  test('are not called the same when the budget runs out', () => {
    expect(compareModels(fast, slow, [0], { steps: 20 })).toEqual({ kind: 'undecided', agreedSteps: 10 });
  });
});

test('the issues of one cycle are listed together', () => {
  expect(formatSequence([0, 1, NEXT_CYCLE, NEXT_CYCLE, 1], (one) => 'ab'[one])).toBe('cycle 0: a, b; cycle 2: b');
});
