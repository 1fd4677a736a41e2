// Assignments, in the shortest form of C that works out the place once.
import { commonType, promote } from '../meaning/conversions';
import { isPure } from '../meaning/nodes';
import { innermostElement, isArithmetic } from '../meaning/type-rules';
import type { Expression } from '../tree';
import { partsOf, usesOldValue, type Node } from '../walk';
import type { Context } from './context';
import { integerValue, stepsByElements } from './pointers';
import { LEVEL, atom, cast, prefixed, suffixed, within, type Text } from './text';
import { isFloatToChar, isPlainChar, writable } from './types';

type Assignment = Extract<Expression, { kind: 'assign' }>;

/** For where C converts as by assignment. */
export function assignedValue(context: Context, value: Expression): Text {
  const isImplied = value.kind === 'convert' && isArithmetic(value.type) && isArithmetic(value.operand.type);
  if (isImplied && !isFloatToChar(value.operand.type, value.type)) return context.operand(value.operand);
  return value.type.kind === 'integer' ? integerValue(context, value) : context.expression(value);
}

export const assigned = (place: Text, operator: string, value: Text): Text => ({
  text: `${within(LEVEL.prefix, place)} ${operator} ${within(LEVEL.assignment, value)}`,
  level: LEVEL.assignment,
});

const unconverted = (value: Expression): Expression => (value.kind === 'convert' ? value.operand : value);

/** As `place OPERATOR= operand`. */
function asCompound(
  context: Context,
  { place, value, type }: Assignment,
): { operator: string; operand: Expression } | undefined {
  if (value.kind === 'offset' && value.pointer.kind === 'old value')
    return stepsByElements(context, value) && !usesOldValue(value.index)
      ? { operator: '+', operand: value.index }
      : undefined;
  const operation = unconverted(value);
  if (operation.kind !== 'arithmetic' || !isArithmetic(type) || !isArithmetic(operation.type)) return undefined;
  const { operator, left, right } = operation;
  const old = unconverted(left);
  const isSameVariable =
    old.kind === 'variable' && place.kind === 'variable' && old.variable === place.variable && isPure(value);
  if ((old.kind !== 'old value' && !isSameVariable) || usesOldValue(right)) return undefined;
  if (isPlainChar(type) && (operation.type.kind === 'float' || ['/', '%', '>>'].includes(operator))) return undefined;
  const { basics } = context.unit;
  const isShift = operator === '<<' || operator === '>>';
  const worksIn = isShift ? promote(old, basics).type : commonType(type, operation.type, basics);
  return context.isSame(worksIn, operation.type) ? { operator, operand: right } : undefined;
}

function withOld(context: Context, old: Text, value: Expression): Text {
  const outer = context.old;
  context.old = old;
  const text = assignedValue(context, value);
  context.old = outer;
  return text;
}

/** Whether C may take the place for read-only: casts that only drop `const` are not printed. */
function looksConst(place: Expression): boolean {
  if (innermostElement(place.type).isConst) return true;
  if (place.kind === 'member') return looksConst(place.object);
  return place.kind === 'dereference' && pointsToConst(place.pointer);
}

function pointsToConst(node: Node): boolean {
  if (!('type' in node) || node.type.kind !== 'pointer') return false;
  if (innermostElement(node.type.target).isConst) return true;
  if (node.kind === 'address') return looksConst(node.place);
  return node.kind !== 'call' && node.kind !== 'dereference' && partsOf(node).some(pointsToConst);
}

function writablePlace(context: Context, place: Expression): Text {
  const text = context.expression(place);
  if (!looksConst(place)) return text;
  return prefixed('*', cast(context.spell(context.unit.basics.pointerTo(writable(place.type))), prefixed('&', text)));
}

export function printAssignment(context: Context, assignment: Assignment, isWanted: boolean): Text {
  const { place, value, type } = assignment;
  const yieldsOld = assignment.yieldsOld && isWanted;
  const target = place.kind === 'variable' ? context.expression(place) : writablePlace(context, place);
  const compound = asCompound(context, assignment);
  if (compound) {
    const { operator, operand } = compound;
    const amount = operand.kind === 'integer' && '+-'.includes(operator) ? operand.value : 0n;
    const step = (amount === 1n) === (operator === '+') ? '++' : '--';
    if (amount === 1n || amount === -1n)
      return yieldsOld || !isWanted ? suffixed(target, step) : prefixed(step, target);
    if (!yieldsOld) return assigned(target, `${operator}=`, context.expression(operand));
  }
  if (!yieldsOld && (!usesOldValue(value) || (isPure(place) && isPure(value))))
    return assigned(target, '=', withOld(context, target, value));

  return context.inScope(() => {
    const lines: string[] = [];
    let object = target;
    if (place.kind !== 'variable') {
      const pointer = context.names.fresh('place');
      lines.push(
        `${context.spell(context.unit.basics.pointerTo(place.type), pointer)} = ${prefixed('&', target).text}`,
      );
      object = prefixed('*', atom(pointer));
    }
    const old = context.names.fresh('old');
    lines.push(
      `${context.spell(type, old)} = ${object.text}`,
      assigned(object, '=', withOld(context, atom(old), value)).text,
    );
    return atom(`({ ${[...lines, ...(yieldsOld ? [old] : [])].join('; ')}; })`);
  });
}
