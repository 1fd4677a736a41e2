// Built-in functions written out as arithmetic. The counts are the sideways addition of Hacker's Delight, 5-1.
import type { Span } from '../../source/file';
import type { Arithmetic, Comparison, Expression, Statement } from '../tree';
import { type RecordLayout, sizeOf, type Type } from '../types';
import { type BasicTypes, INT } from './basic-types';
import { infinityBits, signBit, smallestNormalBits } from './floats';
import { arithmetic, choice, compare, convert, logical, unary } from './fold';
import { memberPlace } from './members';
import { after, declareWith, integer, local, reference, saved } from './nodes';

/** Builds one expression in which values are used more than once. */
export class Formula {
  private readonly first: Statement[] = [];

  constructor(
    readonly span: Span,
    readonly types: BasicTypes,
  ) {}

  save(value: Expression): Expression {
    return saved(value, this.first);
  }

  apply(left: Expression, operator: Arithmetic, right: Expression | bigint): Expression {
    return arithmetic(operator, left, this.like(left, right), this.span);
  }

  test(left: Expression, operator: Comparison, right: Expression | bigint): Expression {
    return compare(operator, left, this.like(left, right), this.span);
  }

  choose(test: Expression, yes: Expression, no: Expression | bigint): Expression {
    return choice(test, yes, this.like(yes, no), this.span);
  }

  /** The same bits in another type of the same size. */
  reinterpret(value: Expression, type: Type): Expression {
    const { span } = this;
    if (value.kind === 'float') return integer(value.bits, type, span);
    if (value.kind === 'integer') return { kind: 'float', bits: value.value, type, span };
    const members = [value.type, type].map((member, index) => ({ name: `as${index}`, type: member, offset: 0 }));
    const layout: RecordLayout = {
      keyword: 'union',
      tag: undefined,
      members,
      size: sizeOf(type),
      alignment: sizeOf(type),
    };
    const both = local('', { kind: 'record', layout }, span);
    this.first.push(declareWith(both, value));
    return memberPlace(reference(both, span), members[1], span);
  }

  finish(value: Expression): Expression {
    return after(this.first, value);
  }

  private like({ type }: Expression, value: Expression | bigint): Expression {
    return typeof value === 'bigint' ? integer(value, type, this.span) : value;
  }
}

type OfOne = (formula: Formula, value: Expression) => Expression;

const widthOf = ({ type }: Expression): bigint => BigInt(sizeOf(type) * 8);

const popcount: OfOne = (f, value) => {
  const x = f.save(value);
  const pairs = f.save(f.apply(x, '-', f.apply(f.apply(x, '>>', 1n), '&', 0x5555555555555555n)));
  const half = (of: Expression): Expression => f.apply(of, '&', 0x3333333333333333n);
  const nibbles = f.save(f.apply(half(pairs), '+', half(f.apply(pairs, '>>', 2n))));
  const bytes = f.apply(f.apply(nibbles, '+', f.apply(nibbles, '>>', 4n)), '&', 0x0f0f0f0f0f0f0f0fn);
  return convert(f.apply(f.apply(bytes, '*', 0x0101010101010101n), '>>', widthOf(x) - 8n), INT);
};

const ctz: OfOne = (f, x) => popcount(f, f.apply(unary('~', x, f.span), '&', f.apply(x, '-', 1n)));

const clz: OfOne = (f, value) => {
  let x = value;
  for (let shift = 1n; shift < widthOf(value); shift *= 2n) x = f.save(f.apply(x, '|', f.apply(x, '>>', shift)));
  return popcount(f, unary('~', x, f.span));
};

/** Each takes a saved, unsigned value, and gives an `int`. */
export const BIT_COUNTS: Readonly<Record<string, OfOne>> = {
  popcount,
  ctz,
  clz,
  parity: (f, x) => f.apply(popcount(f, x), '&', 1n),
  ffs: (f, x) => f.choose(x, f.apply(ctz(f, x), '+', 1n), 0n),
  clrsb: (f, x) => {
    const sign = unary('-', f.apply(x, '>>', widthOf(x) - 1n), f.span);
    return f.apply(clz(f, f.save(f.apply(x, '^', sign))), '-', 1n);
  },
};

export function swapBytes(f: Formula, x: Expression, size: number): Expression {
  const moved = Array.from({ length: size }, (_, index) =>
    f.apply(f.apply(f.apply(x, '>>', BigInt(index * 8)), '&', 0xffn), '<<', BigInt((size - 1 - index) * 8)),
  );
  return moved.reduce((all, byte) => f.apply(all, '|', byte));
}

const bitsOf: OfOne = (f, x) => f.reinterpret(x, f.types.ofSize(sizeOf(x.type), false));
const magnitudeOf: OfOne = (f, x) => f.apply(bitsOf(f, x), '&', signBit(sizeOf(x.type)) - 1n);
const signOf: OfOne = (f, x) => convert(f.apply(bitsOf(f, x), '>>', widthOf(x) - 1n), INT);
const infinityOf = ({ type }: Expression): bigint => infinityBits(sizeOf(type));

const isInfinite: OfOne = (f, x) =>
  f.choose(f.test(magnitudeOf(f, x), '==', infinityOf(x)), f.choose(signOf(f, x), integer(-1n, INT, f.span), 1n), 0n);

/** Each takes a saved `float` or `double`, and gives an `int`. */
export const FLOAT_TESTS: Readonly<Record<string, OfOne>> = {
  signbit: signOf,
  isnan: (f, x) => f.test(x, '!=', x),
  isinf: (f, x) => f.test(magnitudeOf(f, x), '==', infinityOf(x)),
  isinf_sign: isInfinite,
  isfinite: (f, x) => f.test(magnitudeOf(f, x), '<', infinityOf(x)),
  isnormal: (f, x) => {
    const smallest = smallestNormalBits(sizeOf(x.type));
    return f.test(f.apply(magnitudeOf(f, x), '-', smallest), '<', infinityOf(x) - smallest);
  },
};

type OfTwo = (formula: Formula, left: Expression, right: Expression) => Expression;

export const FLOAT_COMPARISONS: Readonly<Record<string, OfTwo>> = {
  isgreater: (f, x, y) => f.test(x, '>', y),
  isgreaterequal: (f, x, y) => f.test(x, '>=', y),
  isless: (f, x, y) => f.test(x, '<', y),
  islessequal: (f, x, y) => f.test(x, '<=', y),
  islessgreater: (f, x, y) => logical('||', f.test(x, '<', y), f.test(x, '>', y), f.span),
  isunordered: (f, x, y) => logical('||', f.test(x, '!=', x), f.test(y, '!=', y), f.span),
};

export const absolute: OfOne = (f, x) => {
  if (x.type.kind !== 'float') return f.choose(f.test(x, '<', 0n), unary('-', x, f.span), x);
  if (x.kind === 'float') return f.reinterpret(magnitudeOf(f, x), x.type);
  return { kind: 'unary', operator: 'abs', operand: x, type: x.type, span: f.span };
};

export const copySign: OfTwo = (f, x, y) =>
  f.reinterpret(f.apply(magnitudeOf(f, x), '|', f.apply(bitsOf(f, y), '&', signBit(sizeOf(y.type)))), x.type);
