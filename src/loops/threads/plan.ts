// Whether the iterations of a nest's root can run at once, and what then needs care.
import type { Variable } from '../../c/tree';
import { ceilingDivide, greatest, least } from '../../common/integers';
import { count, formatNumber, quote } from '../../source/wording';
import { boundsOf } from '../code/bounds';
import type { LoopSettings } from '../context';
import { describeDependence, type Overlap } from '../dependences/dependence';
import { findDependences } from '../dependences/find';
import { project, withoutImplied } from '../integer/project';
import { Obstacle, type Nest, type NestLoop, type ReductionOperator } from '../model/nest';
import { rangeOfSum } from '../model/quantity';

const MIN_ITERATIONS_PER_THREAD = 100;

/** A scalar whose value after the loop is made from what the parts leave in their copies. */
export type Result = { readonly variable: Variable } & (
  | { readonly kind: 'reduction'; readonly operator: ReductionOperator }
  | { readonly kind: 'last value'; readonly isAlwaysWritten: boolean }
);

/** Threads start only if the iterator takes at least so many values between the bounds. */
export interface Need extends Pick<NestLoop, 'iterator' | 'bounds'> {
  readonly least: bigint;
  readonly noun: 'iteration' | 'tile';
}

export interface ThreadPlan {
  /** The last is about the root's iterator. */
  readonly needs: readonly Need[];
  readonly results: readonly Result[];
  readonly overlaps: readonly Overlap[];
}

export const nameOf = ({ name }: Variable): string => (name ? quote(name) : 'a temporary');

/** Whatever the parameters are. */
function mostValues({ iterator, bounds }: Need): bigint {
  const { lowers, uppers } = boundsOf(iterator, bounds);
  const lengths = lowers.flatMap((lower) =>
    uppers.map((upper) => {
      const scaled = upper.affine.times(lower.divisor).minus(lower.affine.times(upper.divisor));
      return ceilingDivide(rangeOfSum(scaled)[1], lower.divisor * upper.divisor) + 1n;
    }),
  );
  return greatest(lengths.reduce(least), 0n);
}

/** A loop over tiles has the span of the loop that it was cut from, whose iterations are the ones that count. */
function needsOf({ root, loops }: Nest, threads: number): Need[] {
  const total = BigInt(threads * MIN_ITERATIONS_PER_THREAD);
  const whole: Need = { iterator: root.iterator, bounds: root.bounds, least: total, noun: 'iteration' };
  const points = loops.findLast((loop) => loop !== root && loop.span === root.span);
  if (!points) return [whole];
  const { iterator } = points;
  const outer = points.loops.map((loop) => loop.iterator).filter((other) => other !== iterator);
  const bounds = withoutImplied(project(points.domain, outer).filter(({ affine }) => affine.terms.has(iterator)));
  const { lowers, uppers } = boundsOf(iterator, bounds);
  if (lowers.length === 0 || uppers.length === 0) return [whole];
  return [
    { ...whole, iterator, bounds },
    { ...whole, least: BigInt(threads), noun: 'tile' },
  ];
}

function resultsOf({ root }: Nest, { reordersFloats }: LoopSettings): Result[] {
  return [...root.scalars].flatMap(([variable, role]): Result[] => {
    if (role.kind === 'private')
      return role.isLiveAfter ? [{ kind: 'last value', variable, isAlwaysWritten: role.isAlwaysWritten }] : [];
    const { type } = variable;
    if (role.kind === 'carried')
      throw new Obstacle(root.span, `each iteration needs the value of ${nameOf(variable)} from the one before`);
    if (type.kind === 'float' && !reordersFloats)
      throw new Obstacle(
        root.span,
        `the floating-point reduction of ${nameOf(variable)} is reordered only under -ffast-math`,
      );
    return [{ kind: 'reduction', variable, operator: role.operator }];
  });
}

/** Throws an `Obstacle`. */
export function planThreads(nest: Nest, settings: LoopSettings): ThreadPlan {
  const { root } = nest;
  if (nest.statements.length === 0) throw new Obstacle(root.span, 'it does nothing but count');
  const results = resultsOf(nest, settings);
  const { dependences, overlaps } = findDependences(nest);
  const carried = dependences.filter(({ carrier, excuse }) => carrier === root && !excuse);
  const shown = carried.find(({ kind }) => kind === 'flow') ?? carried.at(0);
  if (shown) {
    const text = describeDependence(shown);
    throw new Obstacle(shown.sink.place.span, `it carries ${/^[aeiou]/.test(text) ? 'an' : 'a'} ${text}`);
  }
  const needs = needsOf(nest, settings.threads);
  for (const need of needs) {
    const most = mostValues(need);
    const wanted = `${count(settings.threads, 'thread')} need ${formatNumber(Number(need.least))}`;
    if (most < need.least)
      throw new Obstacle(root.span, `it has at most ${count(Number(most), need.noun)}, and ${wanted}`);
  }
  return { needs, results, overlaps };
}
