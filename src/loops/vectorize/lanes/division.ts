// Integer division by a constant, as shifts or as a multiplication by the reciprocal (Granlund and Montgomery).
import { abs, ceilingDivide, greatest, isPowerOfTwo, log2 } from '../../../common/integers';
import { Obstacle } from '../../model/nest';
import type { LaneGraph } from './graph';
import { constantOf, isUniform, type Lane, type LaneType } from './lane';
import { hasSign } from './ranges';

const WIDEST = 8;
const HALF = 32n;

/** The least shift, with its factor, that is exact for every dividend from 0 to `limit`. */
function reciprocalOf(divisor: bigint, limit: bigint): { factor: bigint; shift: bigint } {
  for (let shift = 0n; ; shift++) {
    const factor = ceilingDivide(1n << shift, divisor);
    if ((factor * divisor - (1n << shift)) * limit < 1n << shift) return { factor, shift };
  }
}

/** The divisor is positive. */
function quotientOf(graph: LaneGraph, dividend: Lane, divisor: bigint, type: LaneType): Lane {
  const limit = dividend.range.map(abs).reduce(greatest);
  const negative = (): Lane => graph.apply('<', [dividend, graph.constant(0n, type)], type);
  if (isPowerOfTwo(divisor)) {
    const bias = hasSign(dividend.range) && graph.apply('&', [negative(), graph.constant(divisor - 1n, type)], type);
    const count = graph.constant(BigInt(log2(divisor)), type);
    return graph.apply('>>', [bias ? graph.apply('+', [dividend, bias], type) : dividend, count], type);
  }
  const { factor, shift } = reciprocalOf(divisor, limit);
  if (limit >> HALF || divisor >> HALF)
    throw new Obstacle(graph.span, `dividing by ${divisor} needs a product of more than 64 bits`);
  const [signed, unsigned] = [true, false].map((isSigned) => graph.types.ofSize(WIDEST, isSigned));
  const by = (operator: '*' | '>>', value: Lane, constant: bigint): Lane =>
    graph.apply(operator, [value, graph.constant(constant, unsigned)], unsigned);
  const magnitude = hasSign(dividend.range) ? graph.apply('abs', [dividend], signed) : dividend;
  // The top bit of a factor of 33 bits is multiplied apart.
  const upperHalf = (): Lane =>
    graph.apply('+', [by('>>', by('*', magnitude, factor - (1n << HALF)), HALF), magnitude], unsigned);
  const scaled = factor >> HALF ? by('>>', upperHalf(), shift - HALF) : by('>>', by('*', magnitude, factor), shift);
  const quotient = graph.convert(scaled, type);
  if (!hasSign(dividend.range)) return quotient;
  return graph.select(negative(), graph.apply('neg', [quotient], type), quotient, type);
}

/** Of integers. `isCertain` says that every iteration does it, so that it may trap before the loop instead. */
export function divide(
  graph: LaneGraph,
  operator: '/' | '%',
  [dividend, by]: readonly Lane[],
  type: LaneType,
  isCertain: boolean,
): Lane {
  const divisor = constantOf(by);
  if (isUniform(dividend) && isUniform(by)) {
    if (isCertain || (divisor && divisor !== -1n)) return graph.apply(operator, [dividend, by], type);
    throw new Obstacle(graph.span, 'a division under a condition might trap if it were always done');
  }
  if (!divisor) throw new Obstacle(graph.span, 'it divides integers by something other than a constant');
  const quotient = quotientOf(graph, dividend, abs(divisor), type);
  if (operator === '/') return divisor < 0n ? graph.apply('neg', [quotient], type) : quotient;
  if (!hasSign(dividend.range) && isPowerOfTwo(divisor))
    return graph.apply('&', [dividend, graph.constant(divisor - 1n, type)], type);
  return graph.apply('-', [dividend, graph.apply('*', [quotient, graph.constant(abs(divisor), type)], type)], type);
}
