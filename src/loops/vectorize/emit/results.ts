// Scalars that outlive the loop: reductions, gathered lane by lane, and values of the last iteration.
import { INT } from '../../../c/meaning/basic-types';
import { signBit } from '../../../c/meaning/floats';
import { arithmetic, convert } from '../../../c/meaning/fold';
import type { Expression, Variable } from '../../../c/tree';
import { isSigned, type VectorType } from '../../../c/types';
import type { ReductionOperator } from '../../model/nest';
import type { Result } from '../lanes/iteration';
import { isUniform } from '../lanes/lane';
import { operate, stemOf } from './operations';
import type { Values } from './values';
import type { VectorCode } from './vector-code';

const IDENTITIES = { '+': 0, '|': 0, '^': 0, '*': 1, '&': -1 };

/** What each lane starts from. An extreme may count the first value any number of times. */
function firstValueOf({ builder }: VectorCode, { variable, type }: Result, operator: ReductionOperator): Expression {
  if (operator === 'min' || operator === 'max') return builder.read(variable);
  // Only a negative zero leaves every float as it is.
  if (type.kind === 'float' && operator === '+')
    return { kind: 'float', bits: signBit(type.size), type, span: builder.span };
  return builder.constant(IDENTITIES[operator], INT);
}

/** Gives the variable the outcome of all the lanes and of what it held. */
function finishReduction(
  code: VectorCode,
  result: Result,
  operator: ReductionOperator,
  parts: readonly Variable[],
): void {
  const { after, builder } = code;
  const { variable, type } = result;
  const hasSign = type.kind === 'float' || isSigned(type);
  const vector = parts
    .map((part) => builder.read(part))
    .reduce((a, b) => operate(code, after, operator, [a, b], hasSign));
  const { element, count } = vector.type as VectorType;
  const name = `reduc_${operator === '+' ? 'plus' : stemOf(operator, hasSign)}_scal_${code.modeOf(vector.type)}`;
  const isStandard = ['+', 'min', 'max'].includes(operator);
  const scalars =
    isStandard && code.offers(name)
      ? [after.apply(name, [vector], element)]
      : Array.from({ length: count }, (_, lane) => after.extract(vector, lane));
  const promoted = (value: Expression): Expression => convert(convert(value, type), type.size < INT.size ? INT : type);
  const total =
    operator === 'min' || operator === 'max'
      ? builder.extreme(operator, scalars.map(promoted), after.statements)
      : [builder.read(variable), ...scalars].map(promoted).reduce((a, b) => arithmetic(operator, a, b, builder.span));
  after.statements.push(builder.assign(variable, convert(total, variable.type)));
}

/** Makes what comes before and after the loop. What it gives makes the part at the end of the body. */
export function openResult(code: VectorCode, values: Values, result: Result, width: number): () => void {
  const { before, body, after, builder } = code;
  const { variable, value, operator } = result;
  const assign = (scalar: Expression): unknown =>
    after.statements.push(builder.assign(variable, convert(convert(scalar, result.type), variable.type)));
  if (!operator && isUniform(value)) {
    assign(before.keep(value.expression));
    return () => undefined;
  }
  const type = code.typeOf({ kind: result.type.kind, size: width });
  if (!operator) {
    const last = before.declare('last', code.splat(builder.constant(0, INT), type));
    assign(after.extract(builder.read(last), type.count - 1));
    return () => body.carry(last, values.of(value, width).at(-1)!);
  }
  const first = code.splat(firstValueOf(code, result, operator), type);
  const parts = code.each(type, () => before.declare(variable.name, first));
  values.sources.set(
    variable,
    parts.map((part) => builder.read(part)),
  );
  finishReduction(code, result, operator, parts);
  return () => values.of(value, width).forEach((vector, index) => body.carry(parts[index], vector));
}
