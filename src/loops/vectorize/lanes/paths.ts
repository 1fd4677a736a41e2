// The conditions under which something happens in an iteration.

/** The masks that lead to a place in the body, each with whether it is set there. */
export type Path = ReadonlyMap<object, boolean>;

const MAX_EXPANSIONS = 1000;

const given = (paths: readonly Path[], mask: object, isSet: boolean): Path[] =>
  paths.filter((path) => path.get(mask) !== !isSet).map((path) => new Map([...path].filter(([one]) => one !== mask)));

/** True only if every iteration takes one of the paths, whatever the masks are: Shannon's expansion. */
export function coverAll(paths: readonly Path[]): boolean {
  const cases = [paths];
  for (const left of cases) {
    if (left.length === 0 || cases.length > MAX_EXPANSIONS) return false;
    const [mask] = left.reduce((a, b) => (b.size < a.size ? b : a)).keys();
    if (mask) cases.push(given(left, mask, true), given(left, mask, false));
  }
  return true;
}
