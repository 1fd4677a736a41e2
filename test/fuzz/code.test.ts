// The smallest form of each kind of fault that fuzzing has found in the inputs of `schedule`.
import { loadTarget, schedule, type Machine } from '../../src';

let rv64: Machine;
beforeAll(async () => void (rv64 = await loadTarget('rv64')));

const messagesOf = (input: string) =>
  schedule(input, rv64).diagnostics.map(({ line, column, message }) => `${line}:${column}: ${message}`);

test.each([
  [`(set (reg:DI ${'9'.repeat(400)}) (reg:DI 1))`, "1:14: this number does not fit the 32 bits that 'reg' has for it"],
  [
    `(set (reg:DI 1) (const_int ${1n << 64n}))`,
    "1:28: this number does not fit the 64 bits that 'const_int' has for it",
  ],
  [
    '(unspec [(unspec [(pc) repeated x9000] 1) repeated x9000] 1)',
    '1:43: repeats add more than the limit of 10000 expressions',
  ],
])('RTL beyond a bound is refused at its place: %#', (input, message) => {
  expect(messagesOf(input)).toEqual([message]);
});

test('a mode of a billion lanes is one of unknown size', () => {
  const input = '(set (reg:V9999999999DI 1) (reg:DI 40)) ; reservation: int_mul\n(set (reg:DI 20) (reg:DI 2))\n';
  expect(schedule(input, rv64).functions[0].blocks[0].insns.map(({ cycle }) => cycle)).toEqual([0, 3]);
});

test('arithmetic in assembly wraps at 64 bits', () => {
  // Three to the power of 2^62 leaves 1.
  expect(messagesOf(`.set A, 3\n${'.set A, A * A\n'.repeat(62)}slli a0, a0, A`)).toEqual([]);
});

test('a loop of few insns and very many accesses gets no modulo schedule', () => {
  const stores = Array.from({ length: 1001 }, (_, index) => `[r${index}]`).join('');
  const { diagnostics } = schedule(`loop:\nint_store ${stores} <- x\nint_alu x <- x\n`, rv64, { modulo: true });
  expect(diagnostics.map(({ message }) => message)).toEqual([
    'this loop gets no modulo schedule: it has more memory accesses than the limit of 1000',
  ]);
});

test('thousands of unknown words in one instruction get one message', () => {
  expect(messagesOf(`add a0${', q'.repeat(20_000)}`)).toEqual([
    expect.stringMatching(/^1:5: wrong operands for 'add'/),
  ]);
});

test('auto-increments within auto-increments are read once each', () => {
  const nested = `${'(mem:DI (post_inc:DI '.repeat(100)}(reg:DI 8)${'))'.repeat(100)}`;
  const input = `(set (reg:DI 5) ${nested}) ; reservation: int_mul\n(set (reg:DI 6) (reg:DI 8)) ; reservation: int_alu\n`;
  expect(schedule(input, rv64).functions[0].blocks[0].insns.map(({ cycle }) => cycle)).toEqual([0, 3]);
});
