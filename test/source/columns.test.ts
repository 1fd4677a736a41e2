import { formatTable, lineUp } from '../../src/source/columns';
import { workspace } from '../support/cli';

const ROWS = [
  ['unit', 'uses'],
  ['乗算器', '7'],
  ['cafe\u0301', '12'],
];

test('cells line up by the columns that they take', () => {
  expect(formatTable(ROWS)).toBe('unit    uses\n乗算器     7\ncafe\u0301      12\n');
  expect(lineUp(ROWS)).toEqual(['unit    uses', '乗算器  7   ', 'cafe\u0301    12  ']);
});

test('the columns of a timeline stay under a wide head', () => {
  const { run } = workspace({
    'core.md': '(define_cpu_unit "乗算器,alu") (define_insn_reservation "mul" 1 (const_int 1) "乗算器 + alu")',
    'list.txt': 'mul\n',
  });
  expect(run('schedule', 'list.txt', '-t', 'core.md').stdout).toContain(
    'cycle  乗算器 alu  insn\n    0    A     A   A  mul',
  );
});
