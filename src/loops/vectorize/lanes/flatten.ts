// If-conversion: runs the statements of one iteration on lanes, taking both ways at each branch.
import { INT } from '../../../c/meaning/basic-types';
import { local, reference } from '../../../c/meaning/nodes';
import type { Expression, Place, Statement, Variable } from '../../../c/tree';
import type { Builder } from '../../code/builder';
import { assignedIn, registerOf } from '../../flow/variables';
import { asInequalities, negationsOf, type Constraint } from '../../integer/polyhedron';
import { Obstacle, type Access, type Nest, type NestStatement } from '../../model/nest';
import { isFixed, type Cell } from '../memory/cells';
import { divide } from './division';
import type { LaneGraph } from './graph';
import { operandsOf, type Lane } from './lane';
import type { Path } from './paths';
import { bytesFor } from './ranges';

type Holder = Cell | Variable;

const UNARY = { '-': 'neg', '~': 'not', abs: 'abs' } as const;

export class Flattener {
  /** What has been assigned so far. */
  values = new Map<Holder, Lane>();
  /** For each scalar that only some iterations leave a value in, one that holds the iterator of the latest. */
  readonly stamps = new Map<Holder, Variable>();
  private path: Path = new Map();
  private accesses: readonly Access[] = [];
  private target: Holder | undefined;

  constructor(
    private readonly nest: Nest,
    private readonly cells: ReadonlyMap<Access, Cell>,
    private readonly graph: LaneGraph,
    private readonly builder: Builder,
  ) {
    const { scalars, iterator, span } = nest.root;
    const type = builder.types.ofSize(
      Math.max(bytesFor([iterator.range[0] - 1n, iterator.range[1]], true), INT.size),
      true,
    );
    for (const [variable, role] of scalars)
      if (role.kind === 'private' && role.isLiveAfter && !role.isAlwaysWritten)
        this.stamps.set(variable, local('stamp', type, span));
  }

  add({ accesses, conditions, code }: NestStatement): void {
    this.accesses = accesses;
    const runUnder = ([first, ...rest]: readonly Constraint[]): void => {
      if (first) this.branch(this.maskOfConstraint(first), () => runUnder(rest));
      else this.run(code);
    };
    runUnder(asInequalities(conditions));
  }

  /** A constraint and its negation share one comparison, so that `if` and `else` are seen to belong together. */
  private maskOfConstraint(constraint: Constraint): Lane {
    const [leading = 1n] = constraint.affine.terms.values();
    if (leading < 0n) return this.graph.not(this.maskOfConstraint(negationsOf(constraint)[0]));
    return this.maskOf(this.builder.holds(constraint));
  }

  private run(code: Statement | undefined): void {
    if (code?.kind === 'block') for (const statement of code.statements) this.run(statement);
    else if (code?.kind === 'expression') this.perform(code.expression);
    else if (code?.kind === 'if') {
      const [yes, no] = [code.yes, code.no].map((arm) => () => this.run(arm));
      this.branch(this.maskOf(code.test), yes, no);
    } else if (code) throw new Obstacle(code.span, `it holds a '${code.kind}' statement`);
  }

  private perform(expression: Expression): void {
    if (expression.type.kind !== 'void') this.evaluate(expression);
    else if (expression.kind === 'convert') this.perform(expression.operand);
    else if (expression.kind === 'sequence') {
      for (const statement of expression.first) this.run(statement);
      if (expression.value) this.perform(expression.value);
    } else if (expression.kind === 'choice') {
      const [yes, no] = [expression.yes, expression.no].map((arm) => () => this.perform(arm));
      this.branch(this.maskOf(expression.test), yes, no);
    } else throw new Obstacle(expression.span, 'it holds an operation that has no vector form');
  }

  /** Gives what each way gave. Whatever either assigns becomes a choice by the mask. */
  private branch<T>(mask: Lane, yes: () => T, no?: () => T): (T | undefined)[] {
    const { values, path, graph } = this;
    const [opposite] = operandsOf(mask, 'not');
    const [taken, other] = [yes, no].map((way, index) => {
      this.values = new Map(values);
      this.path = new Map([...path, [opposite ?? mask, (index === 0) === !opposite]]);
      return { result: way?.(), values: this.values };
    });
    [this.values, this.path] = [values, path];
    for (const holder of new Set([...taken.values.keys(), ...other.values.keys()])) {
      const [a, b] = [taken, other].map((way) => way.values.get(holder) ?? this.firstValueOf(holder));
      values.set(holder, graph.select(mask, a, b, graph.typeOf(holder.type)));
    }
    return [taken.result, other.result];
  }

  private maskOf(test: Expression): Lane {
    const { graph } = this;
    if (test.kind === 'unary' && test.operator === '!') return graph.not(this.maskOf(test.operand));
    if (test.kind === 'compare') {
      const operands = [this.evaluate(test.left), this.evaluate(test.right)];
      graph.span = test.span;
      return graph.apply(test.operator, operands, graph.typeOf(test.left.type));
    }
    if (test.kind !== 'logical') return graph.mask(this.evaluate(test));
    const left = this.maskOf(test.left);
    const [right] = this.branch(test.operator === '&&' ? left : graph.not(left), () => this.maskOf(test.right));
    return graph.apply(test.operator === '&&' ? '&' : '|', [left, right!], INT);
  }

  private evaluate(node: Expression): Lane {
    const { graph } = this;
    graph.span = node.span;
    const type = graph.typeOf(node.type);
    const evaluateAll = (...operands: Expression[]): Lane[] => {
      const lanes = operands.map((operand) => this.evaluate(operand));
      graph.span = node.span;
      return lanes;
    };
    switch (node.kind) {
      case 'integer':
      case 'float':
      case 'label address':
        return graph.invariant(node);
      case 'variable':
      case 'dereference':
      case 'member':
        return graph.convert(this.read(this.holderOf(node)), type);
      case 'old value':
        return graph.convert(this.read(this.target!), type);
      case 'assign':
        return graph.convert(this.assign(node), type);
      case 'address':
        return this.addressOf(node.place);
      case 'convert':
      case 'expect':
        return graph.convert(evaluateAll(node.operand)[0], type);
      case 'unary':
        if (node.operator === '!') return graph.apply('neg', [this.maskOf(node)], type);
        return graph.apply(UNARY[node.operator], evaluateAll(node.operand), type);
      case 'compare':
      case 'logical':
        return graph.apply('neg', [this.maskOf(node)], type);
      case 'arithmetic': {
        const operands = evaluateAll(node.left, node.right);
        if (type.kind === 'integer' && (node.operator === '/' || node.operator === '%'))
          return divide(graph, node.operator, operands, type, this.path.size === 0);
        return graph.apply(node.operator, operands, type);
      }
      case 'offset': {
        const [pointer, ...factors] = evaluateAll(node.pointer, node.index, node.scale);
        return graph.apply('+', [pointer, graph.apply('*', factors, type)], type);
      }
      case 'choice': {
        const mask = this.maskOf(node.test);
        const arms = [node.yes, node.no].map((arm) => () => evaluateAll(arm)[0]);
        const [yes, no] = this.branch(mask, arms[0], arms[1]);
        return graph.select(mask, yes!, no!, type);
      }
      case 'sequence':
        for (const statement of node.first) this.run(statement);
        return this.evaluate(node.value!);
      default:
        throw new Obstacle(node.span, 'it holds an operation that has no vector form');
    }
  }

  private addressOf(place: Expression): Lane {
    const { graph } = this;
    const { span } = place;
    if (place.kind === 'dereference') return this.evaluate(place.pointer);
    if (place.kind === 'variable')
      return graph.invariant({ kind: 'address', place, type: graph.types.pointerTo(place.type), span });
    if (place.kind !== 'member') throw new Obstacle(span, 'it takes the address of a temporary');
    const { size } = graph.types;
    return graph.apply('+', [this.addressOf(place.object), graph.constant(BigInt(place.offset), size)], size);
  }

  private holderOf(place: Place): Holder {
    const access = this.accesses.find((one) => one.place === place);
    const holder = registerOf(place) ?? (access && this.cells.get(access));
    if (!holder || assignedIn(place).size > 0) throw new Obstacle(place.span, 'it has an address that is not affine');
    return holder;
  }

  private firstValueOf(holder: Holder): Lane {
    const { graph, builder, nest } = this;
    const { span } = graph;
    if ('stride' in holder) {
      if (!isFixed(holder)) return graph.load(holder);
      const { base, offset, type } = holder;
      return graph.invariant({ kind: 'dereference', pointer: builder.address(base, offset, type), type, span }, holder);
    }
    const quantity = [nest.root.iterator, ...nest.parameters].find(({ variable }) => variable === holder);
    if (quantity) return graph.quantity(quantity);
    const isKept = nest.root.scalars.get(holder)?.kind === 'reduction' || [...this.stamps].flat().includes(holder);
    return isKept ? graph.accumulator(holder) : graph.invariant(reference(holder, span), holder);
  }

  private read(holder: Holder): Lane {
    if ('stride' in holder) {
      holder.reads.push(this.path);
      holder.isForwarded ||= this.values.has(holder);
    }
    return this.values.get(holder) ?? this.firstValueOf(holder);
  }

  private assign({ place, value, yieldsOld }: Expression & { kind: 'assign' }): Lane {
    const [outer, holder] = [this.target, this.holderOf(place)];
    const old = yieldsOld && this.read(holder);
    this.target = holder;
    const lane = this.graph.convert(this.evaluate(value), this.graph.typeOf(holder.type));
    this.target = outer;
    if ('stride' in holder) holder.writes.push(this.path);
    this.values.set(holder, lane);
    const stamp = this.stamps.get(holder);
    if (stamp) this.values.set(stamp, this.graph.quantity(this.nest.root.iterator));
    return old || lane;
  }
}
