// The integer points of a piece, in coordinates that follow its times. Unimodular changes of the unknowns bring the
// matrix of the times to Hermite normal form a row at a time, as in the lambda framework of Li and Pingali: each time
// becomes its step times one new unknown, plus what the outer loops fix.
import { abs } from '../../common/integers';
import { Affine, Unknown } from '../integer/affine';
import { substituteIn, unknownsOf, type Polyhedron } from '../integer/polyhedron';
import type { NestStatement } from '../model/nest';
import { iteratorsOf, pointsOf, type Piece } from './schedule';

/** An unknown that no loop counts yet. */
class Free extends Unknown {}

export const isFree = (unknown: Unknown): boolean => unknown instanceof Free;

/** What is left to scan of a run of pieces. */
export interface Part {
  readonly statements: readonly NestStatement[];
  readonly times: readonly Affine[];
  readonly points: Polyhedron;
  /** Those of the statement's iterators and then of the piece's locals. */
  readonly values: ReadonlyMap<Unknown, Affine>;
}

function substituted(part: Part, replacementOf: (unknown: Unknown) => Affine | undefined): Part {
  return {
    statements: part.statements,
    times: part.times.map((time) => time.substitute(replacementOf)),
    points: substituteIn(part.points, replacementOf),
    values: new Map([...part.values].map(([unknown, value]) => [unknown, value.substitute(replacementOf)])),
  };
}

export const withValue = (part: Part, unknown: Unknown, value: Affine): Part =>
  substituted(part, (other) => (other === unknown ? value : undefined));

export function partOf(run: readonly Piece[]): Part {
  const [piece] = run;
  const statements = run.map(({ statement }) => statement);
  const own = [...iteratorsOf(piece.statement), ...piece.locals];
  const free = new Map(own.map((unknown) => [unknown, Affine.of(new Free(unknown.name))]));
  const values = new Map(own.map((unknown) => [unknown, Affine.of(unknown)]));
  return substituted({ statements, times: piece.times, points: pointsOf(piece), values }, (unknown) =>
    free.get(unknown),
  );
}

export const freeIn = ({ points }: Part): Unknown[] => unknownsOf(points).filter(isFree);

/** A sum that is `step * unknown + offset`, with no other free unknown. The step is positive, or 0 without one. */
export interface Isolated {
  readonly part: Part;
  readonly unknown: Unknown | undefined;
  readonly step: bigint;
  readonly offset: Affine;
}

/** Euclid's algorithm on the coefficients of the free unknowns in a sum. */
export function isolate(part: Part, sum: Affine): Isolated {
  const terms = [...sum.terms].filter(([unknown]) => isFree(unknown));
  if (terms.length === 0) return { part, unknown: undefined, step: 0n, offset: sum };
  const [pivot, step] = terms.reduce((best, term) => (abs(term[1]) <= abs(best[1]) ? term : best));
  if (terms.length === 1 && step > 0n) return { part, unknown: pivot, step, offset: sum.without(pivot) };
  const value = Affine.sum(
    terms.map(([unknown, factor]) => [unknown, unknown === pivot ? step / abs(step) : -factor / step] as const),
  );
  return isolate(
    withValue(part, pivot, value),
    sum.substitute((unknown) => (unknown === pivot ? value : undefined)),
  );
}
