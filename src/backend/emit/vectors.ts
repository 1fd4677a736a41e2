// Vectors: their named patterns, loads and stores.
import { rtl } from '../../rtl/make';
import { isFloatMode } from '../../rtl/modes';
import type { Rtl } from '../../runtime/rtl';
import { opposite, swapped } from '../ir/comparisons';
import { INTEGER_MODES, isAligned, lowPart } from '../ir/values';
import type { Emitter } from './emitter';
import { extend, nameOf, tryComputing } from './operations';

interface Input {
  readonly value: Rtl;
  readonly mode: string;
}

/** Emits a named pattern that has a result, or nothing. `comparison` is the code of its operator, if it has one. */
export function tryApplying(
  emitter: Emitter,
  name: string,
  mode: string,
  inputs: readonly Input[],
  comparison?: string,
): Rtl | undefined {
  return emitter.attempt(() => {
    if (comparison !== undefined) return tryComparing(emitter, name, mode, comparison, inputs);
    const isInPlace = name.startsWith('vec_set');
    const values = inputs.map((input, index) => fitted(emitter, input, name, isInPlace ? index : index + 1));
    if (isInPlace) {
      const result = emitter.copy(values[0], mode);
      return emitter.tryNamed(name, [result, ...values.slice(1)]) && result;
    }
    const own = emitter.operandMode(name, 0);
    const result = tryComputing(emitter, name, own === undefined || own === 'VOID' ? mode : own, values);
    return result && lowPart(result, mode);
  });
}

/** A count or an element may be wanted in an integer mode other than its own. */
function fitted(emitter: Emitter, { value, mode }: Input, name: string, operand: number): Rtl {
  const wanted = emitter.operandMode(name, operand) ?? mode;
  const areIntegers = INTEGER_MODES.includes(mode) && INTEGER_MODES.includes(wanted);
  return areIntegers ? extend(emitter, 'zero_extend', value, mode, wanted) : value;
}

/** A target need only have one of a comparison, its mirror image and their opposites. */
function tryComparing(
  emitter: Emitter,
  name: string,
  mode: string,
  code: string,
  [left, right]: readonly Input[],
): Rtl | undefined {
  const inEitherOrder = (wanted: string): Rtl | undefined =>
    tryComputing(emitter, name, mode, [rtl(wanted, 'VOID'), left.value, right.value]) ??
    tryComputing(emitter, name, mode, [rtl(swapped(wanted), 'VOID'), right.value, left.value]);
  const direct = inEitherOrder(code);
  if (direct) return direct;
  const inverted = inEitherOrder(opposite(code, isFloatMode(left.mode)));
  return inverted && tryComputing(emitter, `${nameOf('one_cmpl', mode)}2`, mode, [inverted]);
}

/** Between a register and memory with a valid address. */
export function moveVector(emitter: Emitter, to: Rtl, from: Rtl): void {
  const mem = to.code === 'mem' ? to : from;
  if (isAligned(mem)) emitter.move(to, from);
  else emitter.named(nameOf('movmisalign', mem.mode), [to, from]);
}
