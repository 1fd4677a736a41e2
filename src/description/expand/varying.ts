// Puts together parts that may vary with the iterators. What holds no such part is built at once.
import { makeRtx, type Field, type Rtx } from '../../rtl/rtx';
import type { Span } from '../../source/file';
import { reused, valueIn, type Bindings, type Varying } from './bindings';

const varies = (part: unknown): boolean => typeof part === 'function';

/** A copy of exactly the right length, since it is kept. */
function valuesIn<T>(parts: readonly Varying<T>[], bindings: Bindings): T[] {
  const values = parts.slice();
  for (let index = 0; index < values.length; index++) {
    const part = values[index];
    if (typeof part === 'function') values[index] = (part as (bindings: Bindings) => T)(bindings);
  }
  return values as T[];
}

export function combine(
  code: Varying<string>,
  mode: Varying<string>,
  fields: Varying<Field>[],
  place: Span,
): Varying<Rtx> {
  const doFieldsVary = fields.some(varies);
  if (typeof code === 'string' && typeof mode === 'string' && !doFieldsVary)
    return makeRtx(code, fields as Field[], place, mode);
  return reused((bindings) =>
    makeRtx(
      valueIn(code, bindings),
      doFieldsVary ? valuesIn(fields, bindings) : (fields as Field[]),
      place,
      valueIn(mode, bindings),
    ),
  );
}

export const allOf = <T>(parts: Varying<T>[]): Varying<T[]> =>
  parts.some(varies) ? reused((bindings) => valuesIn(parts, bindings)) : (parts as T[]);
