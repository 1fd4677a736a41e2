// What one iteration computes, as a graph without branches. An integer lane stands for a number, not for its bits.
import type { Arithmetic, Comparison, Expression, Variable } from '../../../c/tree';
import type { FloatType, IntegerType } from '../../../c/types';
import type { Span } from '../../../source/file';
import type { Range } from '../../model/quantity';
import type { Cell } from '../memory/cells';

export type LaneType = IntegerType | FloatType;

/** A comparison gives a mask, which is -1 or 0. `select` takes a mask and two values. */
export type Operator = Arithmetic | Comparison | 'neg' | 'not' | 'abs' | 'min' | 'max' | 'select' | 'convert';

export interface Bounded {
  /** Holds the value of an integer. */
  readonly range: Range;
  /** Whether the true result may have to be reduced to the range of the type. */
  readonly wraps: boolean;
}

export type LaneShape =
  /** `expression` gives it in the iteration that the iterator stands at, and each later one adds `step`. */
  | { readonly kind: 'linear'; readonly expression: Expression; readonly step: bigint; readonly weight: number }
  /** What the cell holds as the iteration starts. */
  | { readonly kind: 'load'; readonly cell: Cell }
  /** The part of a reduction that this lane has gathered so far. */
  | { readonly kind: 'accumulator'; readonly variable: Variable }
  | { readonly kind: 'operation'; readonly operator: Operator; readonly operands: readonly Lane[] };

export type Lane = { readonly id: number; readonly type: LaneType; readonly span: Span } & Bounded & LaneShape;
export type Linear = Lane & { readonly kind: 'linear' };
export type LaneOperation = Lane & { readonly kind: 'operation' };

export const isComparison = (operator: Operator): operator is Comparison =>
  ['==', '!=', '<', '<=', '>', '>='].includes(operator);

export const isUniform = (lane: Lane): lane is Linear & { readonly step: 0n } =>
  lane.kind === 'linear' && lane.step === 0n;

export const constantOf = (lane: Lane): bigint | undefined =>
  lane.kind === 'linear' && lane.expression.kind === 'integer' ? lane.expression.value : undefined;

/** The count of a shift, if it is a constant that C defines the shift for. */
export function shiftCountOf(count: Lane, { size }: LaneType): bigint | undefined {
  const value = constantOf(count);
  return value !== undefined && value >= 0n && value < size * 8 ? value : undefined;
}

/** Empty unless the lane applies this operator. */
export const operandsOf = (lane: Lane, operator: Operator): readonly Lane[] =>
  lane.kind === 'operation' && lane.operator === operator ? lane.operands : [];

/** These and all that they use, each after its operands. */
export function lanesUnder(roots: readonly Lane[]): Lane[] {
  const found = new Set(roots);
  for (const lane of found) if (lane.kind === 'operation') for (const operand of lane.operands) found.add(operand);
  return [...found].sort((a, b) => a.id - b.id);
}
