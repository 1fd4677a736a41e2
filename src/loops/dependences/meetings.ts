// Where two accesses to one base touch a byte in common.
import { floorDivide, gcd } from '../../common/integers';
import { Affine } from '../integer/affine';
import { implies, isEmpty } from '../integer/omega';
import { atLeast, atMost, equal, type Polyhedron } from '../integer/polyhedron';
import type { Access } from '../model/nest';
import { factorsOf, isInvariant, Product, splitBy } from '../model/quantity';

/** The first offset less the second lies in this range, inclusive. */
export type Window = readonly [bigint, bigint];

export const windowOf = (firstSize: number, secondSize: number): Window => [
  BigInt(1 - firstSize),
  BigInt(secondSize - 1),
];

/** The GCD test, which for a constant is the ZIV test: whether any integers at all bring it into the window. */
export function mayFit({ content, constant }: Affine, [low, high]: Window): boolean {
  if (content === 0n) return low <= constant && constant <= high;
  return floorDivide(high - constant, content) * content + constant >= low;
}

const isRowStep = (term: Affine['unknowns'][number]): boolean => term instanceof Product && !isInvariant(term);

/** How many rows apart two accesses can be, by their subscripts, and still be split into rows and columns. */
const MAX_ROWS_APART = 2n;

/**
 * The points of `within` where the difference is in the window, as a union. A difference `n * rows + columns` is
 * not affine, but if the columns stay within a few times `n`, there are only a few values that the rows can have.
 * Absent if that does not work.
 */
export function meetingsOf(difference: Affine, window: Window, within: Polyhedron): Polyhedron[] | undefined {
  const steps = difference.unknowns.filter(isRowStep);
  if (steps.length === 0) {
    const [low, high] = window;
    const inWindow = low === high ? [equal(difference, low)] : [atLeast(difference, low), atMost(difference, high)];
    return mayFit(difference, window) ? [[...within, ...inWindow]] : [];
  }
  const widths = factorsOf(steps[0]).filter(
    (one) => isInvariant(one) && steps.every((step) => factorsOf(step).includes(one)),
  );
  for (const width of widths) {
    const { quotient, rest } = splitBy(difference, width);
    const unit = gcd(quotient.content, quotient.constant);
    const row = Affine.of(width).times(unit);
    if (!implies(within, atLeast(width, 1n))) continue;
    for (let apart = 0n; apart <= MAX_ROWS_APART; apart++) {
      const span = row.times(apart + 1n);
      const limits = [
        atMost(rest.minus(window[0]), span.minus(1n)),
        atMost(Affine.of(window[1]).minus(rest), span.minus(1n)),
      ];
      if (!limits.every((limit) => implies(within, limit))) continue;
      const cases: (Polyhedron[] | undefined)[] = [];
      for (let rows = -apart; rows <= apart; rows++) {
        for (const piece of meetingsOf(rest.plus(row.times(rows)), window, within)!)
          cases.push(meetingsOf(quotient.dividedBy(unit)!, [rows, rows], piece));
      }
      if (cases.every((found) => found !== undefined)) return cases.flat();
      break;
    }
  }
  return undefined;
}

/** Whether the access may touch so many bytes at an invariant offset from its base. */
export function mayTouch(access: Access, offset: Affine, size: number): boolean {
  const [difference, window] = [access.offset.minus(offset), windowOf(access.size, size)];
  return access.domains.some(
    (domain) => meetingsOf(difference, window, domain)?.some((piece) => isEmpty(piece) !== true) ?? true,
  );
}
