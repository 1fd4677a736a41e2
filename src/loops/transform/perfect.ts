// The schedule of a band. Where the nest is not perfect, a statement beside the inner loops is distributed into a copy
// of its own loops, as far in as the rows allow, or else sunk into the inner loops.
import { boundsOf, type Quotient } from '../code/bounds';
import { Affine, Unknown } from '../integer/affine';
import { atLeast, atMost, substituteIn, type Constraint, type Polyhedron } from '../integer/polyhedron';
import type { Nest, NestItem, NestLoop, NestStatement } from '../model/nest';
import { definitionOf, depthOf, tilesIn, type Band, type Floor } from './band';
import { sourceTimes, type Piece, type Schedule } from './schedule';

export type Side = 'before' | 'after';

interface Perfection {
  /** The statements on these sides of the inner loops are sunk. The band must have no members but its chain. */
  readonly sunk?: readonly Side[];
  /** Whether the loops of a distributed statement keep their order, rather than follow the rows that they can. */
  readonly keepsOrder?: boolean;
}

const depthIn = ({ members }: Band, { loops }: NestStatement): number =>
  loops.filter((loop) => members.has(loop)).length;

/** Absent for a statement that is as deep as the band. */
export function sideOf(statement: NestStatement, band: Band): Side | undefined {
  const depth = depthIn(band, statement);
  if (depth === band.loops.length) return undefined;
  return statement.position[depth - 1] < band.loops[depth].position[depth - 1] ? 'before' : 'after';
}

/** Values for the iterators of the chain. */
interface Embedding {
  readonly values: ReadonlyMap<Unknown, Affine>;
  readonly floors: readonly Floor[];
  readonly conditions: Polyhedron;
}

/** Gives a statement an iteration of its own in each of the loops: just before the first, or after the last. */
function sunkInto([loop, ...inner]: readonly NestLoop[], outer: Embedding, side: Side): Embedding[] {
  if (!loop) return [outer];
  const floors = [...outer.floors];
  function floorOf({ affine, divisor }: Quotient): Affine {
    if (divisor === 1n) return affine;
    floors.push({ unknown: new Unknown('end'), affine, divisor });
    return Affine.of(floors.at(-1)!.unknown);
  }
  function at(value: Affine, ...conditions: Constraint[]): Embedding[] {
    const values = new Map([...outer.values, [loop.iterator, value]]);
    return sunkInto(inner, { values, floors, conditions: [...outer.conditions, ...conditions] }, 'before');
  }
  const bounds = substituteIn(loop.bounds, (unknown) => outer.values.get(unknown));
  const { lowers, uppers } = boundsOf(loop.iterator, bounds);
  const start = floorOf(lowers[0]);
  if (side === 'before') return at(start.minus(1n));
  const end = floorOf(uppers[0]).plus(1n);
  // Even where the loop is empty, it must follow a statement that stands before the loop.
  return [...at(end, atLeast(end, start)), ...at(start, atMost(end, start.minus(1n)))];
}

/** The places in the bodies of the members that lead to a statement. Neighbours that are no members share one. */
function pathTo({ loops, position }: NestStatement, depth: number, members: ReadonlySet<NestItem>): number[] {
  const earlier = loops[depth - 1].body.slice(0, position[depth - 1]);
  return [...position.slice(0, depth - 1), earlier.findLastIndex((item) => members.has(item)) + 1];
}

function piecesOf(statement: NestStatement, band: Band, { sunk = [], keepsOrder = false }: Perfection): Piece[] {
  const ownDepth = depthIn(band, statement);
  const side = sideOf(statement, band);
  const isSunk = side !== undefined && sunk.includes(side);
  const depth = isSunk ? band.loops.length : ownDepth;
  const path = isSunk ? band.loops.at(-1)!.position : pathTo(statement, depth, band.members);

  const times: Affine[] = [];
  let [placed, rowCount] = [0, 0];
  for (const { value } of band.rows) {
    const needed = depthOf(band, value);
    while (placed < Math.min(needed - 1, depth)) times.push(Affine.of(BigInt(path[placed++])));
    if (needed > depth || (keepsOrder && placed === depth)) continue;
    times.push(value);
    rowCount++;
  }
  const tiles = tilesIn(band, times);
  const fixesIterators = rowCount === depth + tiles.length;
  const tail = sourceTimes(statement).slice(fixesIterators ? 2 * ownDepth - 1 : 0);

  const own = statement.loops.slice(0, ownDepth);
  const values = new Map(own.map(({ iterator }, at) => [band.loops[at].iterator, Affine.of(iterator)]));
  const missed = band.loops.slice(ownDepth, depth);
  return sunkInto(missed, { values, floors: [], conditions: [] }, side ?? 'before').map((embedding) => {
    const embed = (unknown: Unknown): Affine | undefined => embedding.values.get(unknown);
    const floors = [...embedding.floors, ...tiles.map((tile) => ({ ...tile, affine: tile.affine.substitute(embed) }))];
    return {
      statement,
      times: [...times.map((time) => time.substitute(embed)), ...tail],
      locals: floors.map(({ unknown }) => unknown),
      constraints: [...embedding.conditions, ...floors.flatMap(definitionOf)],
    };
  });
}

export const scheduleOf = ({ statements }: Nest, band: Band, perfection: Perfection = {}): Schedule =>
  statements.flatMap((statement) => piecesOf(statement, band, perfection));
