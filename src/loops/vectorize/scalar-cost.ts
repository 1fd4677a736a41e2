// The operations of one iteration as scalar code would do them, for the cost model.
import { INT } from '../../c/meaning/basic-types';
import { isSigned } from '../../c/types';
import { stemOf } from './emit/operations';
import { withStamps, type Iteration } from './lanes/iteration';
import { isComparison, isUniform, type Lane, type LaneOperation, type LaneType } from './lanes/lane';
import type { Operation, VectorUnit } from './vector-unit';

function patternsOf({ operator, operands, type }: LaneOperation, unit: VectorUnit): Operation[] {
  const modeOf = (of: LaneType): string => unit.modeOf(of.size < INT.size ? INT : of);
  const [mode, from] = [modeOf(type), operands[0].type];
  if (isComparison(operator)) return [{ pattern: `cbranch${modeOf(from)}4`, comparison: operator }];
  if (operator === 'select') return [{ pattern: `mov${mode}` }];
  if (operator === 'min' || operator === 'max' || (operator === 'abs' && type.kind === 'integer'))
    return [{ pattern: `cbranch${mode}4`, comparison: '<' }, { pattern: `mov${mode}` }];
  if (operator !== 'convert') return [{ pattern: `${stemOf(operator, isSigned(type))}${mode}${operands.length + 1}` }];
  if (from.kind === 'integer') return type.kind === 'integer' ? [] : [{ pattern: `float${modeOf(from)}${mode}2` }];
  const stem = type.kind === 'integer' ? 'fix_trunc' : type.size > from.size ? 'extend' : 'trunc';
  return [{ pattern: `${stem}${modeOf(from)}${mode}2` }];
}

export function scalarOperations({ nest, lanes, stores, results }: Iteration, unit: VectorUnit): Operation[] {
  const index = unit.modeOf(nest.root.iterator.variable.type as LaneType);
  const steps: { operation: Operation; operands: readonly Lane[] }[] = [];
  const positions = new Map<Lane, number>();
  for (const lane of lanes) {
    const count = steps.length;
    if (lane.kind === 'load')
      steps.push({ operation: { pattern: `mov${unit.modeOf(lane.type)}`, access: 'load' }, operands: [] });
    if (lane.kind === 'linear' && !isUniform(lane))
      steps.push({ operation: { pattern: `add${index}3` }, operands: [lane] });
    if (lane.kind === 'operation')
      for (const operation of patternsOf(lane, unit)) steps.push({ operation, operands: lane.operands });
    const position =
      steps.length > count ? steps.length - 1 : lane.kind === 'operation' ? positions.get(lane.operands[0]) : undefined;
    if (position !== undefined) positions.set(lane, position);
  }
  for (const [{ type }, value] of stores)
    steps.push({ operation: { pattern: `mov${unit.modeOf(type)}`, access: 'store' }, operands: [value] });

  const sourceOf = (lane: Lane): Lane =>
    lane.kind === 'accumulator' ? withStamps(results).find(({ variable }) => variable === lane.variable)!.value : lane;
  return [
    ...steps.map(({ operation, operands }) => ({
      ...operation,
      inputs: operands.flatMap((operand) => positions.get(sourceOf(operand)) ?? []),
    })),
    { pattern: `add${index}3`, inputs: [steps.length] },
    { pattern: `cbranch${index}4`, comparison: '!=', inputs: [steps.length] },
  ];
}

export const describeCycles = (vector: number, scalar: number): string =>
  `${vector.toFixed(2)} cycles an iteration against ${scalar.toFixed(2)}`;
