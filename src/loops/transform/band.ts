// A chain of loops, one in the other, and the new loops that take their place.
import type { Quotient } from '../code/bounds';
import { Affine, Unknown } from '../integer/affine';
import { atLeast, atMost, type Polyhedron } from '../integer/polyhedron';
import type { NestLoop } from '../model/nest';

/** A new loop. Its value is over the iterators of the chain and the band's tiles. */
export interface Row {
  readonly name: string;
  readonly value: Affine;
}

/** The unknown is the floor of the quotient. */
export interface Floor extends Quotient {
  readonly unknown: Unknown;
}

export interface Band {
  /** From the root of the nest inwards. */
  readonly loops: readonly NestLoop[];
  /** Those, and the loops beside them that are treated like the one at their depth. */
  readonly members: ReadonlySet<NestLoop>;
  /** Outermost first. Their matrix over the iterators and tiles is square and not singular. */
  readonly rows: readonly Row[];
  /** Each is defined by the iterators and the tiles before it. */
  readonly tiles: readonly Floor[];
}

export const chainTo = (loop: NestLoop): NestLoop[] => [...loop.loops, loop];

export const rowOf = ({ counter, iterator }: NestLoop): Row => ({ name: counter, value: Affine.of(iterator) });

export const bandOf = (loops: readonly NestLoop[]): Band => ({
  loops,
  members: new Set(loops),
  rows: loops.map(rowOf),
  tiles: [],
});

export function definitionOf({ unknown, affine, divisor }: Floor): Polyhedron {
  const start = Affine.of(unknown).times(divisor);
  return [atLeast(affine, start), atMost(affine, start.plus(divisor - 1n))];
}

/** Puts a loop over the strips of a row at this place among the rows. */
export function withStrips(band: Band, { name, value }: Row, size: bigint, place: number): Band {
  const unknown = new Unknown(`${name}_tile`);
  return {
    ...band,
    rows: band.rows.toSpliced(place, 0, { name: unknown.name, value: Affine.of(unknown) }),
    tiles: [...band.tiles, { unknown, affine: value, divisor: size }],
  };
}

/** The tiles that the sums depend on. */
export function tilesIn({ tiles }: Band, sums: readonly Affine[]): Floor[] {
  const used = new Set(sums.flatMap(({ unknowns }) => unknowns));
  for (const { unknown, affine } of tiles.toReversed())
    if (used.has(unknown)) for (const other of affine.unknowns) used.add(other);
  return tiles.filter(({ unknown }) => used.has(unknown));
}

/** How many loops of the chain a statement must be in for the sum to have a value there. */
export function depthOf(band: Band, sum: Affine): number {
  const sums = [sum, ...tilesIn(band, [sum]).map(({ affine }) => affine)];
  return band.loops.findLastIndex(({ iterator }) => sums.some(({ terms }) => terms.has(iterator))) + 1;
}

/** Without the inner loops that stay as they are, so that no statement beside them has to move. */
export function trimmed(band: Band): Band {
  const { loops, rows } = band;
  const outer = rows.slice(0, -1);
  const stays =
    loops.length > 1 &&
    rows.at(-1)!.value.equals(rowOf(loops.at(-1)!).value) &&
    outer.every(({ value }) => depthOf(band, value) < loops.length);
  return stays ? trimmed({ ...bandOf(loops.slice(0, -1)), rows: outer, tiles: band.tiles }) : band;
}
