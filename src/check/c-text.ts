// What can be told of a description's C without parsing it.

const STRING_OR_COMMENT = /"(?:[^"\\\n]|\\[^])*"?|\/\*[^]*?(?:\*\/|$)|\/\/.*/g;

export const withoutComments = (code: string): string =>
  code.replace(STRING_OR_COMMENT, (found) => (found.startsWith('"') ? found : ' '));

/** The operands that some C may give a value. */
export function operandsTouchedBy(code: string): (operand: number) => boolean {
  // C that hands on the array, or indexes it by a variable, may set any of it.
  if (/\boperands\b(?!\s*\[\s*\d+\s*\])|(?<!&)&\s*operands\b/.test(code)) return () => true;
  const named = new Set(Array.from(code.matchAll(/\boperand(?:s\s*\[\s*)?(\d+)/g), ([, digits]) => Number(digits)));
  return (operand) => named.has(operand);
}

/**
 * Of one of `conjunctsOf`, as iterators make them, to drop some of a form's copies:
 * `0`, `DImode != DImode`, `SImode == DImode`, `32 > 64`.
 */
export function isPlainlyFalse(conjunct: string): boolean {
  const [, left, sign, right] = /^(\w+) ([!=]=|[<>]=?) (\w+)$/.exec(conjunct) ?? [];
  if (sign === undefined) return conjunct === '0' || conjunct === 'false';
  if (left === right) return ['!=', '<', '>'].includes(sign);
  if ([left, right].every((side) => /^[A-Z]\w*mode$/.test(side) && side !== 'Pmode')) return sign === '==';
  if (![left, right].every((side) => /^\d+$/.test(side))) return false;
  return sign !== '!=' && sign[0] !== (Number(left) < Number(right) ? '<' : '>');
}
