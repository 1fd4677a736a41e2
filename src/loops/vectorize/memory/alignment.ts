// Which vectors are aligned, and what to do about the others on a machine that moves only aligned ones.
import { arithmetic, compare, convert } from '../../../c/meaning/fold';
import type { Expression } from '../../../c/tree';
import { boundsOf } from '../../code/bounds';
import type { Builder } from '../../code/builder';
import type { Affine } from '../../integer/affine';
import type { Base, Nest } from '../../model/nest';
import type { Shape } from '../emit/vector-code';
import type { Group } from './groups';

/** Of the lowest address that `factor` iterations touch, from the one that the iterator stands at. */
export const lowestOffset = ({ offset, stride }: Group, factor: number): Affine =>
  stride.constant < 0n ? offset.plus(stride.times(BigInt(factor - 1))) : offset;

export interface Alignment {
  /** Those that `mov` can be used on. */
  readonly aligned: ReadonlySet<Group>;
  /** Scalar iterations run until this one is aligned. */
  readonly peeled?: Group;
  /** The vector loop runs only if these are aligned then. */
  readonly tested: readonly Group[];
}

/** Modulo `size`, if that is the same whatever the unknowns are. */
function remainderOf(affine: Affine, size: number): bigint | undefined {
  const modulus = BigInt(size);
  return affine.content % modulus === 0n ? ((affine.constant % modulus) + modulus) % modulus : undefined;
}

const isAlignedBase = (base: Base, size: number): boolean => base.kind === 'object' && base.variable.alignment >= size;

/**
 * `size` is that of a vector. Gives a group that can never be aligned along with the rest, if there is one among
 * those that `needsAlignment`.
 */
export function planAlignment(
  { root: { iterator, bounds } }: Nest,
  groups: readonly Group[],
  { size, factor }: Shape,
  needsAlignment: (group: Group) => boolean,
): Alignment | Group {
  const [{ affine: first, divisor }] = boundsOf(iterator, bounds).lowers;
  const startOf = (group: Group): Affine =>
    lowestOffset(group, factor).substitute((unknown) => (unknown === iterator && divisor === 1n ? first : undefined));
  const misalignmentOf = (group: Group): bigint | undefined =>
    isAlignedBase(group.base, size) ? remainderOf(startOf(group), size) : undefined;

  const runs = groups.filter(({ isScattered }) => !isScattered);
  const known = runs.filter((group) => misalignmentOf(group) === 0n);
  const strict = runs.filter(needsAlignment);
  if (strict.length === 0 || strict.some((group) => known.includes(group))) {
    const tested = strict.filter((group) => !known.includes(group));
    return tested.find(misalignmentOf) ?? { aligned: new Set([...known, ...strict]), tested };
  }

  const peeled = strict.find(({ isStore }) => isStore) ?? strict[0];
  const skewOf = (group: Group, other: Group): bigint | undefined => {
    const areComparable = group.base === other.base || [group, other].every(({ base }) => isAlignedBase(base, size));
    return areComparable
      ? remainderOf(lowestOffset(group, factor).minus(lowestOffset(other, factor)), size)
      : undefined;
  };
  const tested: Group[] = [];
  for (const group of strict) {
    const skews = [peeled, ...tested].map((other) => skewOf(group, other));
    if (skews.some(Boolean)) return group;
    if (!skews.includes(0n)) tested.push(group);
  }
  return { aligned: new Set(strict), peeled, tested };
}

/** Whether all the groups are aligned in the iteration that the iterator stands at. */
export function alignmentTest(groups: readonly Group[], { size, factor }: Shape, builder: Builder): Expression {
  const { types, span } = builder;
  const bits = groups
    .map((group) => convert(builder.address(group.base, lowestOffset(group, factor), types.char), types.size))
    .reduce((a, b) => arithmetic('|', a, b, span));
  const remainder = arithmetic('&', bits, builder.constant(size - 1, types.size), span);
  return compare('==', remainder, builder.constant(0, types.size), span);
}
