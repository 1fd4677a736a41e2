// Matches RTL against a pattern by shape and modes. Predicates, constraints and conditions are left to the caller.
import type { Rtl, RtlField } from './rtl';

export const isRtlVector = (field: RtlField | undefined): field is readonly Rtl[] => Array.isArray(field);

/** Flags and remarks do not count, but for the text that is all a `const_double` has. */
export function rtlEqual(a: Rtl, b: Rtl): boolean {
  if (a.code !== b.code || a.mode !== b.mode || a.fields.length !== b.fields.length) return false;
  return (a.code !== 'const_double' || a.remark === b.remark) && fieldsAgree(a, b, rtlEqual);
}

function fieldsAgree(pattern: Rtl, rtl: Rtl, agree: (pattern: Rtl, rtl: Rtl) => boolean): boolean {
  return pattern.fields.every((field, index) => {
    const other = rtl.fields[index];
    if (typeof field !== 'object' || typeof other !== 'object') return field === other;
    if (!isRtlVector(field)) return !isRtlVector(other) && agree(field, other);
    return isRtlVector(other) && field.length === other.length && field.every((one, at) => agree(one, other[at]!));
  });
}

/** The mode that an operand must have, or `VOID` for any. A special predicate, or none, says nothing of modes. */
export function requiredMode({ code, mode, fields }: Rtl, specialPredicates: ReadonlySet<string>): string {
  if (code === 'match_scratch') return mode;
  if (code !== 'match_operand' && code !== 'match_operator') return 'VOID';
  const predicate = (fields[1] as string).trim();
  return predicate === '' || specialPredicates.has(predicate) ? 'VOID' : mode;
}

/** Puts the operands in `operands`. After a failure it holds those found so far. */
export function matchPattern(whole: Rtl, subject: Rtl, special: ReadonlySet<string>, operands: Rtl[]): boolean {
  // An operand may be repeated before it is introduced.
  const repeats: [pattern: Rtl, rtl: Rtl][] = [];

  function matchesParts({ code, fields }: Rtl, rtl: Rtl): boolean {
    const parts = fields[fields.length - 1] as readonly Rtl[];
    const isParallel = code === 'match_parallel' || code === 'match_par_dup';
    if (isParallel ? rtl.code !== 'parallel' : rtl.fields.length !== parts.length) return false;
    const actual = isParallel ? (rtl.fields[0] as readonly Rtl[]) : rtl.fields;
    return parts.every((part, at) => {
      const one = actual[at];
      return typeof one === 'object' && !isRtlVector(one) && matches(part, one);
    });
  }

  function matches(pattern: Rtl, rtl: Rtl): boolean {
    const { code, mode } = pattern;
    if (!code.startsWith('match_'))
      return code === rtl.code && (mode === 'VOID' || mode === rtl.mode) && fieldsAgree(pattern, rtl, matches);
    if (code.endsWith('_dup')) {
      repeats.push([pattern, rtl]);
      return code === 'match_dup' || matchesParts(pattern, rtl);
    }
    operands[pattern.fields[0] as number] = rtl;
    const required = requiredMode(pattern, special);
    if (required !== 'VOID' && rtl.mode !== 'VOID' && rtl.mode !== required) return false;
    if (code === 'match_scratch') return rtl.code === 'scratch' || rtl.code === 'reg';
    return code === 'match_operand' || matchesParts(pattern, rtl);
  }

  const isRepeat = ([{ code, fields }, rtl]: [Rtl, Rtl]): boolean => {
    const original = operands[fields[0] as number];
    return original !== undefined && (code === 'match_dup' ? rtlEqual(original, rtl) : original.code === rtl.code);
  };
  return matches(whole, subject) && repeats.every(isRepeat);
}
