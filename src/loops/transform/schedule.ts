// When each execution of each statement happens. Every transform, and every imported scattering, is one of these.
import { primed } from '../dependences/dependence';
import { Affine, type Unknown } from '../integer/affine';
import { substituteIn, type Polyhedron } from '../integer/polyhedron';
import type { NestItem, NestLoop, NestStatement } from '../model/nest';

/** The executions of a statement for which some values of `locals` meet `constraints`. At most one set of values does. */
export interface Piece {
  readonly statement: NestStatement;
  /** Over its iterators, `locals` and parameters. They are compared from the first on, a missing one as 0. */
  readonly times: readonly Affine[];
  readonly locals: readonly Unknown[];
  readonly constraints: Polyhedron;
}

/** Each execution is in one piece, and no two have the same times. */
export type Schedule = readonly Piece[];

export const iteratorsOf = ({ loops }: NestItem): Unknown[] => loops.map(({ iterator }) => iterator);

/** The order of the source: each iterator, and then the place in its body. */
export const sourceTimes = ({ loops, position }: NestItem): Affine[] =>
  loops.flatMap(({ iterator }, index) => [Affine.of(iterator), Affine.of(BigInt(position[index]))]);

export const isInside = ({ loops }: NestItem, loop: NestLoop): boolean => loops[loop.loops.length] === loop;

export const timeAt = ({ times }: Pick<Piece, 'times'>, level: number): Affine => times[level] ?? Affine.ZERO;

export const pointsOf = ({ statement, constraints }: Piece): Polyhedron => [...statement.domain, ...constraints];

/** For a second execution beside the first: the times and points with the iterators and locals primed. */
export function secondOf(piece: Piece): { times: Affine[]; points: Polyhedron } {
  const own = new Set([...iteratorsOf(piece.statement), ...piece.locals]);
  const prime = (unknown: Unknown): Affine | undefined => (own.has(unknown) ? Affine.of(primed(unknown)) : undefined);
  return { times: piece.times.map((time) => time.substitute(prime)), points: substituteIn(pointsOf(piece), prime) };
}

/** Equal for equal lists of constraints. */
export const keyOf = (points: Polyhedron): string =>
  points.map(({ affine, isEquality }) => (isEquality ? '=' : '') + affine.key).join();

/** Runs of pieces that have the same loops and follow one another in them, so that they can be scanned as one. */
export function runsIn(schedule: Schedule): Piece[][] {
  const shapeOf = (piece: Piece, later: bigint): string =>
    [keyOf(pointsOf(piece)), ...piece.times.with(-1, piece.times.at(-1)!.plus(later)).map(({ key }) => key)].join(' ');
  const runs: Piece[][] = [];
  for (const piece of schedule) {
    const last = runs.at(-1)?.at(-1);
    const follows =
      last?.statement.loops.at(-1) === piece.statement.loops.at(-1) && shapeOf(last!, 1n) === shapeOf(piece, 0n);
    if (follows) runs.at(-1)!.push(piece);
    else runs.push([piece]);
  }
  return runs;
}
