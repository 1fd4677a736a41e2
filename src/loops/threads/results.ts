// Reductions and last values. Each part leaves its own in a slot, and the caller combines them in the order of the parts.
import { INT } from '../../c/meaning/basic-types';
import { promote } from '../../c/meaning/conversions';
import { bitsOfNumber } from '../../c/meaning/floats';
import { arithmetic, choice, compare, convert } from '../../c/meaning/fold';
import { after, declareWith, local } from '../../c/meaning/nodes';
import { unqualified } from '../../c/meaning/type-rules';
import type { Expression, Statement, Variable } from '../../c/tree';
import { mapParts, type Node } from '../../c/walk';
import type { Builder } from '../code/builder';
import { registerOf } from '../flow/variables';
import type { ReductionOperator } from '../model/nest';
import type { Result } from './plan';
import type { SharedView, Slot } from './shared';

interface Output {
  readonly slots: readonly Slot[];
  /** In the caller, before the threads. */
  send?(shared: SharedView): Statement;
  /** In a thread: before a part, to its code, and after it. */
  start?(shared: SharedView): Statement;
  adapt?(code: Statement): Statement;
  leave(shared: SharedView, part: Expression): Statement[];
  /** In the caller, for each part in turn. */
  take(shared: SharedView, part: Expression): Statement;
}

/** Minus zero, since it keeps the sign of a sum of zeros. */
const IDENTITIES = { '+': -0, '*': 1, '&': -1, '|': 0, '^': 0 };

function reduction(variable: Variable, operator: ReductionOperator, parts: Slot, builder: Builder): Output {
  const { span, types } = builder;
  const { name, type } = parts;
  const own = builder.read(variable);
  const widened = (value: Expression): Expression => (type.kind === 'integer' ? promote(value, types) : value);
  const leave: Output['leave'] = (shared, part) => [shared.store(parts, own, part)];
  const combining =
    (combine: (total: Expression, partial: Expression) => Expression): Output['take'] =>
    (shared, part) =>
      builder.assign(variable, convert(combine(widened(own), widened(shared.load(parts, part))), type));

  if (operator === 'min' || operator === 'max') {
    const initial: Slot = { name, type };
    return {
      slots: [initial, parts],
      send: (shared) => shared.store(initial, own),
      start: (shared) => declareWith(variable, shared.load(initial)),
      leave,
      take: combining((total, partial) =>
        choice(compare(operator === 'min' ? '<' : '>', partial, total, span), partial, total, span),
      ),
    };
  }
  const identity: Expression =
    type.kind === 'float'
      ? { kind: 'float', bits: bitsOfNumber(IDENTITIES[operator], type.size), type, span }
      : builder.constant(IDENTITIES[operator], type);
  return {
    slots: [parts],
    start: () => declareWith(variable, identity),
    leave,
    take: combining((total, partial) => arithmetic(operator, total, partial, span)),
  };
}

/** That of the last part that wrote one. */
function conditionalLastValue(variable: Variable, parts: Slot, builder: Builder): Output {
  const flag = local(`${variable.name}_is_set`, INT, builder.span);
  const flags: Slot = { ...parts, name: flag.name, type: INT };
  const raise = builder.assign(flag, builder.constant(1, INT));
  const assigns = (node: Node): boolean => node.kind === 'assign' && registerOf(node.place) === variable;
  function flagged<T extends Node>(node: T): T {
    const inner: Node = mapParts(node, flagged);
    if (!assigns(inner)) return inner as T;
    return after([raise], inner as Expression) as T;
  }
  return {
    slots: [parts, flags],
    start: () => declareWith(flag, builder.constant(0, INT)),
    adapt: flagged,
    leave: (shared, part) => [
      shared.store(flags, builder.read(flag), part),
      builder.when(builder.read(flag), [shared.store(parts, builder.read(variable), part)]),
    ],
    take: (shared, part) =>
      builder.when(shared.load(flags, part), [builder.assign(variable, shared.load(parts, part))]),
  };
}

/** No part is empty. */
export function outputOf(result: Result, partCount: number, builder: Builder): Output {
  const { variable } = result;
  const parts: Slot = { name: variable.name, type: unqualified(variable.type), length: partCount };
  if (result.kind === 'reduction') return reduction(variable, result.operator, parts, builder);
  if (!result.isAlwaysWritten) return conditionalLastValue(variable, parts, builder);
  return {
    slots: [parts],
    leave: (shared, part) => [shared.store(parts, builder.read(variable), part)],
    take: (shared, part) => builder.assign(variable, shared.load(parts, part)),
  };
}
