// The splits of our descriptions, which compute their operands in C, by running what they give.
import fc from 'fast-check';
import { compile, loadTarget, run, type Machine } from '../../src';

const halfword = fc.oneof(fc.constantFrom(0n, 0xffffn, 0x8000n), fc.bigInt(0n, 0xffffn));
const CONSTANTS = [
  ...fc
    .sample(fc.array(halfword, { minLength: 4, maxLength: 4 }), { seed: 1, numRuns: 10 })
    .map((parts) => parts.reduce((high, low) => (high << 16n) | low)),
  ...[2048n, 4079n, 4097n, 0xfffffdn].flatMap((value) => [value, -value]),
  ...[12n, 31n, 32n, 63n].flatMap((bit) => [1n << bit, (1n << bit) - 1n]),
].map((value) => BigInt.asUintN(64, value));
const INPUT = 0x9abc_def0_c234_5678n;

const OPERATIONS: readonly (readonly [c: string, value: (x: bigint, constant: bigint) => bigint])[] = [
  ['C', (_, constant) => constant],
  ['x + C', (x, constant) => x + constant],
  ['x & C', (x, constant) => x & constant],
  ['x >> 3 & C', (x, constant) => (x >> 3n) & constant],
  ['(copy = C, copy == C) ? other : 0', () => 7n],
  ['x & C ? other : 0', (x, constant) => (x & constant ? 7n : 0n)],
];

const NAMES = ['rv64', 'aarch64'];
const machines: Record<string, Machine> = {};
beforeAll(async () => {
  for (const name of NAMES) machines[name] = await loadTarget(name);
});

describe.each(NAMES)('%s', (name) => {
  test.each([
    ['unsigned', 32],
    ['unsigned long', 64],
  ])('computes with constants of type %s', (type, bits) => {
    const cut = (value: bigint): bigint => BigInt.asUintN(bits, value);
    const cases = CONSTANTS.map(cut).flatMap((constant) =>
      OPERATIONS.map(([c, value]) => ({
        c: `x = input; show((${type}) (${c.replaceAll('C', `(${type}) ${constant}ul`)}));`,
        value: cut(value(cut(INPUT), constant)),
      })),
    );
    const source = `int printf(const char *, ...);
      volatile ${type} input = (${type}) ${INPUT}ul, other = 7, copy;
      __attribute__((noinline)) void show(unsigned long value) { printf("%lu ", value); }
      int main(void) { ${type} x; ${cases.map(({ c }) => c).join('\n')} return 0; }`;
    const { output, diagnostics } = run(source, machines[name], { optimize: '2' });
    expect(diagnostics).toEqual([]);
    expect(output.trim().split(' ')).toEqual(cases.map(({ value }) => `${value}`));
  });
});

test.each([
  ['aarch64', 'long f(void) { return 0xffff1234ffff5678; }', 'mov movk'],
  ['aarch64', 'long f(void) { return 0x1234000000005678; }', 'mov movk'],
  ['aarch64', 'long f(void) { return 0xffffedcb; }', 'mov'],
  ['aarch64', 'unsigned f(unsigned x) { return x >> 5 & 63; }', 'ubfx'],
  ['aarch64', 'long f(int *p, int i) { return p[i]; }', 'ldrsw'],
  ['aarch64', 'int g; int f(void) { return g; }', 'adrp ldr'],
  ['aarch64', 'long f(int a, int b, long c) { return (long) a * b + c; }', 'smaddl'],
  ['rv64', 'long f(long x) { return x & 0xffffffffff; }', 'slli srli'],
  ['rv64', 'long f(long x) { return x + 3000; }', 'addi addi'],
  ['rv64', 'long f(void) { return 0x123456789abcdef1; }', 'ld'],
  ['rv64', 'long f(void) { return 0x7fffffffffffffff; }', 'li'],
  ['rv64', 'long g; void f(long x) { g = x; }', 'sd'],
  ['rv64', 'extern long g; void f(long x) { g = x; }', 'la sd'],
])('%s compiles %j to %s', (name, source, mnemonics) => {
  const { assembly } = compile(source, machines[name], { optimize: '2' });
  expect(assembly.match(/(?<=^\t)[a-z]\w*/gm)?.join(' ')).toBe(`${mnemonics} ret`);
});
