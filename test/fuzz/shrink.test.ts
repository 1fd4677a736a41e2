import { shrink } from '../../conformance/fuzz/shrink';

test('shrinking keeps only what the fault needs', async () => {
  const fails = (text: string) => Promise.resolve(text.includes('left') && text.includes('!'));
  expect(await shrink('one\n(left over)\ntwo\nthree ! four\n', fails, () => true)).toBe('left!');
});
