// Whether a schedule keeps the source of every dependence before its sink, decided on their polyhedra.
import type { Variable } from '../../c/tree';
import type { Span } from '../../source/file';
import { Fault, note } from '../../source/reporter';
import type { LoopSettings } from '../context';
import { describeDependence, primed, type Dependence, type Overlap } from '../dependences/dependence';
import { findDependences } from '../dependences/find';
import { isEmpty } from '../integer/omega';
import { atMost, equal, type Polyhedron } from '../integer/polyhedron';
import type { Nest, NestStatement } from '../model/nest';
import { isBetweenUpdates, isFloating } from './commuting';
import type { Expansions } from './expansion';
import { ownerOf, staysApart, usersOf } from './private-scalars';
import { pointsOf, secondOf, sourceTimes, timeAt, type Piece, type Schedule } from './schedule';

/** Whether, in some of the pairs, the second may run before the first. */
function mayRunBefore(pairs: Polyhedron, first: Pick<Piece, 'times'>, second: Pick<Piece, 'times'>): boolean {
  const tied = [...pairs];
  for (let level = 0; level < Math.max(first.times.length, second.times.length); level++) {
    const gap = timeAt(second, level).minus(timeAt(first, level));
    if (gap.isConstant && gap.constant === 0n) continue;
    if (gap.isConstant) return gap.constant < 0n && isEmpty(tied) !== true;
    if (isEmpty([...tied, atMost(gap, -1n)]) !== true) return true;
    tied.push(equal(gap, 0n));
    if (isEmpty(tied)) return false;
  }
  return false;
}

const piecesOf = (schedule: Schedule, statement: NestStatement): Schedule =>
  schedule.filter((piece) => piece.statement === statement);

const reverses = (schedule: Schedule, from: NestStatement, to: NestStatement, union: readonly Polyhedron[]): boolean =>
  piecesOf(schedule, from).some((first) =>
    piecesOf(schedule, to)
      .map(secondOf)
      .some((second) =>
        union.some((pairs) => mayRunBefore([...pairs, ...pointsOf(first), ...second.points], first, second)),
      ),
  );

/** A dependence that the schedule breaks, if there is one. */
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
  const isBroken = (dependence: Dependence): boolean =>
    !(isBetweenUpdates(dependence) && (reordersFloats || !isFloating(dependence))) &&
    !isPrivate(dependence) &&
    reverses(schedule, dependence.source.statement, dependence.sink.statement, dependence.polyhedra);
  // A flow of values is the easiest to see in the source.
  const { dependences } = findDependences(nest);
  return dependences.toSorted((a, b) => Number(b.kind === 'flow') - Number(a.kind === 'flow')).find(isBroken);
}

/** Such as "would reverse the flow dependence from 'a[i]' to 'a[i - 1]', distance (1)". */
export function describeBreach(dependence: Dependence): string {
  const hint = isBetweenUpdates(dependence) ? '; -ffast-math would let this floating-point reduction be reordered' : '';
  return `would reverse the ${describeDependence(dependence)}${hint}`;
}

export const refusalFor = (span: Span, what: string, dependence: Dependence): Fault =>
  new Fault(
    span,
    `this ${what} is illegal: it ${describeBreach(dependence)}`,
    note(dependence.source.place.span, 'this access must come first'),
    note(dependence.sink.place.span, 'and this one after it'),
  );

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
  const known = new Map<string, boolean>();
  function isReordered(from: NestStatement, to: NestStatement): boolean {
    const key = `${from.name} ${to.name}`;
    if (!known.has(key)) known.set(key, reverses(schedule, from, to, pairsInOrder(from, to)));
    return known.get(key)!;
  }
  return findDependences(nest).overlaps.filter(
    ({ first, second }) =>
      isReordered(first.statement, second.statement) || isReordered(second.statement, first.statement),
  );
}
