import { loops, run } from '../../../src';
import { failureOf, machineOf } from '../../support/compile';
import { randomVectorLoops } from '../../support/random-vector-loop';
import { loadStrictMachine } from './support';

const COUNT = 8;

test.each([1, 2, 3])('the random loops of seed %i compute at -O3 what they do at -O0', async (seed) => {
  const machine = await (seed === 3 ? loadStrictMachine() : machineOf('aarch64'));
  const source = randomVectorLoops(seed, COUNT);
  const options = { path: 'test.i', fastMath: seed === 2 };
  const [plain, optimized] = (['0', '3'] as const).map((optimize) => run(source, machine, { ...options, optimize }));
  expect([failureOf(plain), failureOf(optimized)]).toEqual(['', '']);
  expect(optimized.output).toBe(plain.output);
  const vectorized = loops(source, machine, options).loops.filter(
    (loop) => loop.vectorized && /^f\d/.test(loop.function),
  );
  expect(vectorized.length).toBeGreaterThanOrEqual(COUNT / 4);
});
