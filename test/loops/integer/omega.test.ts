import fc from 'fast-check';
import { Affine, Unknown } from '../../../src/loops/integer/affine';
import { isEmpty } from '../../../src/loops/integer/omega';
import { atLeast, atMost, contains, equal } from '../../../src/loops/integer/polyhedron';
import { project, rangeOver } from '../../../src/loops/integer/project';

const UNKNOWNS = ['x', 'y', 'z'].map((name) => new Unknown(name));
const BOX = UNKNOWNS.flatMap((unknown) => [atLeast(unknown, -4n), atMost(unknown, 4n)]);
const POINTS = Array.from(
  { length: 9 ** 3 },
  (_, code) => (unknown: Unknown) => BigInt((Math.floor(code / 9 ** UNKNOWNS.indexOf(unknown)) % 9) - 4),
);

const sum = fc.array(fc.bigInt(-9n, 9n), { minLength: 4, maxLength: 4 }).map((numbers) =>
  Affine.sum(
    UNKNOWNS.map((unknown, index) => [unknown, numbers[index]] as const),
    numbers[3],
  ),
);
const polyhedron = fc
  .array(fc.record({ affine: sum, isEquality: fc.nat(5).map((number) => number === 3) }), {
    minLength: 2,
    maxLength: 5,
  })
  .map((constraints) => [...constraints, ...BOX]);

test('emptiness, ranges and shadows agree with trying every point', () => {
  fc.assert(
    fc.property(polyhedron, sum, (constraints, measured) => {
      const points = POINTS.filter((point) => contains(constraints, point));
      expect(isEmpty(constraints)).toBe(points.length === 0);
      if (points.length === 0) return;
      const values = points.map((point) => Number(measured.valueAt(point)));
      expect(rangeOver(constraints, measured)).toEqual({
        low: BigInt(Math.min(...values)),
        high: BigInt(Math.max(...values)),
      });
      const shadow = project(constraints, [UNKNOWNS[0]]);
      expect(points.every((point) => contains(shadow, point))).toBe(true);
    }),
    { seed: 1, numRuns: 200 },
  );
});

test('numbers beyond a double stay exact', () => {
  const [x] = UNKNOWNS;
  const thrice = (value: bigint) => isEmpty([equal(Affine.of(x).times(3n), value)]);
  expect([3n ** 50n, 3n ** 50n + 1n].map(thrice)).toEqual([false, true]);
});

test('a question past its budget is left open', () => {
  expect(isEmpty(BOX, 3)).toBeUndefined();
});
