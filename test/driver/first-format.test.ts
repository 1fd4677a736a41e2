import { upgradePipeline } from '../../src/driver/first-format';
import { Hazards } from '../../src/runtime/automata';

// As format 1 stored "a" and "b,a*2", where b needs the presence of the query unit a. Only the cuts between lines are moved.
const STORED: Parameters<typeof upgradePipeline>[0] = {
  collapses: false,
  queryUnits: ['a'],
  reservations: [
    ['first', 1, 1, [0, 0]],
    ['second', 1, 1, [0, 1]],
  ],
  bypasses: [],
  automata: [
    {
      name: '',
      states: 4,
      classes: 2,
      queryUnits: ['a'],
      hasDelays: true,
      combSlots: 2,
      profiles: ['EABAACAABE', 'DBBDCBB'],
      rows: ['AACAB', 'AEACAGDAD'],
    },
  ],
};

test('tables of format 1 keep their arcs, delays, dead locks and query units', () => {
  const hazards = new Hazards(upgradePipeline(STORED));
  const state = hazards.createState();
  const facts = () => [
    ...[0, 1].map((code) => hazards.minIssueDelay(state, code)),
    hazards.isDeadLocked(state),
    hazards.isUnitReserved(state, 'a'),
  ];
  expect(facts()).toEqual([0, 0, false, false]);
  expect([1, 0, 1].map((code) => hazards.tryIssue(state, code))).toEqual([false, true, true]);
  expect(facts()).toEqual([3, 2, true, true]);
  hazards.advanceCycle(state);
  expect(facts()).toEqual([2, 1, true, true]);
});
