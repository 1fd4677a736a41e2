import { type Frame, type InstructionSet, type Value, WORD, constant, range, scaled, sum } from './frame';

const STACK_POINTER = 31;
const FIRST_VECTOR = 64;
const SIZES: Readonly<Record<string, number>> = { b: 1, h: 2, w: 4, s: 4, x: 8, d: 8, q: 16 };
const WRITES_NO_REGISTER = /^(f?c?cmpe?|c?cmn|tst|prfm)$/;

function numberOf(name: string | undefined): number | undefined {
  if (name === 'sp') return STACK_POINTER;
  const [, bank, index] = /^\{?([xwbhsdqv])(\d+)/.exec(name ?? '') ?? [];
  return bank === undefined ? undefined : Number(index) + ('xw'.includes(bank) ? 0 : FIRST_VECTOR);
}

/** Only a whole word carries a value. */
function isWord(operand: string | undefined): boolean {
  return /^(sp|[xd]\d+)$/.test(operand ?? '');
}

function valueOf(operand: string | undefined, frame: Frame): Value {
  return isWord(operand) ? frame.get(numberOf(operand)) : constant(operand);
}

function transfer(mnemonic: string, operands: string, frame: Frame): void {
  const [, list = operands, base, inner = '0', preIndex, postIndex] =
    /^(.*), \[(\w+)(?:, ([^\]]*))?\](!)?(?:, (.*))?$/.exec(operands) ?? [];
  const start = sum(valueOf(base, frame), valueOf(inner, frame));
  if (preIndex) frame.set(numberOf(base), start);
  list.split(', ').forEach((register, index) => {
    const size = SIZES[/r([bh])$/.exec(mnemonic)?.[1] ?? register[0]] ?? WORD;
    const address = sum(start, { offset: index * size });
    if (mnemonic.startsWith('st')) frame.store(address, size, valueOf(register, frame));
    else frame.set(numberOf(register), /^ld(u?r|p)$/.test(mnemonic) ? frame.load(address, size) : undefined);
  });
  if (postIndex) frame.set(numberOf(base), sum(start, valueOf(postIndex, frame)));
}

function execute(mnemonic: string, operands: string, frame: Frame): void {
  if (WRITES_NO_REGISTER.test(mnemonic)) return;
  if (/^(ld|st)/.test(mnemonic)) return transfer(mnemonic, operands, frame);

  const [first, second, third, shift = 'lsl 0'] = operands.split(', ');
  const addend = shift.startsWith('lsl ') ? scaled(valueOf(third, frame), 2 ** Number(shift.slice(4))) : undefined;
  let result: Value;
  if (/^f?mov$/.test(mnemonic)) result = valueOf(second, frame);
  else if (mnemonic === 'add') result = sum(valueOf(second, frame), addend);
  else if (mnemonic === 'sub') result = sum(valueOf(second, frame), scaled(addend, -1));
  frame.set(numberOf(first), isWord(first) ? result : undefined);
}

export const aarch64: InstructionSet = {
  stackPointer: STACK_POINTER,
  returnAddress: 30,
  calleeSaved: [...range(19, 29), ...range(FIRST_VECTOR + 8, FIRST_VECTOR + 15)],
  call: /^blr?$/,
  neverFallsThrough: /^(b|br|ret)$/,
  execute,
};
