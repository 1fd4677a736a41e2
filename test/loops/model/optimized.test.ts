import { loops } from '../../../src';
import { failureOf, machineOf, runC } from '../../support/compile';
import { Dice } from '../../support/dice';
import { awkwardLoops } from './awkward-loops';

test.each([1, 2, 3])('awkward loops do at -O3 what they do at -O0, seed %i', async (seed) => {
  const source = awkwardLoops(new Dice(seed), 12);
  const [plain, optimized] = [await runC(source, 'aarch64', '0'), await runC(source, 'aarch64', '3')];
  expect([failureOf(plain), failureOf(optimized)]).toEqual(['', '']);
  expect(optimized.output).toBe(plain.output);
  const report = loops(source, await machineOf('aarch64'));
  expect(report.loops.some(({ vectorized }) => vectorized)).toBe(true);
});
