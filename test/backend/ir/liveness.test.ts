import { forEachRead, forEachWrite } from '../../../src/backend/ir/effects';
import { successorsOf } from '../../../src/backend/ir/flow';
import { Liveness, countUpTo, readAt } from '../../../src/backend/ir/liveness';
import { registerOf } from '../../../src/rtl/query';
import { loadMachine } from '../../support/machine';
import { randomFunction } from '../allocate/random-function';

test('live ranges are those that iterating over sets finds', async () => {
  const machine = await loadMachine('rv64');
  for (let seed = 0; seed < 12; seed++) {
    const func = randomFunction(machine, seed * 7919, seed % 2 === 0);
    const liveness = new Liveness(func);
    const live = func.blocks.map(({ insns }) => Array.from({ length: insns.length + 1 }, () => new Set<number>()));
    const total = () => live.flat().reduce((sum, { size }) => sum + size, 0);
    for (let earlier = -1; earlier < total();) {
      earlier = total();
      for (const block of func.blocks.toReversed()) {
        const sets = live[block.index];
        sets[block.insns.length] = new Set(successorsOf(block).flatMap(({ index }) => [...live[index][0]]));
        for (let at = block.insns.length - 1; at >= 0; at--) {
          sets[at] = new Set(sets[at + 1]);
          forEachWrite(block.insns[at], (reg) => sets[at].delete(registerOf(reg)));
          forEachRead(block.insns[at], (reg) => sets[at].add(registerOf(reg)));
        }
      }
    }
    const all = [...machine.registers.all, ...func.pseudos.map(registerOf)];
    const listed = (test: (register: number, index: number, at: number) => boolean) =>
      live.map((sets, index) => sets.map((_, at) => all.filter((register) => test(register, index, at)).join()));
    const isLive = (register: number, index: number, at: number) =>
      countUpTo(liveness.rangesOf(register), readAt(liveness.starts[index] + at)) % 2 === 1;
    expect(listed(isLive)).toEqual(listed((register, index, at) => live[index][at].has(register)));
  }
});
