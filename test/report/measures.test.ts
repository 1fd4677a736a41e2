import fc from 'fast-check';
import { analyze } from '../../src/driver/analyze';
import { costOf } from '../../src/report/cost';
import { measureThroughputs } from '../../src/report/throughput';
import { Reporter } from '../../src/source/reporter';
import { NaivePipeline, TooManyStates } from '../support/naive-pipeline';
import { pipelineText, randomPipeline } from '../support/random-pipeline';

async function analysisOf(text: string) {
  const reporter = new Reporter();
  const { description, automata } = await analyze(['main.md'], { jobs: 1, readFile: () => text }, reporter);
  return { pipeline: description.pipeline, automata, errors: reporter.errorCount };
}

const reserving = (...expressions: string[]) =>
  expressions.map((units, index) => `(define_insn_reservation "r${index}" 1 (const_int 1) "${units}")`).join('\n');
const UNITS = '(automata_option "w") (define_cpu_unit "a,b,c,d")';

describe('throughput', () => {
  const steady = (issues: number, cycles: number, ...limits: string[][]) => ({
    kind: 'steady',
    issues,
    cycles,
    limits,
  });
  test.each([
    ['a choice', 'a|b|c', '', steady(3, 1, ['a', 'b', 'c'])],
    ['the unit that is held longest', '(a|b),c*5', '', steady(1, 5, ['c'])],
    ['two that limit it equally', '(a|b),(c|d)', '', steady(2, 1, ['a', 'b'], ['c', 'd'])],
    ['a fraction', 'a*3|b*3', '', steady(2, 3, ['a', 'b'])],
    ['a gap that later issues fill', 'a,nothing,a', '', steady(1, 2, ['a'])],
    ['an exclusion', 'a,b', '(exclusion_set "a" "b")', steady(1, 2, ['a', 'b'])],
    ['a choice that only another reservation opens', 'a|b', '(presence_set "a" "d")', steady(1, 1, ['a', 'b'])],
    ['no unit', 'nothing', '', { kind: 'unlimited' }],
    ['a way out of all units', 'a|nothing', '', { kind: 'unlimited' }],
    ['a unit that needs another', 'b', '(presence_set "b" "d")', { kind: 'not alone' }],
    ['a unit that needs an unused one', 'b', '(presence_set "b" "c")', { kind: 'never' }],
  ])('%s', async (_, expression, rules, expected) => {
    const { pipeline, automata } = await analysisOf(`${UNITS} ${rules} ${reserving(expression, 'd')}`);
    expect(measureThroughputs(pipeline, automata)[0]).toEqual(expected);
  });

  test('is what a plain simulator reaches over a long run', async () => {
    const [warming, cycles] = [60, 420];
    let compared = 0;
    for (const random of fc.sample(randomPipeline({ misalignedSums: false }), { seed: 5, numRuns: 40 })) {
      const described = { ...random, options: [...random.options.filter((option) => option === 'ndfa'), 'w' as const] };
      let naive: NaivePipeline;
      try {
        naive = new NaivePipeline(described, 300);
      } catch (error) {
        if (error instanceof TooManyStates) continue;
        throw error;
      }
      const { pipeline, automata, errors } = await analysisOf(pipelineText(described));
      if (errors > 0) continue;
      measureThroughputs(pipeline, automata).forEach((throughput, reservation) => {
        if (throughput.kind !== 'steady') return;
        let [state, issues] = [naive.idle, 0];
        for (let cycle = 0; cycle < warming + cycles; cycle++, state = naive.advance(state)) {
          for (let next; (next = naive.issue(state, reservation)); state = next) if (cycle >= warming) issues++;
        }
        expect(issues / cycles).toBeCloseTo(throughput.issues / throughput.cycles, 2);
        expect(throughput.limits).not.toEqual([]);
        compared++;
      });
    }
    expect(compared).toBeGreaterThan(30);
  });
});

describe('cost', () => {
  test('independent units multiply the states', async () => {
    const { automata } = await analysisOf(`${UNITS} ${reserving('a', 'b*9', 'c*3')}`);
    expect(costOf(automata[0])).toMatchObject({
      states: 2 * 10 * 4,
      units: [
        { name: 'b', cycles: 9, factor: 10, statesWithout: 2 * 4 },
        { name: 'c', cycles: 3, factor: 4, statesWithout: 2 * 10 },
        { name: 'a', cycles: 1, factor: 2, statesWithout: 10 * 4 },
        { name: 'd', cycles: 0, factor: 1, statesWithout: undefined },
      ],
    });
  });

  test('an automaton that explodes without a unit is given up', async () => {
    const { automata } = await analysisOf(`${UNITS} ${reserving('a*30+(b,nothing*28,b)')}`);
    expect(costOf(automata[0]).units.find(({ name }) => name === 'a').statesWithout).toBe('grows');
  });
});
