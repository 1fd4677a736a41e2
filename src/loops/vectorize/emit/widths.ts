// The width of the lanes that each operation is done in. C promotes to `int`, but fewer bytes are often enough:
// where the range of the result is small, or where only its low bytes are used.
import { constantOf, isComparison, type Lane, type LaneOperation } from '../lanes/lane';
import { bytesFor, bytesForBits, rangeOfAll } from '../lanes/ranges';

/** Whether the low bytes of the result depend only on those of the operands. */
function isModular({ operator, operands, type }: LaneOperation): boolean {
  if (type.kind === 'float') return false;
  if (operator === 'convert') return operands[0].type.kind === 'integer';
  if (operator === '<<') return constantOf(operands[1]) !== undefined;
  return ['+', '-', '*', '&', '|', '^', 'neg', 'not', 'select'].includes(operator);
}

export class Widths {
  private readonly known = new Map<Lane, number>();

  /** No lane is narrower than `least`. */
  constructor(readonly least: number) {}

  /** The width at which the whole value is had without narrowing anything. */
  natural(lane: Lane): number {
    const width = this.known.get(lane) ?? Math.max(this.least, this.measure(lane));
    this.known.set(lane, width);
    return width;
  }

  /** The width to compute in, when `wanted` bytes of the value are used. */
  working(lane: Lane, wanted: number): number {
    if (lane.kind === 'linear') return lane.wraps && lane.step !== 0n ? Math.min(wanted, this.natural(lane)) : wanted;
    return lane.kind === 'operation' && isModular(lane) ? Math.min(wanted, this.natural(lane)) : this.natural(lane);
  }

  private measure(lane: Lane): number {
    if (lane.type.kind === 'float' || lane.wraps) return lane.type.size;
    if (lane.kind !== 'operation') return lane.kind === 'linear' ? 1 : lane.type.size;
    const { operator, operands } = lane;
    const inherited = operands.map((operand) => this.natural(operand));
    if (operands[0].type.kind === 'float') return inherited[0];
    const isShift = operator === '>>';
    const exact = isModular(lane) ? [] : [bytesFor(rangeOfAll(isShift ? [operands[0]] : operands))];
    if (isShift) exact.push(bytesForBits(Number(constantOf(operands[1])) + 1));
    return Math.max(...inherited, ...exact, isComparison(operator) ? 1 : bytesFor(lane.range));
  }
}
