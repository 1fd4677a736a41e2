/** Both C conditions. The exact spelling matters, because `define_conditions` knows conditions by their text. */
export function bothConditions(first: string, second: string): string {
  if (first === '' || first === second) return second;
  return second === '' ? first : `(${first}) && (${second})`;
}
