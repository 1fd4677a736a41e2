// Addresses in the vector loop: a pointer worked out before it, a count of bytes for each stride, and a constant.
import { arithmetic, compare, convert } from '../../../c/meaning/fold';
import type { Expression, Variable } from '../../../c/tree';
import type { Type } from '../../../c/types';
import { Affine } from '../../integer/affine';
import type { Base } from '../../model/nest';
import type { VectorCode } from './vector-code';

interface Counter {
  readonly stride: Affine;
  readonly variable: Variable;
}

/** Accesses that are this near share a pointer. */
const MAX_DISPLACEMENT = 256n;

export class Counters {
  private readonly counters = new Map<string, Counter>();
  private readonly pointers: { base: Base; offset: Affine; pointer: Expression }[] = [];

  constructor(private readonly code: VectorCode) {}

  /** `offset` is that in the iteration which the iterator stands at before the loop. */
  address(base: Base, offset: Affine, stride: Affine, target: Type): Expression {
    const { builder, before } = this.code;
    const { types, span } = builder;
    const isNear = ({ isConstant, constant }: Affine): boolean =>
      isConstant && constant >= 0n && constant < MAX_DISPLACEMENT;
    let start = this.pointers.find((known) => known.base === base && isNear(offset.minus(known.offset)));
    if (!start) {
      const pointer = builder.read(before.declare('start', builder.address(base, offset, types.char)));
      this.pointers.push((start = { base, offset, pointer }));
    }
    const plus = (pointer: Expression, index: Expression): Expression => ({
      kind: 'offset',
      pointer,
      index,
      scale: builder.constant(1),
      type: pointer.type,
      span,
    });
    const moved = plus(start.pointer, builder.read(this.counterOf(stride).variable));
    const { constant } = offset.minus(start.offset);
    return convert(constant ? plus(moved, builder.constant(constant)) : moved, types.pointerTo(target));
  }

  /** Ends the body, and gives the test that repeats it until `count` iterations of the source are done. */
  close(count: Expression): Expression {
    const { builder, before, body, factor } = this.code;
    const { span, indexType } = builder;
    const tested = [...this.counters.values()].find(({ stride }) => stride.isConstant) ?? this.counterOf(Affine.of(1n));
    const mode = this.code.modeOf(indexType);
    for (const { stride, variable } of this.counters.values()) {
      const step = builder.keep('step', builder.wrapping(stride.times(BigInt(factor))), before.statements);
      const counter = builder.read(variable);
      body.statements.push(builder.assign(variable, arithmetic('+', counter, step, span)));
      body.record({ pattern: `add${mode}3` }, [counter], counter);
    }
    const end = builder.keep('end', arithmetic('*', count, builder.wrapping(tested.stride), span), before.statements);
    body.record({ pattern: `cbranch${mode}4`, comparison: '!=' }, [builder.read(tested.variable)]);
    return compare('!=', builder.read(tested.variable), end, span);
  }

  private counterOf(stride: Affine): Counter {
    const { before, builder } = this.code;
    const counter = this.counters.get(stride.key) ?? {
      stride,
      variable: before.declare('offset', builder.constant(0)),
    };
    this.counters.set(stride.key, counter);
    return counter;
  }
}
