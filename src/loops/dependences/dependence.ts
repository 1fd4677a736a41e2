import { Unknown } from '../integer/affine';
import type { Polyhedron } from '../integer/polyhedron';
import type { Interval } from '../integer/project';
import type { Access, NestLoop } from '../model/nest';

/** Executions of `source` that touch a byte which later executions of `sink` touch, one of them writing. */
export interface Dependence {
  readonly kind: 'flow' | 'anti' | 'output';
  readonly source: Access;
  readonly sink: Access;
  /** The loops around both, outermost first. */
  readonly loops: readonly NestLoop[];
  /** The first of them whose iteration differs. Absent if the two are in one iteration of all. */
  readonly carrier: NestLoop | undefined;
  /** For each of `loops`, the range of the sink's iterator less the source's. */
  readonly distances: readonly Interval[];
  /** Their union holds all its pairs, over the source's iterators, the sink's `primed`, parameters and other unknowns. */
  readonly polyhedra: readonly Polyhedron[];
  /** What showed it. One that is `assumed` could not be decided: it has a subscript that is not affine, or ran out of budget. */
  readonly test: 'ZIV' | 'SIV' | 'exact' | 'assumed';
  /** The role of a scalar in the carrier, if that lets an optimizer give each iteration its own copy. */
  readonly excuse?: 'private' | 'reduction';
}

/** Accesses through two bases that may be one object. At least one writes, and `first` comes first in the text. */
export interface Overlap {
  readonly first: Access;
  readonly second: Access;
}

/** The dependences are all there are only if none of the overlaps happens. */
export interface Dependences {
  readonly dependences: readonly Dependence[];
  readonly overlaps: readonly Overlap[];
}

const primes = new WeakMap<Unknown, Unknown>();

/** Stands for the sink's value of an iterator. */
export function primed(unknown: Unknown): Unknown {
  if (!primes.has(unknown)) primes.set(unknown, new Unknown(`${unknown.name}'`));
  return primes.get(unknown)!;
}

export type Direction = '<' | '<=' | '=' | '>=' | '>' | '*';

/** `<` means that the sink is in a later iteration. */
export function directionOf({ low = -1n, high = 1n }: Interval): Direction {
  if (low > 0n || high < 0n) return low > 0n ? '<' : '>';
  if (low === 0n) return high === 0n ? '=' : '<=';
  return high === 0n ? '>=' : '*';
}

/** The access as the source spells it. */
export const describeAccess = ({ text }: Access): string => `'${text}'`;

/** Such as "flow dependence from 'a[i]' to 'a[i - 1]', distance (1, <)". */
export function describeDependence({ kind, source, sink, distances, test }: Dependence): string {
  const entries = distances.map((range) =>
    range.low !== undefined && range.low === range.high ? String(range.low) : directionOf(range),
  );
  const pair = `from ${describeAccess(source)} to ${describeAccess(sink)}`;
  return `${test === 'assumed' ? 'possible ' : ''}${kind} dependence ${pair}, distance (${entries.join(', ')})`;
}
