// Tests as constraints, from the values that an evaluator has noted.
import type { Comparison, Expression } from '../../c/tree';
import { atLeast, atMost, equal, negationsOf, type Constraint, type Polyhedron } from '../integer/polyhedron';
import { Affine } from '../integer/affine';
import type { Evaluator } from './evaluate';
import { isInvariant, Product } from './quantity';
import { add, exactly, isFixed, plain, scale, type Value } from './values';

/** `difference OPERATOR 0`, as true integers. */
export interface Relation {
  readonly operator: Comparison;
  readonly difference: Value;
}

function operandOf(node: Expression, { values, invariants }: Evaluator): Value | undefined {
  const value = values.get(node);
  if (!value || node.type.kind !== 'integer') return value;
  const hasProduct = value.affine.unknowns.some((unknown) => unknown instanceof Product);
  return exactly(hasProduct && isFixed(value) ? invariants.whole(value, node.type) : value, node.type);
}

export function relationOf(test: Expression, evaluator: Evaluator): Relation | undefined {
  if (test.kind !== 'compare') {
    const difference = test.type.kind === 'integer' ? operandOf(test, evaluator) : undefined;
    return difference && { operator: '!=', difference };
  }
  const [a, b] = [test.left, test.right].map((side) => operandOf(side, evaluator));
  if (!a || !b || (a.base !== b.base && [a, b].some(({ base }) => base!.kind === 'unknown'))) return undefined;
  const apart = a.base === b.base ? plain(Affine.ZERO) : evaluator.invariants.distance(a.base!, b.base!);
  return { operator: test.operator, difference: { ...add(add(a, apart), scale(b, -1n)), base: undefined } };
}

/** The relation holds if any of them does. */
export function constraintsOf({ operator, difference: { affine } }: Relation): Constraint[] {
  if (operator === '==' || operator === '!=')
    return operator === '==' ? [equal(affine, 0n)] : negationsOf(equal(affine, 0n));
  const margin = operator.endsWith('=') ? 0n : 1n;
  return [operator.startsWith('<') ? atMost(affine, -margin) : atLeast(affine, margin)];
}

/** Each side is a union that holds all the points where the test has that outcome. */
interface Truth {
  readonly yes: readonly Polyhedron[];
  readonly no: readonly Polyhedron[];
  /** Whether it holds no others. */
  readonly isExact: boolean;
}

const UNDECIDED: Truth = { yes: [[]], no: [[]], isExact: false };
const MAX_PIECES = 6;

/** Where that would have too many pieces, it is just the first. */
export const intersection = (a: readonly Polyhedron[], b: readonly Polyhedron[]): readonly Polyhedron[] =>
  a.length * b.length > MAX_PIECES ? a : a.flatMap((one) => b.map((other) => [...one, ...other]));

const negated = ({ yes, no, isExact }: Truth): Truth => ({ yes: no, no: yes, isExact });

function conjunction(a: Truth, b: Truth): Truth {
  const isSmall = a.yes.length * b.yes.length <= MAX_PIECES && a.no.length + b.no.length <= MAX_PIECES;
  if (!isSmall) return UNDECIDED;
  return { yes: intersection(a.yes, b.yes), no: [...a.no, ...b.no], isExact: a.isExact && b.isExact };
}

/** `accepts` is asked about each comparison that is affine, and must see to its needs. */
export function truthOf(test: Expression, evaluator: Evaluator, accepts: (difference: Value) => boolean): Truth {
  const of = (part: Expression): Truth => truthOf(part, evaluator, accepts);
  if (test.kind === 'expect') return of(test.operand);
  if (test.kind === 'unary' && test.operator === '!') return negated(of(test.operand));
  if (test.kind === 'logical') {
    const [a, b] = [of(test.left), of(test.right)];
    return test.operator === '&&' ? conjunction(a, b) : negated(conjunction(negated(a), negated(b)));
  }
  const relation = relationOf(test, evaluator);
  if (!relation || !accepts(relation.difference)) return UNDECIDED;
  const yes = constraintsOf(relation);
  const no = relation.operator === '!=' ? [equal(relation.difference.affine, 0n)] : negationsOf(yes[0]);
  return { yes: yes.map((one) => [one]), no: no.map((one) => [one]), isExact: true };
}

export const hasIterator = ({ affine }: Value): boolean => !affine.unknowns.every(isInvariant);
