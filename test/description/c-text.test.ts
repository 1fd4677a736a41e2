import { conjunctsOf } from '../../src/description/c-text';

test.each([
  ['(B&&(A)) && 1 && B', ['A', 'B']],
  ['', []],
  ['A && B || C', ['A && B || C']],
  ['A && (B || C)', ['A', 'B || C']],
  ['f (A && B) /* && 0 */', ['f (A && B)']],
  ['is (")&&(") && A', ['A', 'is (")&&(")']],
  ['{ off = A && 0 && B; return !off; }', ['off = A && 0 && B; return !off;']],
])('the conjuncts of %j', (condition, expected) => expect(conjunctsOf(condition)).toEqual(expected));

test('conjunctions nested beyond the stack stay text', () =>
  expect(conjunctsOf(`${'A && ('.repeat(10_000)}B${')'.repeat(10_000)}`)).toEqual([
    'A',
    expect.stringContaining('(B)'),
  ]));
