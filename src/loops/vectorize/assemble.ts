// What takes a loop's place: scalar iterations up to alignment, the tests, the vector loops, and the scalar rest.
// Where a test fails, the rest is all of the loop.
import { arithmetic, compare, unary } from '../../c/meaning/fold';
import { block, constantTruth, declareWith, evaluate } from '../../c/meaning/nodes';
import type { Expression, Statement } from '../../c/tree';
import { rangeOf } from '../../c/types';
import { abs } from '../../common/integers';
import { boundsOf } from '../code/bounds';
import type { Builder } from '../code/builder';
import { replaceNest } from '../code/replace-nest';
import type { Nest } from '../model/nest';
import { rangeOfSum } from '../model/quantity';
import type { Iteration } from './lanes/iteration';
import { alignmentTest } from './memory/alignment';
import type { Plan } from './plan';
import type { Variant } from './variant';

/** Whether the difference of its bounds always fits in the index type. */
function hasSmallBounds({ root: { iterator, bounds } }: Nest, { indexType }: Builder): boolean {
  const { lowers, uppers } = boundsOf(iterator, bounds);
  return [...lowers, ...uppers]
    .flatMap(({ affine }) => rangeOfSum(affine))
    .every((end) => abs(end) < rangeOf(indexType)[1] / 2n);
}

export function assemble(
  { nest, boundsTests }: Iteration,
  { loops, reserve, threshold, trips }: Plan,
  builder: Builder,
): Statement {
  const { span } = builder;
  const { iterator, bounds, body } = nest.root;
  const { alignment, tests } = loops[0];
  const statements: Statement[] = [];
  const { first, last } = builder.limits(iterator, bounds, statements);
  statements.push(declareWith(iterator.variable, first));
  const current = builder.read(iterator.variable);
  const plus = (value: Expression, addend: number): Expression =>
    addend === 0 ? value : arithmetic('+', value, builder.constant(addend), span);
  const advance = (by: Expression): Expression =>
    builder.assignment(iterator.variable, arithmetic('+', current, by, span));
  const isUnfinished = compare('<=', current, last, span);
  const scalarLoop = (test: Expression): Statement => {
    const code = block(
      body.map((item) => builder.item(item)),
      span,
    );
    return {
      kind: 'loop',
      test,
      testsFirst: true,
      step: advance(builder.constant(1)),
      body: code,
      isSettled: true,
      span,
    };
  };

  if (alignment.peeled) {
    const isMisaligned = unary('!', alignmentTest([alignment.peeled], loops[0], builder), span);
    statements.push(scalarLoop(builder.all([isUnfinished, isMisaligned])));
  }

  /** How many iterations vectors may still do, where that is known here. */
  let known = trips === undefined || alignment.peeled ? undefined : trips - BigInt(reserve);
  const available = (): Expression =>
    known === undefined ? plus(arithmetic('-', last, current, span), 1 - reserve) : builder.constant(known);
  const hasAtLeast = (count: number): Expression => compare('>=', available(), builder.constant(count), span);
  const conditions = [
    ...(hasSmallBounds(nest, builder) ? [] : [isUnfinished]),
    hasAtLeast(threshold - reserve),
    ...boundsTests,
    ...tests,
    ...(alignment.tested.length > 0 ? [alignmentTest(alignment.tested, loops[0], builder)] : []),
  ];
  const run = ({ factor, count, statements: code }: Variant): Statement => {
    const whole = arithmetic('&', available(), builder.constant(-factor), span);
    const done = evaluate(advance(builder.read(count)));
    const isEntered = loops.length === 1 ? builder.all([]) : hasAtLeast(factor);
    if (known !== undefined) known %= BigInt(factor);
    return builder.when(isEntered, [declareWith(count, whole), ...code, done]);
  };
  const isVectorized = builder.all(conditions);
  statements.push(builder.when(isVectorized, loops.map(run)));
  if (known !== 0n || reserve > 0 || !constantTruth(isVectorized)) statements.push(scalarLoop(isUnfinished));
  return replaceNest(nest, builder, statements);
}
