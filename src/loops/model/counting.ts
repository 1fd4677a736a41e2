// Finding a loop's induction variables, and from them and its test, its bounds.
import type { Expression, Statement, Variable } from '../../c/tree';
import { rangeOf } from '../../c/types';
import type { Node } from '../../c/walk';
import { abs } from '../../common/integers';
import { boundsOf } from '../code/bounds';
import type { Builder } from '../code/builder';
import { assignedIn, readIn } from '../flow/variables';
import { Affine } from '../integer/affine';
import { atLeast, atMost, equal, tightened, type Constraint, type Polyhedron } from '../integer/polyhedron';
import type { Evaluator, Variables } from './evaluate';
import { withoutExtremes } from './extremes';
import { attempt, Obstacle, type Base, type SourceLoop } from './nest';
import { isLinear, Quantity } from './quantity';
import { spellingOf } from './spelling';
import { constraintsOf, relationOf, type Relation } from './truth';
import { add, exactly, factorsIn, isComputable, isFixed, needOf, needsAt, plain, product, scale } from './values';
import { somewhereIn, truncated, valueAt, type Need, type Value } from './values';

export interface Count {
  readonly iterator: Quantity;
  readonly counter: string;
  readonly first: Affine;
  readonly bounds: Polyhedron;
  /** What must hold as the loop starts. */
  readonly needsAtStart: readonly Need[];
  /** What must hold in each iteration, for the test after it. */
  readonly needsWithin: readonly Need[];
  /** The variables that the loop assigns, just after the test of an iteration. */
  readonly afterTest: Variables;
}

const conjunctsOf = (test: Expression): Expression[] =>
  test.kind === 'logical' && test.operator === '&&'
    ? [test.left, test.right].flatMap(conjunctsOf)
    : test.kind === 'expect'
      ? conjunctsOf(test.operand)
      : [test];

export class LoopCounter {
  constructor(
    private readonly builder: Builder,
    /** Loops that are known not to be countable. */
    private readonly refusals: ReadonlyMap<Statement, Obstacle>,
  ) {}

  /** Leaves the evaluator at the start of the body. Throws an `Obstacle`. */
  enter(loop: SourceLoop, evaluator: Evaluator): Count {
    const { test } = loop;
    const refusal = this.refusals.get(loop);
    if (refusal) throw refusal;
    if (!test) throw new Obstacle(loop.span, 'it has no test');
    const steps = this.stepsOf(loop, [test, loop.body, loop.step], evaluator);
    // A `do` loop is a `while` loop that starts one test earlier, if that test would have passed.
    const early = loop.testsFirst ? undefined : this.stepsOf(loop, [test], evaluator);
    const starts: Variables = new Map();
    for (const variable of assignedIn(loop)) {
      const [start, step] = [evaluator.read(variable), early ? early.get(variable) : plain(Affine.ZERO)];
      starts.set(variable, start && step && isComputable(step) ? add(start, scale(step, -1n)) : undefined);
    }

    const { iterator, counter, first } = this.iteratorOf(test, starts, steps);
    const done = plain(Affine.of(iterator).minus(first));
    for (const [variable, start] of starts) {
      const step = steps.get(variable);
      const moved = step && isComputable(step) ? product(step, done) : undefined;
      const value = start && (moved ? add(start, moved) : step && start.base && somewhereIn(start.base));
      evaluator.variables.set(variable, value && truncated(value, variable.type));
    }
    evaluator.run(test);

    const parts = conjunctsOf(test).map((part) => this.limitOf(part, iterator, first, evaluator));
    const uppers = parts.flatMap((part) => part.uppers);
    const lowers = withoutExtremes(atLeast(iterator, first));
    if (!lowers?.every(({ affine }) => isLinear(affine))) throw new Obstacle(loop.span, 'its start is not affine');
    const needs = parts.flatMap((part) => part.needs);
    const atStart = [...needs, ...(loop.testsFirst ? [] : uppers.map(needOf))];
    return {
      iterator,
      counter,
      first,
      bounds: [...lowers, ...uppers].map(tightened),
      needsAtStart: [...needsAt(atStart, iterator, first), ...parts.flatMap((part) => part.needsAtStart)],
      needsWithin: needsAt(needs, iterator, Affine.of(iterator).plus(1n)),
      afterTest: new Map([...starts.keys()].map((variable) => [variable, evaluator.variables.get(variable)])),
    };
  }

  /** Leaves the evaluator after the loop. */
  leave({ iterator, first, bounds, afterTest }: Count, evaluator: Evaluator): void {
    const { uppers } = boundsOf(iterator, bounds);
    const end = uppers.length === 1 && uppers[0].divisor === 1n ? uppers[0].affine.plus(1n) : undefined;
    for (const [variable, value] of afterTest) {
      const isCounted = value && end && isLinear(first) && isComputable(plain(value.affine));
      const last = isCounted && valueAt(value, iterator, end);
      const kept = last ? { ...last, needs: [...last.needs, needOf(atLeast(end, first))] } : undefined;
      evaluator.variables.set(variable, kept ?? (value?.base && somewhereIn(value.base)));
    }
  }

  /** What running the parts adds to each variable. For a pointer that stays within its base, that may be anything. */
  private stepsOf(loop: SourceLoop, parts: readonly (Node | undefined)[], evaluator: Evaluator): Map<Variable, Value> {
    const trial = evaluator.fork();
    const starts = new Map<Variable, Value>();
    for (const variable of assignedIn(loop)) {
      if (evaluator.invariants.covers(variable.type)) starts.set(variable, this.placeholderOf(variable));
      trial.variables.set(variable, starts.get(variable));
    }
    for (const part of parts) if (part) this.skim(part, trial);

    const placeholders = new Set([...starts.values()].flatMap(({ affine }) => affine.unknowns));
    const steps = new Map<Variable, Value>();
    for (const [variable, start] of starts) {
      const end = trial.variables.get(variable);
      if (!end || end.base !== start.base) continue;
      const step = { ...end, affine: end.affine.minus(start.affine), base: undefined };
      const sums = [step.affine, ...step.needs.map(({ constraint }) => constraint.affine)];
      const isSteady = sums.flatMap(factorsIn).every((one) => one instanceof Quantity && !placeholders.has(one));
      if (isSteady) steps.set(variable, step);
      else if (start.base) steps.set(variable, { ...somewhereIn(start.base), base: undefined });
    }
    return steps;
  }

  private placeholderOf({ name, type }: Variable): Value {
    const base: Base = { kind: 'unknown', name };
    if (type.kind !== 'integer') return plain(Affine.ZERO, base);
    return plain(Affine.of(new Quantity('iterator', name, rangeOf(type), this.builder.indexType, this.builder.span)));
  }

  /** Runs code for its effect on variables, taking each loop that can be counted in one step. */
  private skim(node: Node, evaluator: Evaluator): void {
    if (node.kind === 'block') return node.statements.forEach((statement) => this.skim(statement, evaluator));
    const count = node.kind === 'loop' ? attempt(() => this.enter(node, evaluator)) : undefined;
    if (!count || count instanceof Obstacle) evaluator.run(node);
    else this.leave(count, evaluator);
  }

  private iteratorOf(
    test: Expression,
    starts: Variables,
    steps: Map<Variable, Value>,
  ): Pick<Count, 'iterator' | 'counter' | 'first'> {
    const moving = [...readIn(test)].filter((variable) => steps.has(variable));
    for (const variable of moving) {
      const [start, { affine: step }] = [starts.get(variable), steps.get(variable)!];
      if (!start || variable.type.kind !== 'integer' || !step.isConstant || abs(step.constant) !== 1n) continue;
      const iterator = this.builder.newIterator(step.constant > 0n ? variable.name || 'n' : `neg_${variable.name}`);
      return { iterator, counter: variable.name, first: exactly(start, variable.type).affine.times(step.constant) };
    }
    const counter = moving[0]?.name ?? '';
    return { iterator: this.builder.newIterator(`${counter}_count`), counter, first: Affine.ZERO };
  }

  private limitOf(
    test: Expression,
    iterator: Quantity,
    first: Affine,
    evaluator: Evaluator,
  ): { uppers: Constraint[]; needs: readonly Need[]; needsAtStart: Need[] } {
    const refuse = (why: string): Obstacle => new Obstacle(test.span, `its test '${spellingOf(test)}' ${why}`);
    const relation = relationOf(test, evaluator);
    const isRising = (one: Constraint): boolean => one.affine.coefficientOf(iterator) < 0n && !one.isEquality;
    const upper = relation && constraintsOf(relation).find(isRising);
    const uppers = upper && withoutExtremes(upper);
    if (relation && !upper && isLinear(relation.difference.affine)) throw refuse('does not limit a counter');
    if (!uppers?.every((one) => isRising(one) && isLinear(one.affine))) throw refuse('is not affine');
    const { operator, difference } = relation as Relation;
    if (operator !== '!=') return { uppers, needs: difference.needs, needsAtStart: [] };

    // The counter must meet the limit exactly.
    const stride = -upper!.affine.coefficientOf(iterator);
    const gap = valueAt(plain(upper!.affine.plus(1n)), iterator, first);
    const meeting = [atMost(0n, gap.affine)];
    if (!gap.affine.dividedBy(stride)) {
      if (!isFixed(gap) || gap.affine.isConstant) throw refuse('may be stepped over');
      meeting.push(equal(evaluator.invariants.remainder(gap, stride).affine, 0n));
    }
    return { uppers, needs: difference.needs, needsAtStart: meeting.map(needOf) };
  }
}
