import fc from 'fast-check';
import { compose, decompose, fusedMultiplyAdd } from '../../src/simulate/floats';
import { formatMagnitude } from '../../src/simulate/library/format-float';

const finite = fc.double({ noNaN: true, noDefaultInfinity: true }).filter((value) => value !== 0);
const settings = { seed: 1, numRuns: 500 };

test("rounding an exact value agrees with the host's, in both precisions", () => {
  const property = fc.property(finite, (value) => {
    const { mantissa, exponent } = decompose(value);
    expect(compose(mantissa, exponent, 'DF')).toBe(value);
    expect(compose(mantissa, exponent, 'SF')).toBe(Math.fround(value));
  });
  fc.assert(property, settings);
});

test('a fused multiply-add that has only one inexact step is that step', () => {
  const property = fc.property(finite, finite, (a, b) => {
    expect(fusedMultiplyAdd(a, 1, b, 'DF')).toBe(a + b);
    expect(fusedMultiplyAdd(a, b, -0, 'DF')).toBe(a * b);
  });
  fc.assert(property, settings);
});

test('seventeen digits give a double back', () => {
  const property = fc.property(finite.map(Math.abs), fc.constantFrom('e', 'g'), (value, style) => {
    expect(Number(formatMagnitude(value, style, 17, false))).toBe(value);
  });
  fc.assert(property, settings);
});
