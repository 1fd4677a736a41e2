import { type Frame, type InstructionSet, type Value, constant, range, scaled, sum } from './frame';

const named = (prefix: string, first: number, last: number) => range(first, last).map((index) => prefix + index);
const REGISTERS = [
  ...['zero', 'ra', 'sp', 'gp', 'tp', 't0', 't1', 't2', 's0', 's1'],
  ...[named('a', 0, 7), named('s', 2, 11), named('t', 3, 6)].flat(),
  ...[named('ft', 0, 7), named('fs', 0, 1), named('fa', 0, 7), named('fs', 2, 11), named('ft', 8, 11)].flat(),
];
const SIZES: Readonly<Record<string, number>> = { b: 1, h: 2, w: 4, d: 8 };

function numberOf(name: string | undefined): number | undefined {
  return name !== undefined && REGISTERS.includes(name) ? REGISTERS.indexOf(name) : undefined;
}

function execute(mnemonic: string, operands: string, frame: Frame): void {
  const [first, second, third] = operands.split(/, */);
  const valueOf = (operand: string): Value => frame.get(numberOf(operand)) ?? constant(operand);
  const [, offset, base] = /^(-?\d+)\((\w+)\)$/.exec(second ?? '') ?? [];
  const address = sum(valueOf(base), constant(offset));

  const stored = /^f?s([bhwd])$/.exec(mnemonic)?.[1];
  if (stored) {
    frame.store(address, SIZES[stored], valueOf(first));
    frame.set(numberOf(third), undefined); // A store to a symbol names a scratch register.
    return;
  }
  let result: Value;
  if (/^f?ld$/.test(mnemonic)) result = frame.load(address, SIZES.d);
  else if (/^(mv|fmv\.d|li)$/.test(mnemonic)) result = valueOf(second);
  else if (/^addi?$/.test(mnemonic)) result = sum(valueOf(second), valueOf(third));
  else if (mnemonic === 'sub') result = sum(valueOf(second), scaled(valueOf(third), -1));
  frame.set(numberOf(first), result);
}

export const riscv: InstructionSet = {
  stackPointer: REGISTERS.indexOf('sp'),
  returnAddress: REGISTERS.indexOf('ra'),
  calleeSaved: [...REGISTERS.keys()].filter((register) => /^f?s\d/.test(REGISTERS[register])),
  call: /^(call|jalr?)$/,
  neverFallsThrough: /^(j|jr|tail|ret)$/,
  execute,
};
