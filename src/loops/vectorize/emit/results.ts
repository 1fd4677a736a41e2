// Scalars that outlive the loop: reductions, gathered lane by lane, and the values assigned last.
import { INT } from '../../../c/meaning/basic-types';
import { signBit } from '../../../c/meaning/floats';
import { arithmetic, compare, convert } from '../../../c/meaning/fold';
import type { Expression, Statement } from '../../../c/tree';
import { isSigned, rangeOf, type IntegerType, type VectorType } from '../../../c/types';
import type { ReductionOperator } from '../../model/nest';
import type { Result } from '../lanes/iteration';
import { isUniform } from '../lanes/lane';
import { operate, stemOf } from './operations';
import type { Values } from './values';
import type { VectorCode, Vectors } from './vector-code';

interface Accumulator {
  readonly parts: Vectors;
  readonly update: () => void;
}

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
function finishReduction(code: VectorCode, result: Result, operator: ReductionOperator, parts: Vectors): void {
  const { after, builder } = code;
  const { variable, type } = result;
  const hasSign = type.kind === 'float' || isSigned(type);
  const vector = parts.reduce((a, b) => operate(code, after, operator, [a, b], hasSign));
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

/** Vectors that each trip hands to the next. */
function accumulate(
  code: VectorCode,
  values: Values,
  { variable, type, value }: Result,
  first: Expression,
): Accumulator {
  const vector = code.typeOf({ kind: type.kind, size: Math.max(type.size, values.widths.least) });
  const start = code.splat(first, vector);
  const variables = code.each(vector, () => code.before.declare(variable.name, start));
  const parts = variables.map((part) => code.builder.read(part));
  values.sources.set(variable, parts);
  const update = (): void =>
    values.of(value, vector.element.size).forEach((next, index) => code.body.carry(variables[index], next));
  return { parts, update };
}

function laneOf({ after }: VectorCode, vectors: Vectors, lane: number): Expression {
  const { count } = vectors[0].type as VectorType;
  return after.extract(vectors[Math.floor(lane / count)], lane % count);
}

const assignment = ({ builder }: VectorCode, { variable, type }: Result, scalar: Expression): Statement =>
  builder.assign(variable, convert(convert(scalar, type), variable.type));

/** The lane with the greatest stamp has the value. One that was never assigned has the least number for its stamp. */
function openLatest(code: VectorCode, values: Values, result: Result, stamp: Result): () => void {
  const { after, builder } = code;
  const never = builder.constant(rangeOf(stamp.type as IntegerType)[0], stamp.type);
  const candidates = accumulate(code, values, result, builder.constant(0, INT));
  const stamps = accumulate(code, values, stamp, never);
  const latest = after.declare('latest', never);
  for (let lane = 0; lane < code.factor; lane++) {
    const [value, when] = [laneOf(code, candidates.parts, lane), convert(laneOf(code, stamps.parts, lane), stamp.type)];
    const isLater = compare('>', when, builder.read(latest), builder.span);
    after.statements.push(builder.when(isLater, [builder.assign(latest, when), assignment(code, result, value)]));
  }
  return () => [candidates, stamps].forEach(({ update }) => update());
}

function openLast(code: VectorCode, values: Values, result: Result): () => void {
  const { before, body, after, builder } = code;
  const { type, value } = result;
  if (isUniform(value)) {
    after.statements.push(assignment(code, result, before.keep(value.expression)));
    return () => undefined;
  }
  const vector = code.typeOf({ kind: type.kind, size: Math.max(type.size, values.widths.least) });
  const last = before.declare('last', code.splat(builder.constant(0, INT), vector));
  const scalar = after.extract(builder.read(last), vector.count - 1);
  after.statements.push(assignment(code, result, scalar));
  return () => body.carry(last, values.of(value, vector.element.size).at(-1)!);
}

/** Makes what comes before and after the loop. What it gives makes the part at the end of the body. */
export function openResult(code: VectorCode, values: Values, result: Result): () => void {
  const { operator, stamp } = result;
  if (!operator) return stamp ? openLatest(code, values, result, stamp) : openLast(code, values, result);
  const { parts, update } = accumulate(code, values, result, firstValueOf(code, result, operator));
  finishReduction(code, result, operator, parts);
  return update;
}
