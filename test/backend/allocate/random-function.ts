// Functions of any shape that keep many values live. They use what any target has, and what the cramped one adds.
import { call } from '../../../src/backend/emit/calls';
import type { Emitter } from '../../../src/backend/emit/emitter';
import { NO_CODE, type Block, type InlineAsm } from '../../../src/backend/ir/insn';
import { constant, lowPart, memory } from '../../../src/backend/ir/values';
import { asmPattern } from '../../../src/backend/machine/instantiate';
import type { Machine } from '../../../src/backend/machine/machine';
import { rtl } from '../../../src/rtl/make';
import type { Rtl } from '../../../src/runtime/rtl';
import { Dice } from '../../support/dice';
import { functionOf } from './machines';

export function emitAsm(emitter: Emitter, given: [string, Rtl][], clobbers: Rtl[] = [], labels: Block[] = []) {
  const constraints = given.map(([constraint]) => constraint);
  const operands = given.map(([, operand]) => operand);
  const outputCount = constraints.filter((constraint) => constraint.startsWith('=')).length;
  const asm: InlineAsm = { template: [], constraints, outputCount, clobbers, labels, isVolatile: true };
  const notes = { span: emitter.span, asm };
  emitter.add({ kind: 'asm', code: NO_CODE, operands, alternative: 0, pattern: asmPattern(asm, operands), notes });
}

export function randomFunction(machine: Machine, seed: number, initializes = true) {
  const dice = new Dice(seed);
  return functionOf(machine, (emitter) => {
    const { func } = emitter;
    const { registers } = machine;
    const pseudos = (mode: string, most: number) =>
      Array.from({ length: 2 + dice.below(most) }, () => func.newPseudo(mode));
    const room = registers.allocatable.length;
    const [longs, ints, doubles, fixed] = [
      pseudos('DI', room),
      pseudos('SI', room / 3),
      pseudos('DF', room / 2),
      pseudos('DI', 3),
    ];
    const blocks = Array.from({ length: 1 + dice.below(8) }, () =>
      Object.assign(func.newBlock(), { frequency: 8 ** (dice.below(4) - 1) }),
    );
    const long = () => dice.pick(longs);
    const input = () => (dice.below(5) === 0 ? dice.pick(fixed) : long());
    const int = () => (dice.below(4) === 0 ? lowPart(long(), 'SI') : dice.pick(ints));
    const two = () => longs.slice(dice.below(longs.length - 1));
    const named = (name: string, operands: Rtl[]) => emitter.named(name, operands);
    const anywhere = [
      () => emitter.move(long(), input()),
      () => emitter.move(dice.pick(ints), int()),
      () => emitter.move(dice.pick(doubles), dice.below(2) ? dice.pick(doubles) : lowPart(long(), 'DF')),
      () => emitter.move(long(), constant(dice.below(3))),
      () => emitter.move(long(), memory('DI', input())),
      () => emitter.move(memory('DF', input()), dice.pick(doubles)),
      () =>
        emitAsm(emitter, [
          ['=r', long()],
          ['r', int()],
          ['rm', input()],
          ['rm', input()],
        ]),
      () =>
        emitAsm(
          emitter,
          [
            ['=&r', two()[0]],
            ['=r', dice.pick(ints)],
            ['1', int()],
            ['r', input()],
          ],
          [registers.reg(dice.pick(registers.allocatable.filter((one) => one !== registers.framePointer)), 'DI')],
        ),
      () =>
        emitAsm(emitter, [
          ['=rm', long()],
          ['r', dice.pick(doubles)],
        ]),
      () =>
        emitAsm(
          emitter,
          [
            ['=r', long()],
            ['r', input()],
          ],
          [],
          [dice.pick(blocks), dice.pick(blocks)],
        ),
      () =>
        emitter.move(
          long(),
          call(
            emitter,
            input(),
            [
              { value: input(), mode: 'DI' },
              { value: dice.pick(doubles), mode: 'DF' },
            ],
            'DI',
          )!,
        ),
      () => named('cbranchdi4', [rtl('lt', 'VOID'), input(), input(), dice.pick(blocks).label]),
    ];
    const cramped = [
      () => named('commutedi', [long(), input(), input()]),
      () => named('commutesi', [dice.pick(ints), int(), int()]),
      () => named('shift', [long(), input(), int()]),
      () => named('early', [long(), input(), input()]),
      () => named('pair', [long(), dice.pick(ints), input(), input()]),
      () => named('update', [long(), input()]),
      () => named('float', [dice.pick(doubles), dice.pick(doubles), input()]),
      () => named('count_down', [long(), dice.pick(blocks).label]),
    ];
    const plain = [
      () => named('adddi3', [long(), input(), input()]),
      () => named('adddf3', [dice.pick(doubles), dice.pick(doubles), dice.pick(doubles)]),
    ];
    const steps = [...anywhere, ...(machine.codeOf('early') ? cramped : plain)];

    func.hasDynamicStack = dice.below(8) === 0;
    emitter.move(longs[0], registers.reg(machine.convention.resultRegister('DI'), 'DI'));
    fixed.forEach((pseudo, index) => emitter.move(pseudo, index === 0 ? func.newSlot(8, 8) : constant(100 + index)));
    for (const pseudo of initializes ? [...longs.slice(1), ...ints, ...doubles] : [])
      emitAsm(emitter, [['=r', pseudo]]);
    for (const block of blocks) {
      emitter.place(block);
      for (let left = dice.below(14); left > 0; left--) dice.pick(steps)();
    }
    for (const pseudo of [...longs, ...ints, ...doubles]) if (dice.below(4) > 0) emitAsm(emitter, [['r', pseudo]]);
    emitter.goto(undefined);
  });
}
