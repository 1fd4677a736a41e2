import { canonicalUnits } from '../../conformance/schedule/reservations';

test.each([
  ['(a + b), c * 2', 'a+b,c*2'],
  ['((a|b))|c', 'a|b|c'],
  ['(a | b) + c', '(a|b)+c'],
  ['(a, b) * 2', '(a,b)*2'],
  ['(a+b)|(c,\\\n d)', 'a+b|(c,d)'],
  [null, 'nothing'],
])('%j is spelt %s', (expression, canonical) => {
  expect(canonicalUnits(expression)).toBe(canonical);
});
