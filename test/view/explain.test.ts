// The replay behind the checker and the views, held against the generated automata on random pipelines.
import fc from 'fast-check';
import { checkBlock } from '../../src/schedule/checker/check';
import type { Target } from '../../src/target/target';
import { explain } from '../../src/view/explain';
import { runOfBlock } from '../../src/view/runs';
import { type Pipeline, pipelineText, randomPipeline } from '../support/random-pipeline';
import { type Timed, blockOf, targetOf } from '../support/timed-block';

/** Longer than any random reservation. What does not fit by then needs another insn beside it. */
const PATIENCE = 200;

/** Each in the first cycle in which the automata take it. */
function timed({ automata }: Target, picks: readonly number[]): Timed[] {
  const result: Timed[] = [];
  let state = automata.createState();
  let cycle = 0;
  for (const pick of picks) {
    const reservation = pick % automata.reservations.length;
    const trial = state.slice();
    let wait = 0;
    for (; wait < PATIENCE && !automata.tryIssue(trial, reservation); wait++) automata.advanceCycle(trial);
    if (wait === PATIENCE) continue;
    [state, cycle] = [trial, cycle + wait];
    result.push([automata.reservations[reservation].name, cycle]);
  }
  return result;
}

const descriptions = randomPipeline({ misalignedSums: false }).map((pipeline: Pipeline) =>
  pipelineText({ ...pipeline, options: pipeline.options.includes('ndfa') ? ['w', 'ndfa'] : ['w'] }),
);

test('what the automata allow is sound, nothing sooner is, and every stall has a cause', () =>
  fc.assert(
    fc.asyncProperty(descriptions, fc.array(fc.nat(59), { maxLength: 25, size: 'max' }), async (description, picks) => {
      const target = await targetOf(description);
      const insns = timed(target, picks);
      const block = blockOf(target, insns);
      expect(checkBlock(block, target)).toEqual([]);

      const taken = new Set<string>();
      explain(runOfBlock(block).issues, target.units).forEach(({ holds, stalls }, index) => {
        const [text, cycle] = insns[index];
        let next = insns[index - 1]?.[1] ?? 0;
        for (const { first, last, cause } of stalls) {
          expect(first).toBe(next);
          expect(cause).toMatchObject({ blockers: expect.arrayContaining([expect.anything()]) });
          expect(checkBlock(blockOf(target, [...insns.slice(0, index), [text, last]]), target)).toHaveLength(1);
          next = last + 1;
        }
        expect(next).toBe(cycle);

        const uses = holds.map((use) => `${use.unit}@${cycle + use.cycle}`);
        expect(uses.filter((use) => taken.has(use))).toEqual([]);
        for (const use of uses) taken.add(use);
      });
    }),
    { seed: 1, numRuns: 60, unbiased: true },
  ));
