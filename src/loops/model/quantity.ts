// The unknowns of a nest, and how each is computed.
import { local } from '../../c/meaning/nodes';
import type { Variable } from '../../c/tree';
import type { IntegerType } from '../../c/types';
import { greatest, least } from '../../common/integers';
import type { Span } from '../../source/file';
import { Affine, Unknown } from '../integer/affine';

/** Inclusive. */
export type Range = readonly [bigint, bigint];

const ranged = new WeakMap<Variable, { readonly range: Range }>();

/** Spares the next optimizer from testing the size of a variable that this one has made. */
export const noteRange = (variable: Variable, holder: { readonly range: Range }): void =>
  void ranged.set(variable, holder);

export const knownRangeOf = (variable: Variable): Range | undefined => ranged.get(variable)?.range;

/** An iterator or a parameter, which the code holds in a variable of its own. */
export class Quantity extends Unknown {
  readonly variable: Variable;

  constructor(
    readonly role: 'iterator' | 'parameter',
    name: string,
    /** Holds every value that it takes while the nest's guard is true; for an iterator, also the one that ends its loop. */
    public range: Range,
    type: IntegerType,
    span: Span,
  ) {
    super(name);
    this.variable = local(/^\w+$/.test(name) ? name : '', type, span);
    noteRange(this.variable, this);
  }
}

/** A subscript that is not affine. It may have any value at each execution. */
export class Varying extends Unknown {
  constructor(
    name: string,
    readonly range: Range = [-(1n << 64n), 1n << 64n],
  ) {
    super(name);
  }
}

/** Parameters multiplied, with at most one other unknown: the size of a variable-length row, or a step over such rows. */
export class Product extends Unknown {
  private static readonly known = new WeakMap<Unknown, Map<string, Product>>();

  private constructor(readonly factors: readonly Unknown[]) {
    super(factors.map(({ name }) => name).join('*'));
  }

  /** One object for each set of factors. */
  static of(unknowns: readonly Unknown[]): Unknown {
    const factors = unknowns.flatMap(factorsOf).sort((a, b) => a.serial - b.serial);
    if (factors.length === 1) return factors[0];
    const products = Product.known.get(factors[0]) ?? new Map<string, Product>();
    Product.known.set(factors[0], products);
    const key = factors.map(({ serial }) => serial).join();
    if (!products.has(key)) products.set(key, new Product(factors));
    return products.get(key)!;
  }
}

export const factorsOf = (unknown: Unknown): readonly Unknown[] =>
  unknown instanceof Product ? unknown.factors : [unknown];

/** Whether it keeps one value throughout the nest. */
export const isInvariant = (unknown: Unknown): boolean =>
  factorsOf(unknown).every((factor) => factor instanceof Quantity && factor.role === 'parameter');

/** Whether it is made of iterators and invariants only, none multiplied by the other. */
export const isLinear = (affine: Affine): boolean =>
  affine.unknowns.every((unknown) => unknown instanceof Quantity || isInvariant(unknown));

export const mentions = (affine: Affine, unknown: Unknown): boolean =>
  affine.unknowns.some((term) => factorsOf(term).includes(unknown));

export function multiply(a: Affine, b: Affine): Affine {
  const products = [...a.terms].flatMap(([one, m]) =>
    [...b.terms].map(([other, n]) => [Product.of([one, other]), m * n] as const),
  );
  return Affine.sum(products).plus(a.times(b.constant)).plus(b.minus(b.constant).times(a.constant));
}

/** As `Affine.substitute`, also within products. */
export const substituteFactors = (affine: Affine, replacementOf: (unknown: Unknown) => Affine | undefined): Affine =>
  affine.substitute((term) =>
    factorsOf(term)
      .map((factor) => replacementOf(factor) ?? Affine.of(factor))
      .reduce(multiply),
  );

/** As `factor * quotient + rest`. */
export function splitBy(affine: Affine, factor: Unknown): { quotient: Affine; rest: Affine } {
  let quotient = Affine.ZERO;
  for (const [term, coefficient] of affine.terms) {
    const at = factorsOf(term).indexOf(factor);
    const others = factorsOf(term).toSpliced(at, 1);
    if (at >= 0) quotient = quotient.plus(Affine.of(others.length ? Product.of(others) : 1n).times(coefficient));
  }
  return { quotient, rest: affine.substitute((term) => (factorsOf(term).includes(factor) ? Affine.ZERO : undefined)) };
}

function rangeOfUnknown(unknown: Unknown): Range {
  if (unknown instanceof Quantity || unknown instanceof Varying) return unknown.range;
  if (!(unknown instanceof Product)) throw new TypeError(`'${unknown.name}' is not computed by the code`);
  return unknown.factors.map(rangeOfUnknown).reduce((a, b) => {
    const corners = [a[0] * b[0], a[0] * b[1], a[1] * b[0], a[1] * b[1]];
    return [corners.reduce(least), corners.reduce(greatest)];
  });
}

/** By interval arithmetic on the ranges of its quantities. */
export function rangeOfSum(affine: Affine): Range {
  let [low, high] = [affine.constant, affine.constant];
  for (const [unknown, coefficient] of affine.terms) {
    const [a, b] = rangeOfUnknown(unknown).map((end) => end * coefficient);
    [low, high] = [low + least(a, b), high + greatest(a, b)];
  }
  return [low, high];
}
