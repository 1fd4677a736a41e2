// Makes lanes: equal ones only once, and each in its simplest form.
import { INT, type BasicTypes } from '../../../c/meaning/basic-types';
import { convert } from '../../../c/meaning/fold';
import { integer, reference, zeroOf } from '../../../c/meaning/nodes';
import type { Expression, Variable } from '../../../c/tree';
import { isScalar, isSigned, type Type } from '../../../c/types';
import type { Span } from '../../../source/file';
import { Obstacle } from '../../model/nest';
import type { Quantity } from '../../model/quantity';
import type { Cell } from '../memory/cells';
import { constantOf, isComparison, operandsOf } from './lane';
import type { Bounded, Lane, LaneShape, LaneType, Linear, Operator } from './lane';
import { asScalar, stepOf } from './linear';
import { anyValueOf, boundResult, isWithin, MASK_RANGE } from './ranges';

/** Together these keep the depth of the graph, and the size of an invariant written out as a tree, small. */
const MAX_LANES = 1000;
const MAX_WEIGHT = 500;

export class LaneGraph {
  private readonly known = new Map<unknown, Lane>();

  constructor(
    readonly types: BasicTypes,
    /** Of the source that is being read. */
    public span: Span,
    private readonly reordersFloats: boolean,
  ) {}

  /** A pointer counts as an unsigned integer. */
  typeOf(type: Type): LaneType {
    if (!isScalar(type)) throw new Obstacle(this.span, 'it computes with a value that is not a number or a pointer');
    return type.kind === 'float' ? { kind: 'float', size: type.size } : this.types.ofSize(type.size, isSigned(type));
  }

  constant(value: bigint, type: LaneType): Lane {
    return this.invariant(integer(value, type, this.span));
  }

  /** `key` is the same for the same value. */
  invariant(value: Expression, key: unknown = value): Lane {
    const type = this.typeOf(value.type);
    const shape = { kind: 'linear', expression: convert(value, type), step: 0n, weight: 1 } as const;
    if (value.kind === 'integer')
      return this.make(value.value, shape, type, { range: [value.value, value.value], wraps: false });
    return this.make(value.kind === 'float' ? `${value.bits}:${type.size}` : key, shape, type);
  }

  quantity({ variable, role, range }: Quantity): Lane {
    const step = role === 'iterator' ? 1n : 0n;
    const shape = { kind: 'linear', expression: reference(variable, this.span), step, weight: 1 } as const;
    return this.make(variable, shape, this.typeOf(variable.type), { range, wraps: false });
  }

  load(cell: Cell): Lane {
    return this.make(cell, { kind: 'load', cell }, cell.type);
  }

  accumulator(variable: Variable): Lane {
    return this.make(variable, { kind: 'accumulator', variable }, this.typeOf(variable.type));
  }

  /** `type` is that of the result, or for a comparison that of its operands. */
  apply(operator: Operator, operands: readonly Lane[], type: LaneType): Lane {
    const result = isComparison(operator) ? INT : type;
    const key = [operator, result.kind, result.size, isSigned(result), ...operands.map(({ id }) => id)].join();
    const bounded = boundResult(operator, operands, result);
    const linears = operands.filter((lane): lane is Linear => lane.kind === 'linear');
    const step = linears.length === operands.length ? stepOf(operator, linears, type) : undefined;
    if (step === undefined) return this.make(key, { kind: 'operation', operator, operands }, result, bounded);

    const expression = asScalar(operator, linears, type, this.span);
    if (expression.kind === 'integer' || expression.kind === 'float') return this.invariant(expression);
    const weight = linears.reduce((sum, lane) => sum + lane.weight, 1);
    if (weight > MAX_WEIGHT) throw new Obstacle(this.span, 'its body is too large');
    const wraps = bounded.wraps || linears.some((lane) => lane.wraps && lane.step !== 0n);
    return this.make(key, { kind: 'linear', expression, step, weight }, result, { ...bounded, wraps });
  }

  /** A conversion that keeps every value leaves no trace, so an operand need not have its operator's type. */
  convert(lane: Lane, type: LaneType): Lane {
    const from = lane.type;
    if (from.kind === type.kind) {
      const isKept = type.kind === 'float' ? from.size === type.size : isWithin(lane.range, anyValueOf(type).range);
      if (isKept) return lane;
    }
    const widensFirst = from.kind === 'float' && type.kind === 'integer' && from.size < type.size;
    return this.apply('convert', [widensFirst ? this.convert(lane, { kind: 'float', size: type.size }) : lane], type);
  }

  /** Of the lanes that are not zero. */
  mask(lane: Lane): Lane {
    const isMask = ({ type, range }: Lane): boolean => type.kind === 'integer' && isWithin(range, MASK_RANGE);
    const known = [lane, ...operandsOf(lane, 'neg')].find(isMask);
    const type = lane.type.size < INT.size ? INT : lane.type;
    return known ?? this.apply('!=', [lane, this.invariant(zeroOf(type, this.span))], type);
  }

  not(mask: Lane): Lane {
    return operandsOf(mask, 'not')[0] ?? this.apply('not', [mask], INT);
  }

  select(mask: Lane, whereSet: Lane, whereClear: Lane, type: LaneType): Lane {
    const [opposite] = operandsOf(mask, 'not');
    if (opposite) return this.select(opposite, whereClear, whereSet, type);
    const arm = (lane: Lane, index: number): Lane =>
      operandsOf(lane, 'select')[0] === mask ? operandsOf(lane, 'select')[index] : lane;
    const [yes, no] = [arm(whereSet, 1), arm(whereClear, 2)];
    if (yes === no || constantOf(mask) !== undefined) return constantOf(mask) === 0n ? no : yes;
    return this.idiom(mask, yes, no, type) ?? this.apply('select', [mask, yes, no], type);
  }

  /** A minimum, a maximum or a magnitude. On floats these treat zeros and NaNs otherwise than a choice does. */
  private idiom(mask: Lane, yes: Lane, no: Lane, type: LaneType): Lane | undefined {
    if (mask.kind !== 'operation' || (type.kind === 'float' && !this.reordersFloats)) return undefined;
    const isLess = mask.operator === '<' || mask.operator === '<=';
    if (!isLess && mask.operator !== '>' && mask.operator !== '>=') return undefined;
    const [lesser, greater] = isLess ? mask.operands : [...mask.operands].reverse();
    if (yes === lesser && no === greater) return this.apply('min', [yes, no], type);
    if (yes === greater && no === lesser) return this.apply('max', [yes, no], type);
    const negates = (negation: Lane, lane: Lane): boolean =>
      operandsOf(negation, 'neg')[0] === lane && isSigned(negation.type);
    if (constantOf(greater) === 0n && no === lesser && negates(yes, no))
      return this.convert(this.apply('abs', [no], yes.type), type);
    if (constantOf(lesser) === 0n && yes === greater && negates(no, yes))
      return this.convert(this.apply('abs', [yes], no.type), type);
    return undefined;
  }

  private make(key: unknown, shape: LaneShape, type: LaneType, bounded: Bounded = anyValueOf(type)): Lane {
    const lane = this.known.get(key) ?? { ...shape, ...bounded, type, id: this.known.size, span: this.span };
    if (lane.id > MAX_LANES) throw new Obstacle(this.span, 'its body is too large');
    this.known.set(key, lane);
    return lane;
  }
}
