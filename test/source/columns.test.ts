import { formatTable, lineUp } from '../../src/source/columns';

const ROWS = [
  ['unit', 'uses'],
  ['乗算器', '7'],
  ['cafe\u0301', '12'],
];

test('cells line up by the columns that they take', () => {
  expect(formatTable(ROWS)).toBe('unit    uses\n乗算器     7\ncafe\u0301      12\n');
  expect(lineUp(ROWS)).toEqual(['unit    uses', '乗算器  7   ', 'cafe\u0301    12  ']);
});
