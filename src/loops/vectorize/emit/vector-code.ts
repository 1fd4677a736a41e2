// The statements of one vector loop as they are made, with the operations that the cost model is asked about.
import { INT } from '../../../c/meaning/basic-types';
import { convert } from '../../../c/meaning/fold';
import { declareWith, isConstant, local } from '../../../c/meaning/nodes';
import type { Comparison, Expression, Statement, Variable } from '../../../c/tree';
import { vectorOf, type Type, type VectorType } from '../../../c/types';
import type { Span } from '../../../source/file';
import type { Builder } from '../../code/builder';
import { Obstacle } from '../../model/nest';
import type { LaneType } from '../lanes/lane';
import type { Operation, VectorUnit } from '../vector-unit';

export interface Shape {
  /** Of a vector, in bytes. */
  readonly size: number;
  /** How many iterations one of the vector loop stands for. */
  readonly factor: number;
}

/** A value for each of `factor` iterations, in their order. */
export type Vectors = readonly Expression[];

export const missingPattern = (name: string, span: Span, purpose = ''): Obstacle =>
  new Obstacle(span, `the description has no pattern '${name}'${purpose}`);

function variableIn(value: Expression): unknown {
  if (value.kind === 'convert') return variableIn(value.operand);
  return value.kind === 'variable' ? value.variable : undefined;
}

/** What runs before, in or after the loop. */
export class Section {
  readonly statements: Statement[] = [];
  private readonly recorded: { operation: Operation; operands: readonly Expression[] }[] = [];
  private readonly positions = new Map<unknown, number>();
  private isFree = false;

  constructor(private readonly code: VectorCode) {}

  get operations(): Operation[] {
    return this.recorded.map(({ operation, operands }) => ({
      ...operation,
      inputs: operands.flatMap((operand) => this.positions.get(variableIn(operand)) ?? []),
    }));
  }

  record(operation: Operation, operands: readonly Expression[], result?: Expression): void {
    if (this.isFree && result) {
      const inputs = operands.flatMap((operand) => this.positions.get(variableIn(operand)) ?? []);
      if (inputs.length > 0) this.positions.set(variableIn(result), Math.max(...inputs));
      return;
    }
    if (result) this.positions.set(variableIn(result), this.recorded.length);
    this.recorded.push({ operation, operands });
  }

  /** What `make` applies costs nothing if the description has this pattern, which the backend puts in its place. */
  absorbedBy<T>(pattern: string, make: () => T): T {
    this.isFree = this.code.unit.has(pattern);
    const made = make();
    this.isFree = false;
    return made;
  }

  declare(name: string, value: Expression, type: Type = value.type): Variable {
    const variable = local(name, type, value.span);
    this.statements.push(declareWith(variable, value));
    return variable;
  }

  keep(value: Expression, type?: Type): Expression {
    return this.code.builder.read(this.declare('v', value, type));
  }

  /** For the next iteration, or for after the loop. */
  carry(variable: Variable, value: Expression): void {
    const position = this.positions.get(variableIn(value));
    if (position !== undefined) this.positions.set(variable, position);
    this.statements.push(this.code.builder.assign(variable, value));
  }

  apply(name: string, operands: readonly Expression[], type: Type, comparison?: Comparison): Expression {
    this.code.require(name);
    if (comparison && !this.code.unit.has(name, comparison)) {
      this.code.require(`one_cmpl${this.code.modeOf(type)}2`);
      throw missingPattern(name, this.code.span, ` for '${comparison}'`);
    }
    const result = this.keep({ kind: 'pattern', name, operands, comparison, type, span: this.code.span });
    this.record({ pattern: name, comparison }, operands, result);
    return result;
  }

  /** Such as `add`, whose operands and result have one mode. */
  lanewise(stem: string, ...operands: Expression[]): Expression {
    const { type } = operands[0];
    return this.apply(`${stem}${this.code.modeOf(type)}${operands.length + 1}`, operands, type);
  }

  extract(vector: Expression, lane: number): Expression {
    const { code } = this;
    const { element } = vector.type as VectorType;
    const name = `vec_extract${code.modeOf(vector.type)}${code.modeOf(element)}`;
    return this.apply(name, [vector, code.builder.constant(lane, INT)], element);
  }
}

export class VectorCode implements Shape {
  readonly before = new Section(this);
  readonly body = new Section(this);
  readonly after = new Section(this);
  readonly lacked = new Set<string>();
  readonly size: number;
  readonly factor: number;
  /** Of the source that code is being made for. */
  span: Span;
  private readonly splats = new Set<Expression>();
  private readonly vectorTypes = new Map<string, VectorType>();

  constructor(
    readonly unit: VectorUnit,
    readonly builder: Builder,
    shape: Shape,
  ) {
    [this.size, this.factor, this.span] = [shape.size, shape.factor, builder.span];
  }

  typeOf({ kind, size }: Pick<LaneType, 'kind' | 'size'>): VectorType {
    const element = kind === 'float' ? { kind, size } : this.builder.types.ofSize(size, true);
    const type = this.vectorTypes.get(kind + size) ?? vectorOf(element, this.size / size);
    if (type.count < 2) throw new Obstacle(this.span, `a vector of ${this.size} bytes holds only one of its values`);
    this.require(`mov${this.modeOf(type)}`);
    this.vectorTypes.set(kind + size, type);
    return type;
  }

  integers(size: number): VectorType {
    return this.typeOf({ kind: 'integer', size });
  }

  modeOf(type: Type): string {
    return this.unit.modeOf(type as LaneType | VectorType);
  }

  /** For a pattern that there is a slower way around. */
  offers(name: string): boolean {
    if (!this.unit.has(name)) this.lacked.add(name);
    return !this.lacked.has(name);
  }

  require(name: string): void {
    if (!this.unit.has(name)) throw missingPattern(name, this.span);
  }

  /** Makes each of the vectors that hold one value of the source. */
  each<T>({ count }: VectorType, make: (index: number) => T): T[] {
    return Array.from({ length: this.factor / count }, (_, index) => make(index));
  }

  /** The same bits. */
  view(operand: Expression, type: VectorType): Expression {
    return operand.type === type ? operand : { kind: 'convert', operand, type, span: this.span };
  }

  constant(type: VectorType, valueOf: (lane: number) => bigint | number): Expression {
    const elements = Array.from({ length: type.count }, (_, lane) =>
      this.builder.constant(valueOf(lane), type.element),
    );
    return this.before.keep({ kind: 'vector', elements, type, span: this.span });
  }

  /** The scalar is worked out before the loop. */
  splat(scalar: Expression, type: VectorType): Expression {
    const element = convert(scalar, type.element);
    const elements = Array.from({ length: type.count }, () => element);
    const vector = isConstant(element)
      ? this.before.keep({ kind: 'vector', elements, type, span: this.span })
      : this.before.apply(`vec_duplicate${this.modeOf(type)}`, [element], type);
    this.splats.add(vector);
    return vector;
  }

  isSplat(vector: Expression): boolean {
    return this.splats.has(vector);
  }
}
