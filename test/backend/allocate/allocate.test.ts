import fc from 'fast-check';
import { allocateRegisters } from '../../../src/backend/allocate/allocate';
import { forEachRegister } from '../../../src/backend/ir/effects';
import { isPseudo } from '../../../src/backend/ir/values';
import { goalOf } from '../../../src/backend/options';
import { loadMachine } from '../../support/machine';
import { crampedMachine } from './machines';
import { observe } from './observe';
import { randomFunction } from './random-function';

describe.each([
  ['the cramped machine', crampedMachine, 120],
  ['rv64', () => loadMachine('rv64'), 24],
  ['aarch64', () => loadMachine('aarch64'), 24],
])('on %s', (_, load, numRuns) => {
  test('a random function reads the same values after allocation', async () => {
    const machine = await load();
    const property = fc.property(fc.nat(), (seed) => {
      const func = randomFunction(machine, seed);
      const paths = () => [1, 2].map((path) => observe(machine, func, path));
      const before = paths();
      allocateRegisters(machine, func, goalOf('2'));
      expect(paths()).toEqual(before);
    });
    fc.assert(property, { seed: 1, numRuns, endOnFailure: true });
  });

  test('pseudos that are read before they are set get registers too', async () => {
    const machine = await load();
    const property = fc.property(fc.nat(), (seed) => {
      const func = randomFunction(machine, seed, false);
      allocateRegisters(machine, func, goalOf('s'));
      let left = 0;
      for (const { pattern } of func.blocks.flatMap(({ insns }) => insns))
        forEachRegister(pattern, (reg) => (left += Number(isPseudo(reg))));
      expect(left).toBe(0);
    });
    fc.assert(property, { seed: 2, numRuns: numRuns / 2, endOnFailure: true });
  });
});
