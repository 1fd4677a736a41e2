// A loop nest as polyhedra. Any loop can be the root: what does not change within it is a parameter.
import type { Expression, Global, Loop, Place, Statement, Variable } from '../../c/tree';
import type { Span } from '../../source/file';
import type { Affine } from '../integer/affine';
import { contains, substituteIn, type Polyhedron } from '../integer/polyhedron';
import { factorsOf, Quantity } from './quantity';

export type SourceLoop = Statement & Loop;

/** Why something cannot be done, as a clause: "it calls 'f'". Thrown, and caught where another way is tried. */
export class Obstacle extends Error {
  constructor(
    readonly span: Span,
    reason: string,
  ) {
    super(reason);
  }
}

export function attempt<T>(action: () => T): T | Obstacle {
  try {
    return action();
  } catch (error) {
    if (error instanceof Obstacle) return error;
    throw error;
  }
}

/**
 * What `restrict` needs to know of a pointer. One that is `given` comes straight from the function's caller. A
 * restricted one that is reached through another pointer is `other`, since two such may be the same.
 */
export type Origin = 'restricted local' | 'restricted object' | 'given' | 'other';

export const isRestricted = (base: Base): boolean => base.kind === 'pointer' && base.origin.startsWith('restricted');

/** What an address is counted from. Compared by identity. */
export type Base = { readonly name: string } & (
  | { readonly kind: 'object'; readonly variable: Variable | Global }
  /** `pointer` is set before the nest. */
  | { readonly kind: 'pointer'; readonly pointer: Expression; readonly origin: Origin }
  /** A pointer that changes in some other way than by steps. */
  | { readonly kind: 'unknown' }
  /** A local without an address, which the nest assigns. */
  | { readonly kind: 'scalar'; readonly variable: Variable }
);

/** `x += …` on memory is a read and a write with one `place`. */
export interface Access {
  readonly statement: NestStatement;
  /** The very node in the statement's code. */
  readonly place: Place;
  /** As the source spells it. */
  readonly text: string;
  readonly isWrite: boolean;
  readonly base: Base;
  /** In bytes. It may hold `Product`s and `Varying`s; see `isLinear` and `strideOf`. */
  readonly offset: Affine;
  readonly size: number;
  /** The iterations in which it may happen are in the union of these. */
  readonly domains: readonly Polyhedron[];
  /** Whether it stands under an `if`, `?:`, `&&`, `||` or loop within its statement. */
  readonly isConditional: boolean;
  /** Rises through the nest in the order of the text, a statement's reads before its write. */
  readonly order: number;
}

interface Item {
  /** The loops around it, outermost first. */
  readonly loops: readonly NestLoop[];
  /** The indexes in each of their bodies that lead to it. */
  readonly position: readonly number[];
  /** Those of an affine `if` between it and the loop around it. Its code does not test them. */
  readonly conditions: Polyhedron;
  /** The iterations in which it runs, over the iterators of `loops`, a loop's own, and parameters. */
  readonly domain: Polyhedron;
  readonly span: Span;
}

/**
 * An expression statement, an `if` without modelled loops, or an inner loop that is not affine.
 * Its code has no calls, no jumps out of it, no declarations and nothing volatile. In it, the source's counters and
 * stepping pointers are replaced by expressions of the `variable`s of iterators and parameters.
 */
export interface NestStatement extends Item {
  readonly kind: 'statement';
  /** `S1`, `S2`, … */
  readonly name: string;
  readonly code: Statement;
  readonly accesses: readonly Access[];
}

export type ReductionOperator = '+' | '*' | '&' | '|' | '^' | 'min' | 'max';

/** How the iterations of one loop use a scalar that they assign. */
export type ScalarRole =
  /** None reads what another wrote. */
  | { readonly kind: 'private'; readonly isLiveAfter: boolean; readonly isAlwaysWritten: boolean }
  /**
   * Each use is `x = x OP value`, perhaps under a condition, perhaps in a wider type; `-` counts as `+`. A minimum or
   * maximum is `x = value < x ? value : x` or `if (value < x) x = value`. Floating point is reported here too.
   */
  | { readonly kind: 'reduction'; readonly operator: ReductionOperator }
  | { readonly kind: 'carried' };

/** The iterator rises by 1. It is the source's counter if that steps by 1, its negation if by -1, and else counts from 0. */
export interface NestLoop extends Item {
  readonly kind: 'loop';
  readonly source: SourceLoop;
  readonly iterator: Quantity;
  /** The name of the source's variable that it tests. */
  readonly counter: string;
  /** Inequalities, each with the iterator; at least one on either side. The root has one lower bound. */
  readonly bounds: Polyhedron;
  readonly body: readonly NestItem[];
  readonly scalars: ReadonlyMap<Variable, ScalarRole>;
}

export type NestItem = NestLoop | NestStatement;

/** `replaceNest` puts the last three around new code. */
export interface Nest {
  readonly root: NestLoop;
  /** Both in the order of the text. */
  readonly loops: readonly NestLoop[];
  readonly statements: readonly NestStatement[];
  readonly parameters: readonly Quantity[];
  /** What holds of the parameters when the guard is true. */
  readonly facts: Polyhedron;
  /** For a node of the statements' code that stands for a counter or subscript: its value, modulo its type's range. */
  affineOf(expression: Expression): Affine | undefined;
  /** Sets the parameters. It changes nothing that the source's loop reads. */
  readonly setUp: readonly Statement[];
  /** The model is right only if all these tests are true, in order: no counter wraps, no store changes a bound. */
  readonly guard: readonly Expression[];
  /** Gives the replaced variables that are read later their last values. */
  readonly finish: readonly Statement[];
}

/** Where this holds of the parameters, the item runs in the first iteration of each loop. Absent if it never does. */
export function firstVisitOf({ loops, domain }: Pick<Item, 'loops' | 'domain'>): Polyhedron | undefined {
  let visit = domain;
  for (const { iterator, bounds } of loops.toReversed()) {
    const [lower, ...others] = bounds.filter(({ affine }) => affine.coefficientOf(iterator) > 0n);
    if (others.length > 0 || lower.affine.coefficientOf(iterator) !== 1n) return undefined;
    const first = lower.affine.without(iterator).times(-1n);
    visit = substituteIn(visit, (unknown) => (unknown === iterator ? first : undefined));
  }
  const constant = visit.filter(({ affine }) => affine.isConstant);
  return contains(constant, () => 0n) ? visit.filter(({ affine }) => !affine.isConstant) : undefined;
}

/** The bytes that an access moves when the iterator rises by 1. Absent unless that is a constant. */
export function strideOf({ base, offset }: Access, iterator: Quantity): bigint | undefined {
  const isRegular = offset.unknowns.every((term) =>
    factorsOf(term).every((factor) => factor instanceof Quantity && (factor !== iterator || term === iterator)),
  );
  return isRegular && base.kind !== 'unknown' ? offset.coefficientOf(iterator) : undefined;
}
