// Fourier-Motzkin elimination, and the range of a sum over a polyhedron.
import { abs, floorDivide, greatest } from '../../common/integers';
import { Unknown, type Affine } from './affine';
import { implies, isEmpty } from './omega';
import { asInequalities, atMost, equal, NEVER, tightened, unknownsOf } from './polyhedron';
import type { Constraint, Polyhedron } from './polyhedron';

/** Inclusive. A missing end is infinite. */
export interface Interval {
  readonly low?: bigint;
  readonly high?: bigint;
}

/** Past this many constraints, the implied ones are looked for after each step that adds to them. */
const FEW_CONSTRAINTS = 24;

/** Without those that always hold or that a parallel one outdoes. A contradiction is left as `[NEVER]`. */
export function tidied(polyhedron: Polyhedron): Constraint[] {
  const kept = new Map<string, Constraint>();
  for (const constraint of polyhedron.map(tightened)) {
    const { affine, isEquality } = constraint;
    if (affine.isConstant && (isEquality ? affine.constant !== 0n : affine.constant < 0n)) return [NEVER];
    if (affine.isConstant) continue;
    const key = isEquality ? `=${affine.key}` : affine.minus(affine.constant).key;
    if (affine.constant <= (kept.get(key)?.affine.constant ?? affine.constant)) kept.set(key, constraint);
  }
  return [...kept.values()];
}

/** Leaves out each constraint that the others and `given` imply, trying the later ones first. */
export function withoutImplied(polyhedron: Polyhedron, given: Polyhedron = []): Constraint[] {
  const kept = tidied(polyhedron);
  for (let index = kept.length - 1; index >= 0; index--)
    if (implies([...given, ...kept.toSpliced(index, 1)], kept[index])) kept.splice(index, 1);
  return kept;
}

function eliminate(polyhedron: Polyhedron, unknown: Unknown): Constraint[] {
  const factorIn = ({ affine }: Constraint): bigint => affine.coefficientOf(unknown);
  const involved = polyhedron.filter((constraint) => factorIn(constraint) !== 0n);
  const cancel = (one: Constraint, by: Constraint): Constraint => {
    const sign = factorIn(by) < 0n ? -1n : 1n;
    return { ...one, affine: one.affine.times(abs(factorIn(by))).minus(by.affine.times(sign * factorIn(one))) };
  };
  const equality = involved.find(({ isEquality }) => isEquality);
  const uppers = involved.filter((constraint) => factorIn(constraint) < 0n);
  const made = equality
    ? involved.map((constraint) => cancel(constraint, equality))
    : involved.flatMap((lower) => (factorIn(lower) > 0n ? uppers.map((upper) => cancel(lower, upper)) : []));
  const result = tidied([...polyhedron.filter((constraint) => factorIn(constraint) === 0n), ...made]);
  return result.length > Math.max(FEW_CONSTRAINTS, polyhedron.length) ? withoutImplied(result) : result;
}

/** The shadow on the other unknowns. It holds that of every integer point, and may hold more. */
export const project = (polyhedron: Polyhedron, unknowns: readonly Unknown[]): Constraint[] =>
  unknowns.reduce(eliminate, tidied(polyhedron));

/** How many constraints its elimination adds; with an equality, none. */
function growthBy(polyhedron: Polyhedron, unknown: Unknown): number {
  const involved = polyhedron.filter(({ affine }) => affine.coefficientOf(unknown) !== 0n);
  if (involved.some(({ isEquality }) => isEquality)) return -Infinity;
  const lowers = involved.filter(({ affine }) => affine.coefficientOf(unknown) > 0n).length;
  return lowers * (involved.length - lowers) - involved.length;
}

/** The shadow on one unknown. The others go cheapest first. */
function projectOnto(polyhedron: Polyhedron, kept: Unknown): Constraint[] {
  for (let shadow = tidied(polyhedron); ;) {
    const others = unknownsOf(shadow).filter((unknown) => unknown !== kept);
    if (others.length === 0) return shadow;
    const growths = others.map((unknown) => growthBy(shadow, unknown));
    shadow = eliminate(shadow, others[growths.indexOf(Math.min(...growths))]);
  }
}

/** The least and greatest value at an integer point of a polyhedron that has one; wider where a test is undecided. */
export function rangeOver(polyhedron: Polyhedron, affine: Affine): Interval {
  if (affine.isConstant) return { low: affine.constant, high: affine.constant };
  const value = new Unknown('value');
  const shadow = asInequalities(projectOnto([...polyhedron, equal(value, affine)], value));
  const leastOf = (sign: bigint): bigint | undefined => {
    const bounds = shadow.filter((constraint) => constraint.affine.coefficientOf(value) === sign);
    if (bounds.length === 0) return undefined;
    const bound = bounds.map((constraint) => -constraint.affine.constant).reduce(greatest);
    return sign * raise(bound, (limit) => isEmpty([...polyhedron, atMost(affine.times(sign), limit)]) === true);
  };
  const [low, high] = [leastOf(1n), leastOf(-1n)];
  // They cross if there is no point after all.
  return low !== undefined && high !== undefined && low > high ? {} : { low, high };
}

const MAX_DOUBLINGS = 70;

/** The first number from `bound` on that is not ruled out, by doubling and then halving. */
function raise(bound: bigint, isRuledOut: (upTo: bigint) => boolean): bigint {
  let [out, step] = [bound - 1n, 1n];
  for (let count = 0; count < MAX_DOUBLINGS && isRuledOut(out + step); count++) [out, step] = [out + step, step * 2n];
  for (step = floorDivide(step, 2n); step > 0n; step /= 2n) if (isRuledOut(out + step)) out += step;
  return out + 1n;
}
