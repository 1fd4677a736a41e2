import { scheduleJson } from '../../src/view/json';
import { blockOf, dualIssue, sampleLoop } from '../support/timed-block';

test('insns come in order of issue, with null where no reservation applies', async () => {
  const target = await dualIssue();
  const block = blockOf(target, [
    ['mystery', 1],
    ['load r1', 0],
  ]);
  const insns = [
    { uid: 11, text: 'load r1', cycle: 0, reservation: 'load', units: 'slot + core_memory' },
    { uid: 10, text: 'mystery', cycle: 1, reservation: null, units: null },
  ];
  expect(scheduleJson([{ name: 'f', blocks: [block] }], target)).toStrictEqual({
    version: 1,
    functions: [
      { name: 'f', blocks: [{ label: null, cycles: 2, cyclesBefore: 3, optimal: false, method: 'list', insns }] },
    ],
  });
});

test('a loop has its kernel and its bounds', async () => {
  const target = await dualIssue();
  expect(scheduleJson([{ name: 'f', blocks: [sampleLoop(target)] }], target).functions[0].blocks[0].modulo).toEqual({
    interval: 3,
    boundBy: 'recurrence',
    resourceBound: 1,
    recurrenceBound: 3,
    stages: 2,
    copies: 2,
    kernel: [
      [
        { uid: 11, stage: 1 },
        { uid: 10, stage: 0 },
      ],
      [],
      [],
    ],
  });
});
