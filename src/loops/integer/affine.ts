// Sums of integer unknowns with constant coefficients.
import { gcd } from '../../common/integers';

let unknownCount = 0;

/** Compared by identity. */
export class Unknown {
  /** Orders terms, so that nothing depends on how a sum was built. */
  readonly serial = unknownCount++;

  constructor(readonly name: string) {}
}

export class Affine {
  static readonly ZERO = new Affine(new Map(), 0n);

  private constructor(
    /** No coefficient is zero. */
    readonly terms: ReadonlyMap<Unknown, bigint>,
    readonly constant: bigint,
  ) {}

  static of(value: Unknown | bigint): Affine {
    return typeof value === 'bigint' ? new Affine(new Map(), value) : new Affine(new Map([[value, 1n]]), 0n);
  }

  /** An unknown may come more than once. */
  static sum(terms: Iterable<readonly [Unknown, bigint]>, constant = 0n): Affine {
    const totals = new Map<Unknown, bigint>();
    for (const [unknown, coefficient] of terms) totals.set(unknown, (totals.get(unknown) ?? 0n) + coefficient);
    const kept = [...totals].filter(([, coefficient]) => coefficient !== 0n);
    return new Affine(new Map(kept.sort(([a], [b]) => a.serial - b.serial)), constant);
  }

  get isConstant(): boolean {
    return this.terms.size === 0;
  }

  get unknowns(): Unknown[] {
    return [...this.terms.keys()];
  }

  /** The greatest common divisor of the coefficients, without the constant. */
  get content(): bigint {
    return [...this.terms.values()].reduce(gcd, 0n);
  }

  /** Equal for equal sums. */
  get key(): string {
    return [...this.terms].map(([{ serial }, coefficient]) => `${coefficient}*${serial}+`).join('') + this.constant;
  }

  coefficientOf(unknown: Unknown): bigint {
    return this.terms.get(unknown) ?? 0n;
  }

  plus(other: Affine | bigint): Affine {
    if (typeof other === 'bigint') return new Affine(this.terms, this.constant + other);
    if (other.isConstant) return this.plus(other.constant);
    return Affine.sum([...this.terms, ...other.terms], this.constant + other.constant);
  }

  minus(other: Affine | bigint): Affine {
    return this.plus(typeof other === 'bigint' ? -other : other.times(-1n));
  }

  times(factor: bigint): Affine {
    return factor === 0n ? Affine.ZERO : factor === 1n ? this : this.map((number) => number * factor);
  }

  /** Absent unless every number in it is a multiple. */
  dividedBy(divisor: bigint): Affine | undefined {
    return gcd(this.content, this.constant) % divisor === 0n ? this.map((number) => number / divisor) : undefined;
  }

  without(unknown: Unknown): Affine {
    return this.substitute((other) => (other === unknown ? Affine.ZERO : undefined));
  }

  /** All at once. An unknown without a replacement stays. */
  substitute(replacementOf: (unknown: Unknown) => Affine | undefined): Affine {
    const terms: [Unknown, bigint][] = [];
    let { constant } = this;
    for (const [unknown, coefficient] of this.terms) {
      const replacement = replacementOf(unknown);
      if (!replacement) terms.push([unknown, coefficient]);
      for (const [other, factor] of replacement?.terms ?? []) terms.push([other, factor * coefficient]);
      constant += (replacement?.constant ?? 0n) * coefficient;
    }
    return Affine.sum(terms, constant);
  }

  valueAt(valueOf: (unknown: Unknown) => bigint): bigint {
    let value = this.constant;
    for (const [unknown, coefficient] of this.terms) value += coefficient * valueOf(unknown);
    return value;
  }

  equals(other: Affine): boolean {
    return this.key === other.key;
  }

  /** Such as `2*i - n + 1`. */
  toString(): string {
    const parts = [...this.terms]
      .sort(([, a], [, b]) => Number(a < 0n) - Number(b < 0n))
      .map(([{ name }, factor]) => (factor === 1n ? name : factor === -1n ? `-${name}` : `${factor}*${name}`));
    if (this.constant !== 0n || parts.length === 0) parts.push(String(this.constant));
    return parts.join(' + ').replaceAll('+ -', '- ');
  }

  private map(change: (number: bigint) => bigint): Affine {
    const terms = [...this.terms].map(([unknown, coefficient]) => [unknown, change(coefficient)] as const);
    return new Affine(new Map(terms), change(this.constant));
  }
}
