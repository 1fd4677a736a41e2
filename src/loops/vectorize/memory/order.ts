// The order of the loads and stores in the vector loop. Each does the work of many iterations at once, so a
// dependence at less than that distance holds only if its source's group comes before its sink's.
import { abs } from '../../../common/integers';
import { boundsOf } from '../../code/bounds';
import { describeDependence, primed, type Dependence, type Overlap } from '../../dependences/dependence';
import { findDependences } from '../../dependences/find';
import { Affine } from '../../integer/affine';
import { isEmpty } from '../../integer/omega';
import { atMost } from '../../integer/polyhedron';
import { Obstacle, type Access, type Nest } from '../../model/nest';
import { mentions } from '../../model/quantity';
import type { Iteration } from '../lanes/iteration';
import { lanesUnder } from '../lanes/lane';
import { isFixed } from './cells';
import { cellsOf, type Group } from './groups';

const FEW_ITERATIONS = 16n;

export interface Order {
  readonly groups: readonly Group[];
  /** The order is right only if these pairs are found apart at run time. */
  readonly suspects: readonly Overlap[];
}

interface Edge {
  readonly from: Group;
  readonly to: Group;
  /** Absent where a store uses what a load gives, or overwrites it. */
  readonly dependence?: Dependence;
}

/** The groups in an order that follows every edge, or else a dependence on a cycle. */
function sort(groups: readonly Group[], edges: readonly Edge[]): Group[] | Dependence {
  const placed = new Set<Group>();
  function place(group: Group, trail: readonly Edge[]): Dependence | undefined {
    if (placed.has(group)) return undefined;
    const start = trail.findIndex(({ to }) => to === group);
    if (start >= 0) {
      const causes = trail.slice(start).flatMap(({ dependence }) => dependence ?? []);
      return causes.find(({ carrier }) => carrier) ?? causes[0];
    }
    for (const edge of edges) {
      const cause = edge.to === group && place(edge.from, [...trail, edge]);
      if (cause) return cause;
    }
    placed.add(group);
    return undefined;
  }
  for (const group of [...groups.filter(({ isStore }) => isStore), ...groups]) {
    const cause = place(group, []);
    if (cause) return cause;
  }
  return [...placed];
}

function orderUnder(iteration: Iteration, groups: readonly Group[], kept: readonly Dependence[]): Group[] | Dependence {
  const { cells, stores } = iteration;
  const groupOf = (access: Access): Group | undefined =>
    groups.find(({ isStore, slots }) => isStore === access.isWrite && slots.includes(cells.get(access)));
  const edges: Edge[] = [];
  for (const to of groups.filter(({ isStore }) => isStore)) {
    const used = lanesUnder(cellsOf(to).map((cell) => stores.get(cell)!));
    const needed = [...cellsOf(to), ...used.flatMap((lane) => (lane.kind === 'load' ? [lane.cell] : []))];
    for (const from of groups)
      if (!from.isStore && needed.some((cell) => from.slots.includes(cell))) edges.push({ from, to });
  }
  for (const dependence of kept) {
    const { source, sink, kind, carrier } = dependence;
    const ends = [source, sink].map((access) => cells.get(access)!);
    // A fixed cell is read before the loop, and a forwarded value never sees the store that comes between.
    if (ends.some(isFixed) || (kind === 'flow' && !carrier && ends[1].isForwarded)) return dependence;
    const [from, to] = [groupOf(source), groupOf(sink)];
    if (from && to && from !== to) edges.push({ from, to, dependence });
  }
  return sort(groups, edges);
}

/** Such as `a[i + k]` and `a[i]`. */
function hasUnknownDistance({ nest, cells }: Iteration, { source, sink }: Dependence): boolean {
  const [from, to] = [cells.get(source)!, cells.get(sink)!];
  const gap = from.offset.minus(to.offset);
  if (isFixed(from) || isFixed(to)) return !gap.without(nest.root.iterator).isConstant;
  return from.stride.isConstant && !gap.isConstant && !mentions(gap, nest.root.iterator);
}

/** Such as two arrays of one record, which meet only if the loop runs from one into the other. */
function needsManyIterations({ root: { iterator, bounds } }: Nest, { polyhedra }: Dependence): boolean {
  const { lowers, uppers } = boundsOf(iterator, bounds);
  const [{ affine: first, divisor }] = lowers;
  if (divisor !== 1n || uppers.every(({ affine }) => affine.minus(first).isConstant)) return false;
  const early = [iterator, primed(iterator)].map((one) => atMost(Affine.of(one), first.plus(FEW_ITERATIONS - 1n)));
  return polyhedra.every((polyhedron) => isEmpty([...polyhedron, ...early]));
}

/** Throws an `Obstacle` that names a dependence. */
export function orderGroups(iteration: Iteration, groups: readonly Group[], factor: number): Order {
  const { nest, cells } = iteration;
  const { dependences, overlaps } = findDependences(nest);
  const matters = ({ source, sink, carrier, distances }: Dependence): boolean => {
    const [from, to] = [cells.get(source), cells.get(sink)];
    if (!from || !to) return false;
    if (from === to && (!carrier || (from.stride.isConstant && abs(from.stride.constant) >= from.type.size)))
      return false;
    return isFixed(from) || isFixed(to) || !carrier || (distances[0].low ?? 0n) < factor;
  };
  const dependsOnParameters = (dependence: Dependence): boolean =>
    hasUnknownDistance(iteration, dependence) || needsManyIterations(nest, dependence);

  const near = dependences.filter(matters);
  const proved = orderUnder(iteration, groups, near);
  if (Array.isArray(proved)) return { groups: proved, suspects: overlaps };
  const doubtful = new Set(near.filter(dependsOnParameters));
  const certain = near.filter((dependence) => !doubtful.has(dependence));
  const tested = orderUnder(iteration, groups, certain);
  if (!Array.isArray(tested))
    throw new Obstacle(
      tested.sink.place.span,
      `${factor} iterations at once would break the ${describeDependence(tested)}`,
    );
  const pairs = [...doubtful].map(({ source, sink }) =>
    source.order < sink.order ? { first: source, second: sink } : { first: sink, second: source },
  );
  return { groups: tested, suspects: [...overlaps, ...pairs] };
}
