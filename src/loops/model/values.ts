// Integers and addresses as sums, which agree with C's wrapping arithmetic modulo the width of their type.
import { rangeOf, sizeOf, type IntegerType, type Type } from '../../c/types';
import { Affine, type Unknown } from '../integer/affine';
import { atLeast, atMost, type Constraint } from '../integer/polyhedron';
import type { Base } from './nest';
import { factorsOf, isInvariant, multiply, rangeOfSum, substituteFactors, Varying } from './quantity';

/** What must hold for a value to be right. It is proved or tested only if the value is used. */
export interface Need {
  readonly constraint: Constraint;
  /** So many low bits of the value are right without it. */
  readonly bits: number;
  /** It fails only if signed arithmetic overflows, which is taken not to happen in a subscript. */
  readonly isOverflow: boolean;
}

export interface Value {
  /** For a pointer, the bytes past its base. */
  readonly affine: Affine;
  readonly base?: Base;
  readonly needs: readonly Need[];
  /** Whether a conversion or unsigned arithmetic may have taken it out of its type's range, as C allows. */
  readonly mayWrap: boolean;
}

export const plain = (affine: Affine, base?: Base): Value => ({ affine, base, needs: [], mayWrap: false });

/** Anywhere within the base. */
export const somewhereIn = (base: Base): Value => plain(Affine.of(new Varying('?')), base);

export const needOf = (constraint: Constraint): Need => ({ constraint, bits: 0, isOverflow: false });

export function factorsIn(affine: Affine): Unknown[] {
  const factors: Unknown[] = [];
  for (const unknown of affine.terms.keys()) factors.push(...factorsOf(unknown));
  return factors;
}

export const isComputable = ({ affine, base }: Value): boolean =>
  base?.kind !== 'unknown' && !factorsIn(affine).some((factor) => factor instanceof Varying);

/** Whether it can be worked out before the nest, as it stands. */
export const isFixed = (value: Value): boolean =>
  isComputable(value) && value.needs.length === 0 && value.affine.unknowns.every(isInvariant);

function needsOfBoth(a: Value, b: Value): readonly Need[] {
  if (a.needs.length === 0 || b.needs.length === 0) return a.needs.length ? a.needs : b.needs;
  return [...new Set([...a.needs, ...b.needs])];
}

export const add = (a: Value, b: Value): Value => ({
  affine: a.affine.plus(b.affine),
  base: a.base ?? b.base,
  needs: needsOfBoth(a, b),
  mayWrap: a.mayWrap || b.mayWrap,
});

export const scale = (value: Value, factor: bigint): Value => ({ ...value, affine: value.affine.times(factor) });

const MAX_TERMS = 16;

/** Absent unless one of them is invariant. */
export function product(a: Value, b: Value): Value | undefined {
  if (![a, b].some(({ affine }) => affine.unknowns.every(isInvariant))) return undefined;
  const affine = multiply(a.affine, b.affine);
  return factorsIn(affine).length > MAX_TERMS ? undefined : { ...add(a, b), affine };
}

/** The same value in a type that is no wider, with the smallest numbers that stand for it. */
export function truncated(value: Value, type: Type): Value {
  const bits = sizeOf(type) * 8;
  const fits = (number: bigint): boolean => BigInt.asIntN(bits, number) === number;
  let isSame = fits(value.affine.constant) && value.needs.every((need) => need.bits < bits);
  for (const factor of value.affine.terms.values()) isSame &&= fits(factor);
  if (isSame) return value;
  const terms = [...value.affine.terms].map(([unknown, factor]) => [unknown, BigInt.asIntN(bits, factor)] as const);
  return {
    ...value,
    affine: Affine.sum(terms, BigInt.asIntN(bits, value.affine.constant)),
    needs: value.needs.filter((need) => need.bits < bits),
  };
}

/** The very number that C has, not one that is congruent to it. */
export function exactly(value: Value, type: IntegerType): Value {
  const [low, high] = rangeOf(type);
  const bits = type.size * 8;
  const affine = rangeOfSum(value.affine)[1] < low ? value.affine.plus(1n << BigInt(bits)) : value.affine;
  const [least, greatest] = rangeOfSum(affine);
  const limits = [...(least < low ? [atLeast(affine, low)] : []), ...(greatest > high ? [atMost(affine, high)] : [])];
  const needs = limits.map((constraint) => ({ constraint, bits, isOverflow: type.isSigned && !value.mayWrap }));
  return { affine, needs: [...value.needs, ...needs], mayWrap: false };
}

export const asSubscript = (value: Value): Value => ({
  ...value,
  needs: value.needs.filter(({ isOverflow }) => !isOverflow),
});

const replaced = (affine: Affine, unknown: Unknown, by: Affine): Affine =>
  substituteFactors(affine, (other) => (other === unknown ? by : undefined));

export const needsAt = (needs: readonly Need[], unknown: Unknown, at: Affine): Need[] =>
  needs.map((need) => ({
    ...need,
    constraint: { ...need.constraint, affine: replaced(need.constraint.affine, unknown, at) },
  }));

export const valueAt = (value: Value, unknown: Unknown, at: Affine): Value => ({
  ...value,
  affine: replaced(value.affine, unknown, at),
  needs: needsAt(value.needs, unknown, at),
});

/** What a variable holds where two paths meet. */
export function either(a: Value | undefined, b: Value | undefined): Value | undefined {
  if (!a || !b || a.base !== b.base) return undefined;
  if (a.affine.equals(b.affine)) return { ...add(a, b), affine: a.affine };
  return a.base && somewhereIn(a.base);
}
