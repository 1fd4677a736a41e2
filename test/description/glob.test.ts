import { globMatcher } from '../../src/description/pipeline/glob';

test.each([
  ['load*', ['load', 'load_pair'], ['preload']],
  ['*_f?', ['a_fp', '_f1'], ['a_f', 'a_fpu']],
  ['a*b*c', ['abc', 'abbcbc'], ['acb']],
  ['mul[1-3x]', ['mul2', 'mulx'], ['mul4', 'mul-']],
  ['mul[!1]', ['mul2'], ['mul1', 'mul']],
  ['a.(b)*', ['a.(b)/c'], ['axb']],
  ['a[b', ['a[b'], ['ab']],
])('%s', (pattern, matched, others) => {
  expect([...matched, ...others].filter(globMatcher(pattern))).toEqual(matched);
});
