import { allocateUnchecked } from '../../../src/backend/allocate/allocate';
import { checkAllocation } from '../../../src/backend/allocate/checker/check';
import type { Emitter } from '../../../src/backend/emit/emitter';
import type { Insn } from '../../../src/backend/ir/insn';
import { SPILL, constant, isHardRegister, lowPart, memory } from '../../../src/backend/ir/values';
import type { Machine } from '../../../src/backend/machine/machine';
import { goalOf } from '../../../src/backend/options';
import type { Rtl } from '../../../src/runtime/rtl';
import { Dice } from '../../support/dice';
import { crampedMachine, functionOf } from './machines';
import { observe } from './observe';
import { emitAsm, randomFunction } from './random-function';

let machine: Machine;
beforeAll(async () => (machine = await crampedMachine()));

test('every mutation that changes what a function reads is rejected', () => {
  let harmful = 0;
  for (let seed = 0; seed < 25; seed++) {
    const dice = new Dice(seed + 1000);
    const func = randomFunction(machine, seed * 7919);
    const original = allocateUnchecked(machine, func, goalOf('2'));
    const readings = observe(machine, func, 1).join('\n');
    const blocks = func.blocks.filter(({ insns }) => insns.length > 1);
    for (let trial = 0; trial < 12; trial++) {
      const block = blocks[dice.below(blocks.length)];
      const { insns } = block;
      const at = dice.below(insns.length - 1);
      const { operands, alternative } = insns[at];
      const index = dice.below(operands.length);
      const other = isHardRegister(operands[index])
        ? machine.registers.reg(dice.below(7), operands[index].mode)
        : operands[index].code === 'const_int'
          ? constant(77)
          : operands[index];
      block.insns = [
        insns.toSpliced(at, 1),
        at > 0 ? insns.toSpliced(at - 1, 2, insns[at], insns[at - 1]) : insns,
        insns.with(at, machine.withOperands(insns[at], operands.with(index, other), alternative)),
      ][trial % 3];
      if (observe(machine, func, 1).join('\n') !== readings) {
        harmful++;
        expect(() => checkAllocation(machine, func, original)).toThrow('a bug in machgen');
      }
      block.insns = insns;
    }
    checkAllocation(machine, func, original);
  }
  expect(harmful).toBeGreaterThan(100);
});

describe('an allocation written out', () => {
  /** A name is that of a hard register, `slot`, or else of a pseudo. */
  type Body = (emitter: Emitter, named: (name: string, mode?: string) => Rtl) => void;

  function check(before: Body, after: Body) {
    const build = (body: Body) => {
      const pseudos = new Map<string, Rtl>();
      return functionOf(machine, (emitter) => {
        const slot = emitter.func.newSlot(8, 8);
        body(emitter, (name, mode = 'DI') => {
          const number = machine.registers.numberOf(name);
          if (name === 'slot') return memory(mode, slot, { object: SPILL });
          if (number !== undefined) return machine.registers.reg(number, mode);
          if (!pseudos.has(name)) pseudos.set(name, emitter.func.newPseudo('DI'));
          return lowPart(pseudos.get(name), mode);
        });
      });
    };
    const [original, func] = [build(before), build(after)];
    const asms = original.blocks[0].insns.filter(({ kind }) => kind === 'asm');
    const withOldNotes = (insn: Insn) => (insn.kind === 'asm' ? { ...insn, notes: asms.shift()!.notes } : insn);
    func.blocks[0].insns = func.blocks[0].insns.map(withOldNotes);
    checkAllocation(machine, func, { insns: [original.blocks[0].insns], swaps: new Map() });
  }

  const oneAsm =
    (constraints: string[], names: string[], clobbers: string[] = []): Body =>
    (emitter, named) =>
      emitAsm(
        emitter,
        constraints.map((constraint, index) => [constraint, named(names[index])]),
        clobbers.map((name) => named(name)),
      );

  test.each([
    [['=q', 'r'], ['r1', 'r1'], undefined],
    [['=q', 'r'], ['r5', 'r1'], 'operand 0 does not meet alternative 0'],
    [['=r', '0'], ['r1', 'r2'], 'operand 1 does not meet alternative 0'],
    [['=&r', 'r'], ['r1', 'r1'], 'operand 0 overwrites another'],
    [['=r', '=r'], ['r1', 'r1'], 'two results share a register'],
    [['=r', 'r'], ['r1', 'r4'], 'an operand is in a clobbered register'],
    [['=r', 'r'], ['spare', 'r1'], 'a register is not allocatable'],
    [['=r', 'r'], ['r1', 'y'], 'operand 1 is still a pseudo'],
    [['=rm', 'rm'], ['slot', 'slot'], 'an insn has two operands in the frame'],
  ])('is held to %j with %j', (constraints, places, problem) => {
    const attempt = () => check(oneAsm(constraints, ['x', 'y'], ['r4']), oneAsm(constraints, places, ['r4']));
    if (problem) expect(attempt).toThrow(problem);
    else expect(attempt).not.toThrow();
  });

  test('must not pass a value through a narrower move', () => {
    const through =
      (mode: string): Body =>
      (emitter, named) => {
        emitAsm(emitter, [['=r', named('r1')]]);
        emitter.move(named('slot', mode), named('r1', mode));
        emitter.move(named('r2'), named('slot'));
        emitAsm(emitter, [['r', named('r2')]]);
      };
    const before: Body = (emitter, named) => {
      emitAsm(emitter, [['=r', named('x')]]);
      emitAsm(emitter, [['r', named('x')]]);
    };
    check(before, through('DI'));
    expect(() => check(before, through('SI'))).toThrow('does not hold the value');
  });
});
