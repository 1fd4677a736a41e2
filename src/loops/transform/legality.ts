// Whether a schedule keeps the source of every dependence before its sink, decided on their polyhedra.
import type { Variable } from '../../c/tree';
import type { Span } from '../../source/file';
import { Fault, note } from '../../source/reporter';
import type { LoopSettings } from '../context';
import { describeDependence, primed, type Dependence, type Overlap } from '../dependences/dependence';
import { findDependences } from '../dependences/find';
import { Affine } from '../integer/affine';
import { isEmpty } from '../integer/omega';
import { atMost, equal, type Polyhedron } from '../integer/polyhedron';
import type { Nest, NestStatement } from '../model/nest';
import { isBetweenUpdates, isFloating } from './commuting';
import type { Expansions } from './expansion';
import { ownerOf, staysApart, usersOf } from './private-scalars';
import { keyOf, pointsOf, secondOf, sourceTimes, timeAt, type Piece, type Schedule } from './schedule';

/** Whether, in some of the pairs, the first gap that is not 0 is negative. Absent if that is not decided. */
function hasNegativeGap(pairs: Polyhedron, gaps: readonly Affine[]): boolean | undefined {
  const tied = [...pairs];
  for (const gap of gaps) {
    if (gap.isConstant && gap.constant > 0n) return false;
    const isKept = isEmpty([...tied, atMost(gap, -1n)]);
    if (isKept !== true) return isKept === false ? true : undefined;
    tied.push(equal(gap, 0n));
    if (isEmpty(tied)) return false;
  }
  return false;
}

/** The second's times less the first's, as far as they can matter. Of a constant, only the sign does. */
function gapsBetween(first: Pick<Piece, 'times'>, second: Pick<Piece, 'times'>): Affine[] {
  const gaps: Affine[] = [];
  for (let level = 0; level < Math.max(first.times.length, second.times.length); level++) {
    const gap = timeAt(second, level).minus(timeAt(first, level));
    if (!gap.isConstant) gaps.push(gap);
    else if (gap.constant !== 0n) return [...gaps, Affine.of(gap.constant < 0n ? -1n : 1n)];
  }
  return gaps;
}

const piecesOf = (schedule: Schedule, statement: NestStatement): Schedule =>
  schedule.filter((piece) => piece.statement === statement);

/** Whether `to` runs before `from` in some pair of the union. Absent if that is not decided. */
type Reverses = (from: NestStatement, to: NestStatement, union: readonly Polyhedron[]) => boolean | undefined;

/** The statements of one loop pose the same few questions. */
function reversalsIn(schedule: Schedule): Reverses {
  const known = new Map<string, boolean | undefined>();
  return (from, to, union) => {
    for (const first of piecesOf(schedule, from)) {
      for (const second of piecesOf(schedule, to).map(secondOf)) {
        const gaps = gapsBetween(first, second);
        for (const pairs of union) {
          const points = [...pairs, ...pointsOf(first), ...second.points];
          const key = `${keyOf(points)} ${gaps.map((gap) => gap.key).join()}`;
          if (!known.has(key)) known.set(key, hasNegativeGap(points, gaps));
          if (known.get(key) !== false) return known.get(key);
        }
      }
    }
    return false;
  };
}

/** A dependence that the schedule breaks, if there is one. It is `assumed` if the breach is not proved. */
export function forbidding(
  nest: Nest,
  schedule: Schedule,
  { reordersFloats }: LoopSettings,
  expansions?: Expansions,
): Dependence | undefined {
  const apart = new Map<Variable, boolean>();
  function isPrivate({ source: { base }, carrier }: Dependence): boolean {
    if (base.kind !== 'scalar' || !carrier) return false;
    const { variable } = base;
    const owner = ownerOf(nest, variable);
    if (!owner || carrier.loops.length > owner.loops.length) return false;
    const users = usersOf(nest, variable).flatMap((statement) => piecesOf(schedule, statement));
    if (!apart.has(variable)) apart.set(variable, staysApart(users, owner, expansions?.get(variable)?.index));
    return apart.get(variable)!;
  }
  const reverses = reversalsIn(schedule);
  // A flow of values is the easiest to see in the source.
  const { dependences } = findDependences(nest);
  for (const dependence of dependences.toSorted((a, b) => Number(b.kind === 'flow') - Number(a.kind === 'flow'))) {
    const commutes = isBetweenUpdates(dependence) && (reordersFloats || !isFloating(dependence));
    if (commutes || isPrivate(dependence)) continue;
    const isBroken = reverses(dependence.source.statement, dependence.sink.statement, dependence.polyhedra);
    if (isBroken !== false)
      return isBroken ? dependence : { ...dependence, distances: dependence.distances, test: 'assumed' };
  }
  return undefined;
}

/** Such as "would reverse the flow dependence from 'a[i]' to 'a[i - 1]', distance (1)". */
export function describeBreach(dependence: Dependence): string {
  const hint = isBetweenUpdates(dependence) ? '; -ffast-math would let this floating-point reduction be reordered' : '';
  return `${dependence.test === 'assumed' ? 'might' : 'would'} reverse the ${describeDependence(dependence)}${hint}`;
}

export function refusalFor(span: Span, what: string, dependence: Dependence): Fault {
  const [first, second] = [dependence.source, dependence.sink].map(({ place }) => place.span);
  const notes =
    first === second
      ? [note(first, 'the executions of this access must keep their order')]
      : [note(first, 'this access must come first'), note(second, 'and this one after it')];
  const verdict = dependence.test === 'assumed' ? 'may be illegal' : 'is illegal';
  return new Fault(span, `this ${what} ${verdict}: it ${describeBreach(dependence)}`, ...notes);
}

/** All pairs of executions in which the source runs `from` before `to`. */
function pairsInOrder(from: NestStatement, to: NestStatement): Polyhedron[] {
  const common = from.loops.filter((loop, depth) => to.loops[depth] === loop).map(({ iterator }) => iterator);
  const same = common.map((iterator) => equal(iterator, primed(iterator)));
  const later = common.map((iterator, depth) => [
    ...same.slice(0, depth),
    atMost(1n, equal(primed(iterator), iterator).affine),
  ]);
  const [first, second] = [from, to].map((statement) => sourceTimes(statement)[2 * common.length - 1].constant);
  return first < second ? [...later, same] : later;
}

/** The overlaps that would matter: those between statements whose executions the schedule reorders. */
export function overlapsAtStake(nest: Nest, schedule: Schedule): Overlap[] {
  const reverses = reversalsIn(schedule);
  const known = new Map<string, boolean>();
  function isReordered(from: NestStatement, to: NestStatement): boolean {
    const key = `${from.name} ${to.name}`;
    if (!known.has(key)) known.set(key, reverses(from, to, pairsInOrder(from, to)) !== false);
    return known.get(key)!;
  }
  return findDependences(nest).overlaps.filter(
    ({ first, second }) =>
      isReordered(first.statement, second.statement) || isReordered(second.statement, first.statement),
  );
}
