// Affine expressions, bounds and loops as typed trees.
import { INT, type BasicTypes } from '../../c/meaning/basic-types';
import { arithmetic, choice, compare, convert, logical, unary } from '../../c/meaning/fold';
import { block, declareWith, evaluate, integer, local, reference, truthValue } from '../../c/meaning/nodes';
import { unqualified } from '../../c/meaning/type-rules';
import type { Expression, Statement, Variable } from '../../c/tree';
import { rangeOf, type IntegerType, type Type } from '../../c/types';
import { abs, floorDivide, greatest, isPowerOfTwo, log2 } from '../../common/integers';
import type { Span } from '../../source/file';
import { Affine, type Unknown } from '../integer/affine';
import type { Constraint, Polyhedron } from '../integer/polyhedron';
import { Obstacle, type Base, type NestItem } from '../model/nest';
import { Quantity, factorsOf, noteRange, rangeOfSum } from '../model/quantity';
import { boundsOf, rangeOfExtreme, type Quotient } from './bounds';

/** Every unknown that it is given must be a `Quantity` or a product of them. */
export class Builder {
  /** That of iterators, parameters and subscripts: signed, and as wide as a pointer. */
  readonly indexType: IntegerType;

  constructor(
    readonly types: BasicTypes,
    readonly span: Span,
  ) {
    this.indexType = types.difference;
  }

  /** Its `range` must be set, with `rangeWithin`, before it is used. */
  newIterator(name: string): Quantity {
    return new Quantity('iterator', name, rangeOf(this.indexType), this.indexType, this.span);
  }

  constant(value: bigint | number, type: Type = this.indexType): Expression {
    return integer(value, type, this.span);
  }

  read(variable: Variable): Expression {
    return reference(variable, this.span);
  }

  assignment(variable: Variable, value: Expression): Expression {
    const { span } = this;
    const type = unqualified(variable.type);
    return { kind: 'assign', place: reference(variable, span), value, yieldsOld: false, type, span };
  }

  assign(variable: Variable, value: Expression): Statement {
    return evaluate(this.assignment(variable, value));
  }

  /** Adds to `statements` the keeping of a value in a new variable, unless it is a constant or a local already. */
  keep(name: string, value: Expression, statements: Statement[]): Expression {
    if (value.kind === 'integer' || (value.kind === 'variable' && value.variable.kind === 'local')) return value;
    const variable = local(name, unqualified(value.type), this.span);
    statements.push(declareWith(variable, value));
    return this.read(variable);
  }

  /** The value modulo the range of the index type, which is enough for an address or a narrower counter. */
  wrapping(affine: Affine): Expression {
    const { span } = this;
    const terms = [...affine.terms].sort(([, a], [, b]) => Number(a < 0n) - Number(b < 0n));
    const startsWithConstant = terms.length === 0 || (terms[0][1] < 0n && affine.constant !== 0n);
    let sum = startsWithConstant ? this.constant(affine.constant) : undefined;
    for (const [unknown, coefficient] of terms) {
      const factors = factorsOf(unknown).map((factor) => this.read((factor as Quantity).variable));
      if (abs(coefficient) !== 1n) factors.unshift(this.constant(abs(coefficient)));
      const term = factors.reduce((a, b) => arithmetic('*', a, b, span));
      if (sum) sum = arithmetic(coefficient < 0n ? '-' : '+', sum, term, span);
      else sum = coefficient < 0n ? unary('-', term, span) : term;
    }
    if (startsWithConstant || affine.constant === 0n) return sum!;
    return arithmetic(affine.constant < 0n ? '-' : '+', sum!, this.constant(abs(affine.constant)), span);
  }

  /** The true value. Throws an `Obstacle` unless the ranges show that no step on the way to it overflows. */
  exact(affine: Affine): Expression {
    const magnitude = (part: Affine): bigint => rangeOfSum(part).map(abs).reduce(greatest);
    let total = abs(affine.constant);
    for (const term of affine.terms) total += magnitude(Affine.sum([term]));
    // One to spare, so that an iterator can pass its bound.
    if (total >= rangeOf(this.indexType)[1])
      throw new Obstacle(this.span, `the bound ${affine.toString()} might not fit in '${this.indexType.name}'`);
    return this.wrapping(affine);
  }

  floor({ affine, divisor }: Quotient): Expression {
    const { span } = this;
    if (affine.isConstant) return this.exact(Affine.of(floorDivide(affine.constant, divisor)));
    const value = this.exact(affine);
    if (divisor === 1n) return value;
    if (isPowerOfTwo(divisor)) return arithmetic('>>', value, this.constant(log2(divisor), INT), span);
    const isNegative = compare('<', value, this.constant(0), span);
    const dividend =
      rangeOfSum(affine)[0] >= 0n ? value : choice(isNegative, this.exact(affine.minus(divisor - 1n)), value, span);
    return arithmetic('/', dividend, this.constant(divisor), span);
  }

  /** Of at least one value. What it works out on the way is added to `statements`. */
  extreme(kind: 'min' | 'max', values: readonly Expression[], statements: Statement[]): Expression {
    return values.reduce((one, other) => {
      const [a, b] = [one, other].map((value) => this.keep(kind, value, statements));
      return choice(compare(kind === 'min' ? '<' : '>', a, b, this.span), a, b, this.span);
    });
  }

  /** The first and last value of an unknown under its bounds. The last may be less than the first. */
  limits(unknown: Unknown, bounds: Polyhedron, statements: Statement[]): { first: Expression; last: Expression } {
    const { lowers, uppers } = boundsOf(unknown, bounds);
    const limit = (name: string, kind: 'min' | 'max', quotients: Quotient[]): Expression => {
      const values = quotients.map((quotient) => this.floor(quotient));
      const value = this.extreme(kind, values, statements);
      const kept = this.keep(name, value, statements);
      if (kept !== value && kept.kind === 'variable')
        noteRange(kept.variable as Variable, { range: rangeOfExtreme(kind, quotients) });
      return kept;
    };
    return { first: limit('first', 'max', lowers), last: limit('last', 'min', uppers) };
  }

  holds({ affine, isEquality }: Constraint): Expression {
    const greater = Affine.sum([...affine.terms].filter(([, coefficient]) => coefficient > 0n));
    return compare(isEquality ? '==' : '>=', this.exact(greater), this.exact(greater.minus(affine)), this.span);
  }

  all(tests: readonly Expression[]): Expression {
    return tests.reduce((a, b) => logical('&&', a, b, this.span), truthValue(true, this.span));
  }

  any(tests: readonly Expression[]): Expression {
    return tests.reduce((a, b) => logical('||', a, b, this.span), truthValue(false, this.span));
  }

  when(test: Expression, yes: readonly Statement[], no?: readonly Statement[]): Statement {
    const { span } = this;
    if (test.kind === 'integer') return block(test.value ? yes : (no ?? []), span);
    return { kind: 'if', test, yes: block(yes, span), no: no && block(no, span), span };
  }

  /** `for (variable = first; variable <= last; variable += step) body`, where the body does not change `last`. */
  counted(variable: Variable, first: Expression, last: Expression, body: readonly Statement[], step = 1n): Statement {
    const { span } = this;
    const counter = this.read(variable);
    const next = this.assignment(variable, arithmetic('+', counter, this.constant(step, variable.type), span));
    const test = compare('<=', counter, last, span);
    const loop: Statement = { kind: 'loop', test, testsFirst: true, step: next, body: block(body, span), span };
    return block([declareWith(variable, first), loop], span);
  }

  loop(iterator: Quantity, bounds: Polyhedron, body: readonly Statement[]): Statement {
    const statements: Statement[] = [];
    const { first, last } = this.limits(iterator, bounds, statements);
    return block([...statements, this.counted(iterator.variable, first, last, body)], this.span);
  }

  /** A part of a nest as it stands, each loop with the span of its source. */
  item(item: NestItem): Statement {
    const inner = new Builder(this.types, item.span);
    const code =
      item.kind === 'statement'
        ? item.code
        : inner.loop(
            item.iterator,
            item.bounds,
            item.body.map((part) => this.item(part)),
          );
    return item.conditions.length ? this.when(this.all(item.conditions.map((one) => this.holds(one))), [code]) : code;
  }

  /** In bytes, from the second to the first. */
  distance(a: Base, b: Base): Expression {
    const [one, other] = [a, b].map((base) =>
      convert(this.address(base, Affine.ZERO, this.types.char), this.indexType),
    );
    return arithmetic('-', one, other, this.span);
  }

  /** A pointer to `target`, so many bytes past the base of an object or a pointer. */
  address(base: Base, offset: Affine, target: Type): Expression {
    const { span, types } = this;
    if (base.kind !== 'object' && base.kind !== 'pointer') throw new TypeError(`'${base.name}' has no address`);
    const type = types.pointerTo(target);
    const start: Expression =
      base.kind === 'pointer' ? base.pointer : { kind: 'address', place: reference(base.variable, span), type, span };
    const size = 'size' in target ? BigInt(target.size) : 1n;
    const elements = 'size' in target ? offset.dividedBy(size) : undefined;
    if (offset.equals(Affine.ZERO)) return convert(start, type, span);
    const pointer = convert(start, elements ? type : types.pointerTo(types.char), span);
    const [index, scale] = [this.wrapping(elements ?? offset), this.constant(elements ? size : 1n)];
    return convert({ kind: 'offset', pointer, index, scale, type: pointer.type, span }, type, span);
  }
}
