// Runs code on symbols, and notes the value of each integer and pointer expression that has an affine one.
import { INT } from '../../c/meaning/basic-types';
import { isPlace } from '../../c/meaning/nodes';
import type { Expression, Place, Statement, Variable } from '../../c/tree';
import { isSigned, rangeOf, sizeOf } from '../../c/types';
import { partsOf, type Node } from '../../c/walk';
import { assignedIn, registerOf } from '../flow/variables';
import { Affine } from '../integer/affine';
import { atLeast } from '../integer/polyhedron';
import { Extreme } from './extremes';
import type { Invariants } from './invariants';
import { isRestricted, type Base } from './nest';
import type { Recipe } from './parameters';
import { add, asSubscript, either, exactly, isFixed, needOf, plain, product, scale } from './values';
import { somewhereIn, truncated, type Value } from './values';

export type Variables = Map<Variable, Value | undefined>;

type Of<Kind> = Extract<Expression, { kind: Kind }>;

const UNKNOWN_BASE: Base = { kind: 'unknown', name: '?' };

/** No node may stand twice in the code. */
export class Evaluator {
  /** Those that the nest assigns. */
  variables: Variables = new Map();
  /** When the source surely gets to the code that is run. */
  reach: Recipe['reach'];
  hasStored = false;
  readonly values = new Map<Node, Value | undefined>();
  readonly addresses = new Map<Node, Value>();
  private old: Value | undefined;

  constructor(
    readonly invariants: Invariants,
    /** Whether a node may become a parameter. */
    private readonly mayHoist: (node: Node) => boolean,
    private readonly atStart = new Map<Variable, Value>(),
  ) {}

  /** For finding out what some code would do. */
  fork(): Evaluator {
    const other = new Evaluator(this.invariants, this.mayHoist, this.atStart);
    other.variables = new Map(this.variables);
    return other;
  }

  read(variable: Variable): Value | undefined {
    if (!this.invariants.covers(variable.type)) return undefined;
    if (this.variables.has(variable)) return this.variables.get(variable);
    if (!this.atStart.has(variable))
      this.atStart.set(variable, this.defined(variable) ?? this.invariants.variable(variable));
    return this.atStart.get(variable);
  }

  /** Any loop in it is taken as one that cannot be counted. */
  run(node: Node | undefined): void {
    if (!node) return;
    if ('type' in node) this.evaluate(node);
    else if (node.kind === 'if') this.branch(node.test, node.yes, node.no);
    else if (node.kind === 'loop') this.repeat(node);
    else partsOf(node).forEach((part) => this.run(part));
  }

  /** Follows each way from the same start, and keeps what they agree on. */
  alternatives(one: () => void, other: () => void): void {
    const before = new Map(this.variables);
    one();
    const afterOne = this.variables;
    this.variables = before;
    other();
    for (const [variable, value] of afterOne) this.variables.set(variable, either(value, this.variables.get(variable)));
  }

  private defined(variable: Variable): Value | undefined {
    const definition = this.invariants.site.definitions.get(variable);
    const value = definition && new Evaluator(this.invariants, () => false, this.atStart).evaluate(definition);
    if (!value || !isFixed(value) || (value.mayWrap && !value.affine.isConstant)) return undefined;
    return variable.type.isRestrict && value.base?.kind === 'pointer' && !isRestricted(value.base) ? undefined : value;
  }

  private perhaps(action: () => void): void {
    const { reach } = this;
    this.reach = undefined;
    action();
    this.reach = reach;
  }

  private branch(test: Expression, yes: Node | undefined, no: Node | undefined): void {
    this.run(test);
    this.perhaps(() =>
      this.alternatives(
        () => this.run(yes),
        () => this.run(no),
      ),
    );
  }

  /** Jumps may leave out any part, so each starts knowing nothing of what the loop assigns. */
  private repeat(loop: Statement): void {
    const forget = (): void => assignedIn(loop).forEach((variable) => this.variables.set(variable, undefined));
    for (const part of partsOf(loop)) {
      forget();
      this.perhaps(() => this.run(part));
    }
    forget();
  }

  private evaluate(node: Expression): Value | undefined {
    const found = this.affineValueOf(node);
    const value = this.invariants.covers(node.type) ? (found ?? this.asParameter(node)) : undefined;
    this.values.set(node, value && truncated(value, node.type));
    return this.values.get(node);
  }

  private affineValueOf(node: Expression): Value | undefined {
    if (isPlace(node)) return this.contentOf(node);
    switch (node.kind) {
      case 'integer':
        return node.type.kind === 'integer' ? plain(Affine.of(node.value)) : undefined;
      case 'old value':
        return this.old;
      case 'address':
        return this.locate(node.place);
      case 'assign':
        return this.assign(node);
      case 'logical':
        this.branch(node.left, node.right, undefined);
        return undefined;
      case 'choice':
        this.branch(node.test, node.yes, node.no);
        return this.extreme(node);
    }
    partsOf(node).forEach((part) => this.run(part));
    return this.combine(node);
  }

  private combine(node: Expression): Value | undefined {
    switch (node.kind) {
      case 'sequence':
        return node.value && this.values.get(node.value);
      case 'expect':
        return this.values.get(node.operand);
      case 'convert':
        return this.convert(node);
      case 'offset':
        return this.offset(node);
      case 'unary':
      case 'arithmetic': {
        const value = this.arithmetic(node);
        return value && { ...value, mayWrap: value.mayWrap || !isSigned(node.type) };
      }
      default:
        return undefined;
    }
  }

  private arithmetic(node: Expression & { readonly operator: string }): Value | undefined {
    const operands = partsOf(node).map((part) => this.values.get(part));
    if (!operands.every((operand) => operand !== undefined) || node.type.kind !== 'integer') return undefined;
    const [a, b] = operands;
    if (!b)
      return node.operator === '!' ? undefined : add(scale(a, -1n), plain(Affine.of(node.operator === '~' ? -1n : 0n)));
    if (node.operator === '*') return product(a, b);
    if (node.operator === '+' || node.operator === '-') return add(a, scale(b, node.operator === '+' ? 1n : -1n));
    const { constant } = b.affine;
    if (!b.affine.isConstant || b.needs.length > 0 || constant <= 0n) return undefined;
    if (node.operator !== '/' && constant >= node.type.size * 8) return undefined;
    if (node.operator === '<<') return { ...scale(a, 1n << constant), mayWrap: true };
    if (isFixed(a) || (node.operator !== '/' && node.operator !== '>>')) return undefined;
    const { affine, needs } = exactly(a, node.type);
    const quotient = new Extreme('min', [{ affine, divisor: node.operator === '/' ? constant : 1n << constant }]);
    const roundsDown = node.operator === '/' ? [atLeast(affine, 0n)] : [];
    const all = [...needs.map(({ constraint }) => constraint), ...roundsDown];
    return { ...plain(Affine.of(quotient)), needs: all.map(needOf) };
  }

  private convert({ operand, type }: Of<'convert'>): Value | undefined {
    const value = this.values.get(operand);
    const from = operand.type;
    if (!value || from.kind !== type.kind) return undefined;
    if (from.kind !== 'integer' || type.kind !== 'integer') return value;
    const keepsValue = rangeOf(type)[0] <= rangeOf(from)[0] && rangeOf(type)[1] >= rangeOf(from)[1];
    if (type.size < from.size && isFixed(value) && !value.affine.isConstant) return undefined;
    const converted = type.size > from.size ? exactly(value, from) : value;
    return {
      ...converted,
      mayWrap: converted.mayWrap || type.size < INT.size || (!keepsValue && type.size <= from.size),
    };
  }

  private offset({ pointer, index, scale: size }: Of<'offset'>): Value | undefined {
    const [start, count, unit] = [pointer, index, size].map((part) => this.values.get(part));
    if (!start) return undefined;
    const anywhere = somewhereIn(start.base!);
    const bytes = unit && product(count ?? { ...anywhere, base: undefined }, unit);
    return bytes ? { ...asSubscript(add(start, bytes)), mayWrap: false } : anywhere;
  }

  /** `a < b ? a : b` and the like. */
  private extreme({ test, yes, no, type }: Of<'choice'>): Value | undefined {
    if (test.kind !== 'compare' || !/[<>]/.test(test.operator) || type.kind !== 'integer') return undefined;
    const values = [test.left, test.right, yes, no].map((part) => this.values.get(part));
    if (!values.every((value) => value !== undefined) || values.every(isFixed)) return undefined;
    if (sizeOf(test.left.type) !== type.size || isSigned(test.left.type) !== type.isSigned) return undefined;
    const exact = values.map((value) => exactly(value, type));
    const [left, right, one, other] = exact.map(({ affine }) => affine);
    const isStraight = left.equals(one) && right.equals(other);
    if (!isStraight && !(left.equals(other) && right.equals(one))) return undefined;
    const options = [left, right].map((affine) => ({ affine, divisor: 1n }));
    const extreme = new Extreme(test.operator.startsWith('<') === isStraight ? 'min' : 'max', options);
    const needs = exact.flatMap((value) => value.needs.map(({ constraint }) => needOf(constraint)));
    return { ...plain(Affine.of(extreme)), needs };
  }

  private assign({ place, value, yieldsOld }: Of<'assign'>): Value | undefined {
    const variable = registerOf(place);
    if (!variable) this.locate(place);
    const [outer, old] = [this.old, variable && this.read(variable)];
    this.old = old;
    const assigned = this.evaluate(value);
    this.old = outer;
    if (variable) this.variables.set(variable, assigned);
    else this.hasStored = true;
    return yieldsOld ? old : assigned;
  }

  private contentOf(place: Place): Value | undefined {
    const variable = registerOf(place);
    if (variable) return this.read(variable);
    const address = this.locate(place);
    if (!address || !isFixed(address) || !this.invariants.covers(place.type) || !this.mayHoist(place)) return undefined;
    return this.hoisted(place, this.invariants.load(place, address));
  }

  /** Absent for a member of a record that is not an object. */
  private locate(place: Expression): Value | undefined {
    let address: Value | undefined;
    if (place.kind === 'variable') address = plain(Affine.ZERO, this.invariants.parameters.object(place.variable));
    else if (place.kind === 'dereference') address = this.evaluate(place.pointer) ?? somewhereIn(UNKNOWN_BASE);
    else if (place.kind !== 'member') this.run(place);
    else {
      const whole = this.locate(place.object);
      address = whole && add(whole, plain(Affine.of(BigInt(place.offset))));
    }
    if (address) this.addresses.set(place, address);
    return address;
  }

  private asParameter(node: Expression): Value | undefined {
    if (!/^(integer|convert|unary|arithmetic|compare|logical|choice)$/.test(node.kind)) return undefined;
    const isKnown = (part: Node): boolean => this.values.get(part) !== undefined && isFixed(this.values.get(part)!);
    if (!this.mayHoist(node) || !partsOf(node).every(isKnown)) return undefined;
    return this.hoisted(
      node,
      this.invariants.operation(node, (part) => this.values.get(part)!),
    );
  }

  private hoisted(node: Node, recipe: Recipe): Value {
    recipe.nodes.add(node);
    // After a store, a loaded operand may differ from what it was before the nest, when it need not have been valid.
    const isDoubtful = this.hasStored && recipe.operands.some((one) => this.invariants.parameters.isLoaded(one));
    if (!isDoubtful) recipe.reach ??= this.reach;
    return recipe.value;
  }
}
