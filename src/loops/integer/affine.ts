// Sums of integer unknowns with constant coefficients.
import { gcd } from '../../common/integers';

let unknownCount = 0;

/** Compared by identity. */
export class Unknown {
  /** Orders terms, so that nothing depends on how a sum was built. */
  readonly serial = unknownCount++;

  constructor(readonly name: string) {}
}

const NO_TERMS: ReadonlyMap<Unknown, bigint> = new Map();

export class Affine {
  static readonly ZERO = new Affine(NO_TERMS, 0n);

  private constructor(
    /** No coefficient is zero. */
    readonly terms: ReadonlyMap<Unknown, bigint>,
    readonly constant: bigint,
  ) {}

  static of(value: Unknown | bigint): Affine {
    return typeof value === 'bigint'
      ? new Affine(NO_TERMS, value)
      : new Affine(new Map<Unknown, bigint>().set(value, 1n), 0n);
  }

  /** An unknown may come more than once. */
  static sum(terms: Iterable<readonly [Unknown, bigint]>, constant = 0n): Affine {
    const totals = new Map<Unknown, bigint>();
    let [latest, isInOrder] = [-1, true];
    for (const [unknown, coefficient] of terms) {
      isInOrder &&= unknown.serial > latest && coefficient !== 0n;
      latest = unknown.serial;
      totals.set(unknown, isInOrder ? coefficient : (totals.get(unknown) ?? 0n) + coefficient);
    }
    if (isInOrder) return new Affine(totals, constant);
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
    let content = 0n;
    for (const coefficient of this.terms.values()) if (content !== 1n) content = gcd(coefficient, content);
    return content;
  }

  /** Equal for equal sums. */
  get key(): string {
    let key = '';
    for (const [{ serial }, coefficient] of this.terms) key += `${coefficient}*${serial}+`;
    return key + this.constant;
  }

  coefficientOf(unknown: Unknown): bigint {
    return this.terms.get(unknown) ?? 0n;
  }

  plus(other: Affine | bigint): Affine {
    if (typeof other === 'bigint') return new Affine(this.terms, this.constant + other);
    if (other.isConstant) return this.plus(other.constant);
    if (this.isConstant) return other.plus(this.constant);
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
    if (this.constant !== other.constant || this.terms.size !== other.terms.size) return false;
    for (const [unknown, coefficient] of this.terms) if (other.terms.get(unknown) !== coefficient) return false;
    return true;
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
    if (this.isConstant) return Affine.of(change(this.constant));
    const terms = new Map<Unknown, bigint>();
    for (const [unknown, coefficient] of this.terms) terms.set(unknown, change(coefficient));
    return new Affine(terms, change(this.constant));
  }
}
