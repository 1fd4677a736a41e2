// The names of a nest's unknowns in OpenScop, which export and import must agree on.
import type { Unknown } from '../integer/affine';
import { unknownsOf } from '../integer/polyhedron';
import type { Nest } from '../model/nest';
import { isInvariant } from '../model/quantity';

const identifierOf = (name: string): string => name.replace(/\W+/g, '_').replace(/^(?=\d|$)/, '_');

export function distinctNames(names: readonly string[], taken: Iterable<string> = []): string[] {
  const used = new Set(taken);
  return names.map(identifierOf).map((name) => {
    let free = name;
    for (let suffix = 2; used.has(free); suffix++) free = `${name}_${suffix}`;
    used.add(free);
    return free;
  });
}

/** The nest's own, and then the products of them that its domains have. */
export function parametersOf({ parameters, statements }: Nest): Map<string, Unknown> {
  const inDomains = unknownsOf(statements.flatMap(({ domain }) => domain)).filter(isInvariant);
  const all = [...new Set([...parameters, ...inDomains])];
  return new Map(distinctNames(all.map(({ name }) => name)).map((name, at) => [name, all[at]]));
}

export const iteratorNames = (nest: Nest, iterators: readonly Unknown[]): string[] =>
  distinctNames(
    iterators.map(({ name }) => name),
    parametersOf(nest).keys(),
  );
