// Callers in JavaScript have no compiler to check their arguments.

export function checkPaths(paths: readonly string[]): readonly string[] {
  if (Array.isArray(paths) && paths.length > 0) return paths as readonly string[];
  throw new TypeError('expected an array of at least one path');
}

export function wholeNumber(
  option: string,
  value: number | undefined,
  least: number,
  most: number,
): number | undefined {
  if (value === undefined || (Number.isInteger(value) && least <= value && value <= most)) return value;
  throw new TypeError(`expected ${option} to be a whole number from ${least} to ${most}`);
}

export function oneOf<Value>(option: string, valid: readonly Value[], value: Value | undefined): Value | undefined {
  if (value === undefined || valid.includes(value)) return value;
  throw new TypeError(`expected ${option} to be one of ${JSON.stringify(valid)}`);
}
