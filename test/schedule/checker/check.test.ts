import { checkBlock } from '../../../src/schedule/checker/check';
import type { ModuloSchedule, ScheduledBlock } from '../../../src/schedule/result';
import type { Target } from '../../../src/target/target';
import {
  type Timed,
  blockOf,
  dependence,
  dualIssue,
  moduloOf,
  pipelineOf,
  sampleBlock,
  sampleLoop,
} from '../../support/timed-block';

let target: Target;
beforeAll(async () => {
  target = await dualIssue();
});

const inOneCycle = (...texts: string[]): Timed[] => texts.map((text) => [text, 0]);

test('sound schedules have no faults, and the automata are not asked', () => {
  const blind = { units: target.units } as Target;
  for (const block of [sampleBlock(target), sampleLoop(target), blockOf(target, [])])
    expect(checkBlock(block, blind)).toEqual([]);
});

test.each<[string, Partial<ScheduledBlock>, string]>([
  ['a lost insn', { order: [0, 2, 1, 3, 4] }, 'exactly once'],
  ['a repeated insn', { order: [0, 2, 1, 3, 4, 4] }, 'exactly once'],
  ['an invented insn', { order: [0, 2, 1, 3, 4, 6] }, 'exactly once'],
  ['a missing cycle', { cycleOf: [0, 4, 1, 4, 5] }, 'not every insn has a cycle'],
  ['a negative cycle', { cycleOf: [-1, 4, 1, 4, 5, 10] }, 'not every insn has a cycle'],
  ['a cycle that is no number', { cycleOf: [0, NaN, 1, 4, 5, 10] }, 'not every insn has a cycle'],
  ['cycles that go back', { order: [2, 0, 1, 3, 4, 5] }, "insn 10 'load r1,0(r9)' has an earlier cycle"],
  ['a wrong length', { cycles: 10 }, 'said to take 10 cycles, but takes 11'],
  ['a short latency', { cycleOf: [0, 3, 1, 4, 5, 10] }, "at distance 2 from insn 12 'load r2,8(r9)'"],
  ['a swap within a cycle', { dependences: [dependence(3, 1, 0, 'r3', 'anti')] }, 'issues before insn 13'],
  ['a dependence on nothing', { dependences: [dependence(9, 1, 0)] }, 'not both insns'],
  ['a port taken twice', { cycleOf: [0, 4, 0, 4, 5, 10] }, "insn 12 'load r2,8(r9)' finds no room in cycle 0"],
  ['a third insn in a cycle', { cycleOf: [0, 4, 1, 4, 4, 10] }, 'among the units core_slot0, core_slot1'],
  ['a unit still held', { cycleOf: [0, 4, 1, 4, 5, 9], cycles: 10 }, 'among the units core_divider'],
])('catches %s', (_, damage, fault) => {
  expect(checkBlock({ ...sampleBlock(target), ...damage }, target)).toEqual([expect.stringContaining(fault)]);
});

test.each([
  ['(exclusion_set "a" "b")', ['ra', 'rc'], ['rb', 'ra']],
  ['(absence_set "a" "b")', ['ra', 'rb'], ['rb', 'ra']],
  ['(presence_set "a" "b")', ['rb', 'ra'], ['ra', 'rb']],
  ['(final_presence_set "a" "b")', ['both'], ['ra']],
  ['(final_absence_set "a" "b c")', ['both'], ['rc', 'both']],
])('holds a cycle to %s', async (set, sound, faulty) => {
  const target = await pipelineOf(`(automata_option "w") (define_cpu_unit "a,b,c") ${set}`, {
    ra: 'a',
    rb: 'b',
    rc: 'c',
    both: 'a + b',
  });
  expect(checkBlock(blockOf(target, inOneCycle(...sound)), target)).toEqual([]);
  expect(checkBlock(blockOf(target, inOneCycle(...faulty)), target)).toHaveLength(1);
});

test('the first alternative that fits is taken, unless ndfa keeps all open', async () => {
  const faultsUnder = async (option: string) => {
    const target = await pipelineOf(`${option} (define_cpu_unit "a,b")`, { any: 'a | b', only: 'a' });
    return checkBlock(blockOf(target, inOneCycle('any', 'only')), target);
  };
  expect(await faultsUnder('')).toHaveLength(1);
  expect(await faultsUnder('(automata_option "ndfa")')).toEqual([]);
});

describe('a kernel', () => {
  test.each<[string, Partial<ModuloSchedule>, string]>([
    ['too few rows', { kernel: [[1, 0], []] }, '2 rows for an interval of 3'],
    ['a lost insn', { kernel: [[1], [], []] }, 'exactly once'],
    ['a missing cycle', { cycleOf: [0] }, 'not every insn of the loop'],
    ['an insn in the wrong row', { kernel: [[1], [0], []] }, 'has cycle 0, but is in kernel row 1'],
    ['a stage too early', { cycleOf: [3, 3], kernel: [[0, 1], [], []] }, 'at distance 0'],
    ['a recurrence too long', { dependences: [{ ...dependence(1, 1, 4), distance: 1 }] }, 'at distance 3'],
    [
      'a swap within a row',
      { cycleOf: [3, 0], dependences: [{ ...dependence(0, 1, 0), distance: 1 }] },
      'issues before',
    ],
  ])('with %s is caught', (_, damage, fault) => {
    const loop = sampleLoop(target);
    expect(checkBlock({ ...loop, modulo: { ...loop.modulo!, ...damage } }, target)).toEqual([
      expect.stringContaining(fault),
    ]);
  });

  test('must not collide with a later pass', async () => {
    const target = await pipelineOf('(define_cpu_unit "a")', { twice: 'a, nothing * 5, a' });
    const faultsAt = (interval: number) =>
      checkBlock({ ...blockOf(target, [['twice', 0]]), modulo: moduloOf(interval, [0]) }, target);
    expect(faultsAt(2)).toEqual([expect.stringContaining('row 0 of pass 4')]);
    expect(faultsAt(4)).toEqual([]);
  });

  test('may take turns between two units', async () => {
    const target = await pipelineOf('(define_cpu_unit "a,b")', { slow: 'a * 2 | b * 2' });
    expect(checkBlock({ ...blockOf(target, [['slow', 0]]), modulo: moduloOf(1, [0]) }, target)).toEqual([]);
  });
});
