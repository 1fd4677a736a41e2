// Unroll-and-jam with scalar replacement, after Callahan, Carr and Kennedy: where an outer loop updates the same cells
// again and again, several of its iterations share one load and one store of each. No cell's updates change their order.
import { arithmetic, compare } from '../../c/meaning/fold';
import { declareWith, evaluate, local } from '../../c/meaning/nodes';
import { areCompatibleUnqualified, unqualified } from '../../c/meaning/type-rules';
import type { Expression, Statement } from '../../c/tree';
import { isScalar } from '../../c/types';
import { replace, type Node } from '../../c/walk';
import { abs } from '../../common/integers';
import { Builder } from '../code/builder';
import { replaceNest } from '../code/replace-nest';
import type { LoopContext } from '../context';
import { findDependences } from '../dependences/find';
import { disjointTests } from '../dependences/overlap-tests';
import { Affine } from '../integer/affine';
import { attempt, Obstacle, strideOf, type Access, type Nest, type NestLoop } from '../model/nest';
import type { Rewritten } from './plan';

const FACTOR = 4;
/** The copies of a larger statement would not fit in the registers. */
const MAX_ACCESSES = 5;

interface Update {
  readonly inner: NestLoop;
  readonly assignment: Expression & { readonly kind: 'assign' };
  /** Those to the cell that it updates. */
  readonly own: readonly Access[];
  /** Reads that do not change in the inner loop. */
  readonly invariants: readonly Access[];
}

/** Present if the nest is two loops around `cell = f(cell, …)`, where only the inner one moves the cell. */
function updateOf(nest: Nest): Update | undefined {
  const { root, loops, statements } = nest;
  if (loops.length !== 2 || statements.length !== 1 || statements[0].loops.length !== 2) return undefined;
  const [inner, [{ code, accesses, conditions }]] = [loops[1], statements];
  if (conditions.length + inner.conditions.length > 0 || accesses.length > MAX_ACCESSES) return undefined;
  if (inner.bounds.some(({ affine }) => affine.terms.has(root.iterator))) return undefined;
  if (root.iterator.range[1] - root.iterator.range[0] < 2 * FACTOR) return undefined;
  if (code.kind !== 'expression' || code.expression.kind !== 'assign') return undefined;
  const assignment = code.expression;
  const [write, ...otherWrites] = accesses.filter(({ isWrite }) => isWrite);
  if (otherWrites.length > 0 || write?.place !== assignment.place || !isScalar(write.place.type)) return undefined;
  if (strideOf(write, root.iterator) !== 0n || abs(strideOf(write, inner.iterator) ?? 0n) < write.size)
    return undefined;

  const isOwn = ({ base, offset, place: { type } }: Access): boolean =>
    base === write.base && offset.equals(write.offset) && areCompatibleUnqualified(type, write.place.type);
  const own = accesses.filter(isOwn);
  const isAlone = findDependences(nest).dependences.every(({ source, sink }) => isOwn(source) && isOwn(sink));
  const invariants = accesses.filter(
    (access) => !access.isConditional && isScalar(access.place.type) && strideOf(access, inner.iterator) === 0n,
  );
  return isAlone && own.length > 1 ? { inner, assignment, own, invariants } : undefined;
}

/** The body of the outer loop, for `FACTOR` of its iterations. */
function jammed({ root }: Nest, { inner, assignment, own, invariants }: Update, builder: Builder): Statement[] {
  const cell = local('cell', unqualified(assignment.place.type), assignment.span);
  const hoisted: Statement[] = [];
  const updates = Array.from({ length: FACTOR }, (_, copy) => {
    const later = (node: Node): Expression | undefined =>
      node.kind === 'variable' && node.variable === root.iterator.variable
        ? builder.wrapping(Affine.of(root.iterator).plus(BigInt(copy)))
        : undefined;
    const value = replace(assignment.value, (node) => {
      if (node.kind === 'old value' || own.some(({ place }) => place === node)) return builder.read(cell);
      const invariant = invariants.find(({ place }) => place === node);
      return invariant ? builder.keep('invariant', replace(invariant.place, later), hoisted) : later(node);
    });
    return builder.assign(cell, value);
  });
  const body = [
    declareWith(cell, assignment.place),
    ...updates,
    evaluate({ ...assignment, value: builder.read(cell) }),
  ];
  return [...hoisted, new Builder(builder.types, inner.span).loop(inner.iterator, inner.bounds, body)];
}

function codeOf(nest: Nest, update: Update, builder: Builder): Statement {
  const { iterator, bounds, span } = nest.root;
  const { inner } = update;
  const code: Statement[] = [];
  const { first, last } = builder.limits(iterator, bounds, code);
  const within = builder.limits(inner.iterator, inner.bounds, code);
  const minus = (a: Expression, b: Expression): Expression => arithmetic('-', a, b, span);
  const grouped: Statement[] = [];
  const count = arithmetic('+', minus(last, first), builder.constant(1), span);
  const end = builder.keep('last', minus(last, arithmetic('&', count, builder.constant(FACTOR - 1), span)), grouped);
  const next = arithmetic('+', end, builder.constant(1), span);
  grouped.push(
    builder.counted(iterator.variable, first, end, jammed(nest, update, builder), BigInt(FACTOR)),
    builder.counted(iterator.variable, next, last, [builder.item(inner)]),
  );
  // Only then does the source read the invariants.
  const runs = builder.all([compare('<=', first, last, span), compare('<=', within.first, within.last, span)]);
  const tests = disjointTests(nest, builder, findDependences(nest).overlaps);
  return replaceNest(nest, builder, [...code, builder.when(runs, grouped)], tests);
}

/** Absent if the nest is not of that kind. */
export function unrolledAndJammed(nest: Nest, { types }: LoopContext): Rewritten | undefined {
  const update = updateOf(nest);
  const code = update && attempt(() => codeOf(nest, update, new Builder(types, nest.root.span)));
  if (!code || code instanceof Obstacle) return undefined;
  return { code, text: `unrolled '${nest.root.counter}' by ${FACTOR} into '${update.inner.counter}'` };
}
