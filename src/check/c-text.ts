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
