// Matches an insn's pattern against the input of a define_subst.
import { isRtx, isVector, numberAt, textAt, vectorAt, type Field, type Rtx } from '../../rtl/rtx';
import type { Predicates } from '../predicates';
import { isOperand } from './model';

/** The parts of an insn's pattern that the operands of a subst's input have matched. */
export type Captures = Map<number, Rtx>;

export function matchFields(
  actual: readonly Field[],
  wanted: readonly Field[],
  captures: Captures,
  predicates: Predicates,
): boolean {
  return (
    actual.length === wanted.length &&
    wanted.every((part, index) => {
      const field = actual[index];
      if (isVector(part)) return isVector(field) && matchFields(field, part, captures, predicates);
      // Numbers and strings are not compared, nor are the modes of anything but operands.
      return !isRtx(part) || (isRtx(field) && match(field, part, captures, predicates));
    })
  );
}

function match(actual: Rtx, wanted: Rtx, captures: Captures, predicates: Predicates): boolean {
  if (!isOperand(wanted))
    return actual.code === wanted.code && matchFields(actual.fields, wanted.fields, captures, predicates);

  const isModeless = wanted.code === 'match_operand' && (actual.code === 'match_dup' || actual.code === 'match_op_dup');
  if (wanted.mode !== 'VOID' && wanted.mode !== actual.mode && !isModeless) return false;
  const predicate = textAt(wanted, 1);
  if (actual.code === wanted.code && predicate && (predicate !== textAt(actual, 1) || !predicates.has(predicate)))
    return false;
  if (wanted.code === 'match_operator') {
    const operands =
      actual.code === 'match_operator'
        ? vectorAt(actual, 2)
        : actual.code.startsWith('unspec')
          ? vectorAt(actual, 0)
          : actual.fields;
    if (actual.code === 'mem' || !matchFields(operands, vectorAt(wanted, 2), captures, predicates)) return false;
  }
  captures.set(numberAt(wanted, 0), actual);
  return true;
}
