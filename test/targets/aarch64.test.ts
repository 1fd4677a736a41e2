// The constants and addresses that md/aarch64 allows, against their definitions in the architecture.
import fc from 'fast-check';
import { backend } from '../../md/aarch64/hooks';
import { integer, register, rtl } from '../../src/rtl/make';
import type { Rtl } from '../../src/runtime/rtl';
import { readAssembly } from '../../src/schedule/input/assembly';
import type { Target } from '../../src/target/target';
import { builtIn, readWith } from '../schedule/input/support';

let target: Target;
beforeAll(async () => (target = await builtIn('aarch64')));

const x = (number: number, mode = 'DI'): Rtl => register(number, mode, `x${number}`);

/** Each run of ones in each rotation, in each size of element, repeated. */
function bitmasks(bits: number): Set<bigint> {
  const all = new Set<bigint>();
  for (let size = 2; size <= bits; size *= 2) {
    for (let ones = 1; ones < size; ones++) {
      const element = '1'.repeat(ones).padStart(size, '0');
      for (let turn = 0; turn < size; turn++) {
        const digits = (element.slice(turn) + element.slice(0, turn)).repeat(bits / size);
        all.add(BigInt.asIntN(bits, BigInt(`0b${digits}`)));
      }
    }
  }
  return all;
}

describe.each([
  ['SI', 32, 1302],
  ['DI', 64, 5334],
])('a bitmask of mode %s', (mode, bits, count) => {
  const all = bitmasks(bits);
  const isTaken = (value: bigint): boolean =>
    target.recognize(rtl('set', 'VOID', x(0, mode), rtl('xor', mode, x(1, mode), integer(value)))) !== undefined;

  test('is taken', () => {
    expect(all.size).toBe(count);
    expect([...all].filter((value) => !isTaken(value))).toEqual([]);
  });

  test('is told from its neighbours', () => {
    expect([0n, -1n].filter(isTaken)).toEqual([]);
    const flips = fc.array(fc.nat(bits - 1), { minLength: 1, maxLength: 3 });
    fc.assert(
      fc.property(fc.constantFrom(...all), flips, (mask, places) => {
        const flipped = places.reduce((value, place) => value ^ (1n << BigInt(place)), mask);
        const value = BigInt.asIntN(bits, flipped);
        return isTaken(value) === all.has(value);
      }),
      { seed: 1, numRuns: 1000 },
    );
  });
});

describe.each([
  ['QI', 'strb w0', 1],
  ['HI', 'strh w0', 2],
  ['SI', 'str w0', 4],
  ['DF', 'str d0', 8],
])('an address of mode %s', (mode, store, size) => {
  const printer = { plain: ({ remark }: Rtl): string => remark! };
  const offsets = [-257, -256, 0, 255, 256, 257, 260, 4095 * size, 4096 * size].map((n) => integer(BigInt(n)));
  const indices = [x(2), rtl('sign_extend', 'DI', x(2, 'SI')), rtl('zero_extend', 'DI', x(2, 'SI'))];
  const scaled = [1n, 2n, 3n, 4n].flatMap((by) => indices.map((index) => rtl('ashift', 'DI', index, integer(by))));

  test('is valid for the hooks exactly if the description reads what they print', () => {
    const verdicts = [...offsets, ...indices, ...scaled].map((addend) => {
      const address = rtl('plus', 'DI', x(1), addend);
      const text = `${store}, ${backend.printOperand!(rtl('mem', mode, address), '', printer)}`;
      const isRead = readWith(readAssembly, text, target).messages.length === 0;
      expect([text, backend.isValidAddress!(mode, address)]).toEqual([text, isRead]);
      return isRead;
    });
    expect(new Set(verdicts).size).toBe(2);
  });

  test('holds the low bits only of what is aligned to its size', () => {
    const isValid = (alignment: number, offset: number): boolean => {
      const symbol = { ...rtl('symbol_ref', 'DI', 'table'), isLocal: true, alignment };
      const sum = rtl('const', 'DI', rtl('plus', 'DI', symbol, integer(BigInt(offset))));
      return backend.isValidAddress!(mode, rtl('lo_sum', 'DI', x(1), sum));
    };
    expect([isValid(size, -size), isValid(1, size), isValid(size, 1)]).toEqual([true, size === 1, size === 1]);
  });
});
