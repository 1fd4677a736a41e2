// Recognizing a scalar that only gathers values with one operator, so that parts of a loop may each gather their own.
import { isPure } from '../../c/meaning/nodes';
import { isBool } from '../../c/meaning/type-rules';
import type { Expression, Statement, Variable } from '../../c/tree';
import { rangeOf, sizeOf, type Type } from '../../c/types';
import { partsOf, type Node } from '../../c/walk';
import { assignedIn, readIn, registerOf, usesOldValue } from '../flow/variables';
import type { ReductionOperator } from './nest';

/** Whether every value of the second type is one of the first. */
function holdsAll(wide: Type, narrow: Type): boolean {
  if (wide.kind === 'float') return narrow.kind === 'float' && wide.size >= narrow.size;
  if (wide.kind !== 'integer' || narrow.kind !== 'integer') return false;
  return rangeOf(wide)[0] <= rangeOf(narrow)[0] && rangeOf(wide)[1] >= rangeOf(narrow)[1];
}

const unwidened = (value: Expression): Expression =>
  value.kind === 'convert' && holdsAll(value.type, value.operand.type) ? unwidened(value.operand) : value;

function areAlike(a: Node, b: Node): boolean {
  const [one, other] = [a, b] as unknown as Record<string, unknown>[];
  if (!['kind', 'operator', 'variable', 'offset', 'bits'].every((field) => one[field] === other[field])) return false;
  if (a.kind === 'integer' && one.value !== other.value) return false;
  const types = [a, b].map((node) => (node as Expression).type);
  const haveOneType = types[0].kind === types[1].kind && sizeOf(types[0]) === sizeOf(types[1]);
  if (!haveOneType || (types[0].kind === 'integer' && !holdsAll(types[0], types[1]))) return false;
  const parts = partsOf(b);
  return partsOf(a).every((part, index) => areAlike(part, parts[index]));
}

/** `none` where the scalar keeps its value, and `other` where anything else is done with it. */
type Use = ReductionOperator | 'none' | 'other';

const both = (a: Use, b: Use): Use => (a === 'none' ? b : b === 'none' || a === b ? a : 'other');

class Gathering {
  constructor(private readonly variable: Variable) {}

  statement(node: Node): Use {
    if (!readIn(node).has(this.variable) && !assignedIn(node).has(this.variable)) return 'none';
    if (node.kind === 'expression') {
      const value = this.assignedBy(node);
      return value ? this.update(value) : 'other';
    }
    if (node.kind === 'if' && this.isIn(node.test)) {
      const value = this.assignedBy(node.yes);
      return value && !node.no ? this.extreme(node.test, value, true) : 'other';
    }
    return 'type' in node
      ? 'other'
      : partsOf(node)
          .map((part) => this.statement(part))
          .reduce(both, 'none');
  }

  private assignedBy(node: Statement): Expression | undefined {
    if (node.kind === 'block') {
      const statements = node.statements.filter((part) => part.kind !== 'block' || part.statements.length > 0);
      return statements.length === 1 ? this.assignedBy(statements[0]) : undefined;
    }
    if (node.kind !== 'expression' || node.expression.kind !== 'assign') return undefined;
    const { place, value } = node.expression;
    return registerOf(place) === this.variable && !assignedIn(value).has(this.variable) ? value : undefined;
  }

  private isIn(value: Expression): boolean {
    return readIn(value).has(this.variable) || assignedIn(value).has(this.variable) || usesOldValue(value);
  }

  private isItself(value: Expression): boolean {
    return value.kind === 'old value' || registerOf(value) === this.variable;
  }

  /** Sums, products and bitwise operations may go through any type that has all the scalar's bits. */
  private update(value: Expression): Use {
    const { type } = this.variable;
    if (value.type.kind !== type.kind || sizeOf(value.type) < sizeOf(type)) return 'other';
    if (this.isItself(value)) return 'none';
    if (value.kind === 'convert') return this.update(value.operand);
    if (value.kind === 'choice') {
      const { test, yes, no } = value;
      if (!this.isIn(test)) return both(this.update(yes), this.update(no));
      if (this.isItself(unwidened(no))) return this.extreme(test, yes, true);
      return this.isItself(unwidened(yes)) ? this.extreme(test, no, false) : 'other';
    }
    if (value.kind !== 'arithmetic' || !'+-*&|^'.includes(value.operator)) return 'other';
    const { operator, left, right } = value;
    if (this.isIn(left) === this.isIn(right) || (operator === '-' && this.isIn(right))) return 'other';
    return both(operator === '-' ? '+' : (operator as Use), this.update(this.isIn(left) ? left : right));
  }

  /** The scalar takes the value if the test has that outcome. */
  private extreme(test: Expression, taken: Expression, outcome: boolean): Use {
    if (test.kind !== 'compare' || !/[<>]/.test(test.operator)) return 'other';
    const [left, right] = [test.left, test.right].map(unwidened);
    const rival = this.isItself(right) ? left : this.isItself(left) ? right : undefined;
    if (!rival || this.isIn(rival) || !isPure(rival) || !holdsAll(this.variable.type, rival.type)) return 'other';
    const inner = (value: Expression): Expression =>
      value.kind === 'convert' && holdsAll(value.type, rival.type) && !areAlike(value, rival)
        ? inner(value.operand)
        : value;
    if (!areAlike(inner(taken), rival)) return 'other';
    return (test.operator.startsWith('<') === (rival === left)) === outcome ? 'min' : 'max';
  }
}

export function reductionOf(variable: Variable, body: Statement): ReductionOperator | undefined {
  if (variable.type.kind === 'pointer' || isBool(variable.type)) return undefined;
  const use = new Gathering(variable).statement(body);
  return use === 'none' || use === 'other' ? undefined : use;
}
