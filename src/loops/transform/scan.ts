// Loops that run a union of polyhedra in the order of its times. Pieces whose times cannot interleave get loops of
// their own; the others share a loop over their hull, and each tests there what the loop does not ensure.
import { arithmetic } from '../../c/meaning/fold';
import { block, declareWith } from '../../c/meaning/nodes';
import type { Expression, Statement } from '../../c/tree';
import { replace } from '../../c/walk';
import { floorDivide, gcd } from '../../common/integers';
import type { Quotient } from '../code/bounds';
import { Builder } from '../code/builder';
import { Affine, type Unknown } from '../integer/affine';
import { implies, isEmpty } from '../integer/omega';
import { equal, type Constraint, type Polyhedron } from '../integer/polyhedron';
import { withoutImplied } from '../integer/project';
import { Obstacle, type Nest, type NestStatement } from '../model/nest';
import { rangeOfSum, type Quantity } from '../model/quantity';
import { hullOf, inOrderOfTime, labelOf, limitsOf, onlyValueOf } from './hull';
import { isFree, isolate, partOf, withValue, type Isolated, type Part } from './lattice';
import { runsIn, timeAt, type Schedule } from './schedule';

/** The code of a statement, given an expression for each sum of its iterators and its piece's locals. */
type Instantiate = (statement: NestStatement, valueOf: (sum: Affine) => Expression) => Statement;

const MAX_LOOPS = 500;

const isFixed = ({ affine }: Constraint): boolean => !affine.unknowns.some(isFree);

export const instantiate: Instantiate = ({ code, loops }, valueOf) =>
  replace(code, (node) => {
    const loop = node.kind === 'variable' && loops.find(({ iterator }) => iterator.variable === node.variable);
    return loop ? valueOf(Affine.of(loop.iterator)) : undefined;
  });

class Scanner {
  private loopCount = 0;

  constructor(
    private readonly builder: Builder,
    private readonly instantiate: Instantiate,
  ) {}

  /** `known` holds wherever this code runs. */
  scan(parts: readonly Part[], known: Polyhedron): Statement[] {
    if (parts.length === 0) return [];
    const { builder } = this;
    const shared = parts[0].points.filter(
      (one) => isFixed(one) && parts.slice(1).every(({ points }) => implies([...known, ...points], one)),
    );
    const tests = withoutImplied(shared, known);
    const code = this.sequence(parts, [...known, ...tests]);
    return tests.length > 0 ? [builder.when(builder.all(tests.map((test) => builder.holds(test))), code)] : code;
  }

  /** Solves the equalities, so that the free unknowns that are left range over all integers. */
  solved(part: Part, code: Statement[]): Part {
    const equality = part.points.find((one) => one.isEquality && !isFixed(one));
    return equality ? this.solved(this.fixed(isolate(part, equality.affine), Affine.ZERO, code), code) : part;
  }

  private sequence(parts: readonly Part[], known: Polyhedron): Statement[] {
    if (parts.every(({ times }) => times.length === 0))
      return parts.map((part) => this.leaf(part, known, parts.length));
    return inOrderOfTime(parts, known).flatMap((group) => {
      const timed = group.map((part) => isolate({ ...part, times: part.times.slice(1) }, timeAt(part, 0)));
      const isOneTime = timed.every(({ step, offset }) => step === 0n && offset.equals(timed[0].offset));
      const rest = timed.map(({ part }) => part);
      if (!isOneTime) return this.loop(timed, known);
      return group.length === parts.length ? this.sequence(rest, known) : this.scan(rest, known);
    });
  }

  private leaf(part: Part, known: Polyhedron, among: number): Statement {
    const { statements, values } = part;
    const [{ span }] = statements;
    const builder = new Builder(this.builder.types, span);
    // Pieces of one statement never both run, so they may end with equal times.
    if (among > 1) return block(this.scan([part], known), span);
    const free = [...values.values()].flatMap(({ unknowns }) => unknowns).find(isFree);
    if (free) return block(this.scan([{ ...part, times: [Affine.of(free)] }], known), span);
    const valueOf = (sum: Affine): Expression => builder.wrapping(sum.substitute((unknown) => values.get(unknown)));
    return block(
      statements.map((statement) => this.instantiate(statement, valueOf)),
      span,
    );
  }

  /** The part where its isolated sum has this value. Its points gain the test of whether there is such a place. */
  private fixed({ part, unknown, step, offset }: Isolated, value: Affine, code: Statement[]): Part {
    const multiple = value.minus(offset);
    if (!unknown) return { ...part, points: [...part.points, equal(multiple, 0n)] };
    const quotient = multiple.dividedBy(step) ?? Affine.of(this.define({ affine: multiple, divisor: step }, code));
    const rest = withValue(part, unknown, quotient);
    return { ...rest, points: [...rest.points, equal(quotient.times(step), multiple)] };
  }

  private define(quotient: Quotient, code: Statement[]): Quantity {
    const quantity = this.builder.newIterator('quotient');
    const [low, high] = rangeOfSum(quotient.affine).map((end) => floorDivide(end, quotient.divisor));
    quantity.range = [low, high];
    code.push(declareWith(quantity.variable, this.builder.floor(quotient)));
    return quantity;
  }

  /** Over the coarsest lattice that holds the times of all: `step * index + offset`. */
  private loop(timed: readonly Isolated[], known: Polyhedron): Statement[] {
    const { name, span } = labelOf(timed);
    if (++this.loopCount > MAX_LOOPS) throw new Obstacle(span, `it would take more than ${MAX_LOOPS} loops`);
    const builder = new Builder(this.builder.types, span);
    const gaps = timed.map(({ offset }) => offset.minus(timed[0].offset));
    const step = timed.map((one, at) => gcd(one.step, gcd(gaps[at].content, gaps[at].constant))).reduce(gcd);
    const index = builder.newIterator(name);
    const time = Affine.of(index).times(step).plus(remainderOf(timed[0].offset, step));
    const hull = hullOf(timed, index, time, known);
    if (!hull) return [];
    const [before, body]: Statement[][] = [[], []];
    const only = onlyValueOf(hull, index);
    if (only) {
      const fixedTime = time.substitute((unknown) => (unknown === index ? only : undefined));
      const parts = timed.map((one) => this.fixed(one, fixedTime, body));
      return [block([...body, ...this.scan(parts, known)], span)];
    }
    const { first, last, range } = limitsOf(hull, index, builder, before);
    index.range = range;
    const inside = [...known, ...hull.common];
    const parts = timed.map((one) => this.fixed(one, time, body));
    body.push(...this.scan(parts, inside));
    if (step === 1n) return [block([...before, builder.counted(index.variable, first, last, body)], span)];
    return [block([...before, ...strided(builder, index, time, [first, last], body)], span)];
  }
}

/** Each number in it modulo the step, which keeps what stands left of the diagonal small. */
function remainderOf({ terms, constant }: Affine, step: bigint): Affine {
  const reduce = (number: bigint): bigint => number - floorDivide(number, step) * step;
  return Affine.sum(
    [...terms].map(([unknown, factor]): [Unknown, bigint] => [unknown, reduce(factor)]),
    reduce(constant),
  );
}

/** A loop that counts the time itself, in its steps, and works out the index from it. */
function strided(builder: Builder, index: Quantity, time: Affine, ends: Expression[], body: Statement[]): Statement[] {
  const { span } = builder;
  const [step, offset] = [builder.constant(time.coefficientOf(index)), builder.wrapping(time.without(index))];
  // The range of the index holds both ends, so this shows that neither they nor the last step overflow.
  builder.exact(time);
  const before: Statement[] = [];
  const [first, last] = ends.map((end) => arithmetic('+', arithmetic('*', end, step, span), offset, span));
  const { variable } = builder.newIterator(`${index.name}_scaled`);
  const quotient = arithmetic('/', arithmetic('-', builder.read(variable), offset, span), step, span);
  const inner = [declareWith(index.variable, quotient), ...body];
  const limit = builder.keep('last', last, before);
  return [...before, builder.counted(variable, first, limit, inner, time.coefficientOf(index))];
}

/** Throws an `Obstacle` if a bound might overflow. */
export function scan(nest: Nest, schedule: Schedule, builder: Builder, instance: Instantiate): Statement[] {
  const scanner = new Scanner(builder, instance);
  const code: Statement[] = [];
  const parts = runsIn(schedule)
    .map(partOf)
    .filter(({ points }) => isEmpty([...nest.facts, ...points]) !== true)
    .map((part) => scanner.solved(part, code));
  return [...code, ...scanner.scan(parts, nest.facts)];
}
