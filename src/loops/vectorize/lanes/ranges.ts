// Interval arithmetic on lanes, which shows how few bytes the promoted arithmetic of C needs.
import { rangeOf } from '../../../c/types';
import { abs, bitLength, greatest, least } from '../../../common/integers';
import type { Range } from '../../model/quantity';
import { isComparison, shiftCountOf, type Bounded, type Lane, type LaneType, type Operator } from './lane';

export const MASK_RANGE: Range = [-1n, 0n];

export const hullOf = (values: readonly bigint[]): Range => [values.reduce(least), values.reduce(greatest)];

export const rangeOfAll = (lanes: readonly Lane[]): Range => hullOf(lanes.flatMap(({ range }) => range));

export const isWithin = (inner: Range, outer: Range): boolean => inner[0] >= outer[0] && inner[1] <= outer[1];

export const hasSign = ([low]: Range): boolean => low < 0n;

/** Without the sign. */
function bitsOf(range: Range): number {
  const magnitude = range.map((end) => (end < 0n ? ~end : end)).reduce(greatest);
  return bitLength(magnitude);
}

export const bytesForBits = (bits: number): number => 2 ** Math.ceil(Math.log2(Math.max(bits, 8) / 8));

export const bytesFor = (range: Range, isSigned = hasSign(range)): number =>
  bytesForBits(bitsOf(range) + Number(isSigned));

export const anyValueOf = (type: LaneType): Bounded => ({
  range: type.kind === 'integer' ? rangeOf(type) : [0n, 0n],
  wraps: false,
});

function rangeOfBitwise(operator: Operator, operands: readonly Lane[]): Range {
  const limits = operands.filter(({ range }) => !hasSign(range)).map(({ range }) => range[1]);
  if (operator === '&' && limits.length > 0) return [0n, limits.reduce(least)];
  const all = rangeOfAll(operands);
  const power = 1n << BigInt(bitsOf(all));
  return [hasSign(all) ? -power : 0n, power - 1n];
}

function trueRange(operator: Operator, operands: readonly Lane[], type: LaneType): Range | undefined {
  const [a, b] = operands.map(({ range }) => range);
  const corners = (apply: (x: bigint, y: bigint) => bigint): Range =>
    hullOf(a.flatMap((x) => b.map((y) => apply(x, y))));
  switch (operator) {
    case '+':
      return corners((x, y) => x + y);
    case '-':
      return corners((x, y) => x - y);
    case '*':
      return corners((x, y) => x * y);
    case 'min':
      return corners(least);
    case 'max':
      return corners(greatest);
    case '&':
    case '|':
    case '^':
      return rangeOfBitwise(operator, operands);
    case '<<':
    case '>>':
      if (shiftCountOf(operands[1], type) === undefined) return undefined;
      return corners((x, y) => (operator === '<<' ? x << y : x >> y));
    case 'neg':
      return [-a[1], -a[0]];
    case 'not':
      return [~a[1], ~a[0]];
    case 'abs':
      return [0n, a.map(abs).reduce(greatest)];
    case 'select':
      return rangeOfAll(operands.slice(1));
    case 'convert':
      return operands[0].type.kind === 'float' ? anyValueOf(type).range : a;
    default:
      return undefined;
  }
}

export function boundResult(operator: Operator, operands: readonly Lane[], type: LaneType): Bounded {
  if (isComparison(operator)) return { range: MASK_RANGE, wraps: false };
  if (type.kind === 'float') return anyValueOf(type);
  const range = trueRange(operator, operands, type);
  return range && isWithin(range, rangeOf(type)) ? { range, wraps: false } : { range: rangeOf(type), wraps: true };
}
