// The conditions under which something happens in an iteration.
import type { Lane } from './lane';

/** The masks that lead to a place in the body, each with whether it is set there. */
export type Path = ReadonlyMap<Lane, boolean>;

/** Whether every iteration takes one of the paths, whatever the masks are: Shannon's expansion. */
export function coverAll(paths: readonly Path[]): boolean {
  if (paths.length === 0 || paths.some(({ size }) => size === 0)) return paths.length > 0;
  const [mask] = paths[0].keys();
  const given = (isSet: boolean): Path[] =>
    paths.filter((path) => path.get(mask) !== !isSet).map((path) => new Map([...path].filter(([one]) => one !== mask)));
  const first = !paths[0].get(mask);
  return coverAll(given(first)) && coverAll(given(!first));
}
