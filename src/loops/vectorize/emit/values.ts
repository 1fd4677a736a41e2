// The vectors that hold each lane of the graph, made when they are first wanted and at the width that is wanted.
import { INT } from '../../../c/meaning/basic-types';
import { convert } from '../../../c/meaning/fold';
import type { Expression, Variable } from '../../../c/tree';
import type { VectorType } from '../../../c/types';
import { isPowerOfTwo, log2 } from '../../../common/integers';
import { Obstacle } from '../../model/nest';
import { constantOf, isComparison, isUniform, type Lane, type LaneOperation, type Linear } from '../lanes/lane';
import { bytesFor, hasSign, rangeOfAll } from '../lanes/ranges';
import type { Cell } from '../memory/cells';
import { compareVectors, operate, resize, selectVectors, stemOf } from './operations';
import type { VectorCode, Vectors } from './vector-code';
import type { Widths } from './widths';

const areSigned = (lanes: readonly Lane[]): boolean => lanes[0].type.kind === 'float' || hasSign(rangeOfAll(lanes));

export class Values {
  /** The vectors of the cells loaded so far, and of the accumulators. */
  readonly sources = new Map<Cell | Variable, Vectors>();
  private readonly known = new Map<string, Vectors>();
  private readonly inductions: { variable: Variable; step: Expression }[] = [];

  constructor(
    private readonly code: VectorCode,
    readonly widths: Widths,
  ) {}

  /** Of an integer, the value modulo the range of so many bytes. */
  of(lane: Lane, width: number): Vectors {
    const { code } = this;
    const key = `${lane.id} ${width}`;
    let vectors = this.known.get(key);
    if (!vectors) {
      const [working, outer] = [this.widths.working(lane, width), code.span];
      code.span = lane.span;
      if (working === width)
        vectors = this.reduced(lane, this.compute(lane, code.typeOf({ ...lane.type, size: width })));
      else vectors = resize(code, this.of(lane, this.between(working, width)), width, hasSign(lane.range));
      code.span = outer;
      this.known.set(key, vectors);
    }
    return vectors;
  }

  /** Comes last in the body. */
  stepInductions(): void {
    const { body, builder } = this.code;
    for (const { variable, step } of this.inductions)
      body.carry(variable, body.lanewise('add', builder.read(variable), step));
  }

  /** One step at a time, so that the widths on the way are shared. */
  private between(working: number, wanted: number): number {
    return working < wanted ? wanted / 2 : wanted * 2;
  }

  /** Where a narrow type wraps in wider lanes, the bits above it must follow. */
  private reduced(lane: Lane, vectors: Vectors): Vectors {
    const { type, wraps, range } = lane;
    const { code } = this;
    const wide = vectors[0].type as VectorType;
    const spare = (wide.element.size - type.size) * 8;
    if (!wraps || spare <= 0 || isUniform(lane)) return vectors;
    if (!hasSign(range)) {
      const mask = code.constant(wide, () => (1n << BigInt(type.size * 8)) - 1n);
      return vectors.map((vector) => code.body.lanewise('and', vector, mask));
    }
    const count = code.builder.constant(spare, INT);
    return vectors.map((vector) => code.body.lanewise('ashr', code.body.lanewise('ashl', vector, count), count));
  }

  private compute(lane: Lane, type: VectorType): Vectors {
    const { code } = this;
    if (lane.kind === 'linear') return this.linear(lane, type);
    if (lane.kind !== 'operation') return this.sources.get(lane.kind === 'load' ? lane.cell : lane.variable)!;
    const { operator, operands } = lane;
    if (operator === 'convert') return this.conversion(lane, type);
    if (operator === '<<' || operator === '>>') return this.shift(lane, type);
    const product = operator === '*' && type.element.kind === 'integer' && this.product(lane, type);
    if (product) return product;
    const inputs = operands.map((operand) => this.of(operand, type.element.size));
    return code.each(type, (index) => {
      const vectors = inputs.map((input) => input[index]);
      if (operator === 'select') return selectVectors(code, code.body, vectors);
      if (isComparison(operator)) return compareVectors(code, code.body, operator, vectors, areSigned(operands));
      if (operator === 'abs' && !areSigned(operands)) return vectors[0];
      return operate(code, code.body, operator, vectors, areSigned(operands));
    });
  }

  private linear({ expression, step }: Linear, type: VectorType): Vectors {
    const { code } = this;
    const { before, body, builder } = code;
    const start = code.splat(expression, type);
    if (step === 0n) return code.each(type, () => start);
    const ahead = (iterations: number): Expression => code.constant(type, () => step * BigInt(iterations));
    const ramp = code.constant(type, (lane) => step * BigInt(lane));
    const variable = before.declare('induction', before.lanewise('add', start, ramp));
    this.inductions.push({ variable, step: ahead(code.factor) });
    const first = builder.read(variable);
    return code.each(type, (index) => (index === 0 ? first : body.lanewise('add', first, ahead(index * type.count))));
  }

  private conversion({ operands: [operand], type: to, range, span }: LaneOperation, type: VectorType): Vectors {
    const { code } = this;
    const { size } = type.element;
    if (operand.type.kind === to.kind)
      return to.kind === 'integer'
        ? this.of(operand, size)
        : resize(code, this.of(operand, operand.type.size), size, true);
    const integers = to.kind === 'float' ? operand.range : range;
    if (bytesFor(integers) > size) throw new Obstacle(span, 'it converts integers to floats that are narrower');
    const isSigned = bytesFor(integers, true) <= size;
    const stem = to.kind === 'float' ? (isSigned ? 'float' : 'floatuns') : isSigned ? 'fix_trunc' : 'fixuns_trunc';
    return this.of(operand, size).map((vector) =>
      code.body.apply(`${stem}${code.modeOf(vector.type)}${code.modeOf(type)}2`, [vector], type),
    );
  }

  private shift({ operator, operands: [value, count] }: LaneOperation, type: VectorType): Vectors {
    const stem = stemOf(operator, hasSign(value.range));
    const vectors = this.of(value, type.element.size);
    if (isUniform(count)) return this.shiftAll(stem, vectors, convert(count.expression, INT));
    const counts = this.of(count, type.element.size);
    return vectors.map((vector, index) => this.code.body.lanewise(`v${stem}`, vector, counts[index]));
  }

  private shiftAll(stem: string, vectors: Vectors, count: Expression): Vectors {
    const { code } = this;
    const type = vectors[0].type as VectorType;
    if (count.kind === 'integer' && count.value === 0n) return vectors;
    if (count.kind === 'integer' && (count.value < 0n || count.value >= type.element.size * 8))
      return vectors.map(() => code.constant(type, () => 0));
    const kept = code.builder.keep('count', count, code.before.statements);
    return vectors.map((vector) => code.body.lanewise(stem, vector, kept));
  }

  /** By a widening multiplication or a shift, if one will do. */
  private product({ operands }: LaneOperation, type: VectorType): Vectors | undefined {
    const { code, widths } = this;
    const half = type.element.size / 2;
    if (operands.every((lane) => widths.natural(lane) <= half) && bytesFor(rangeOfAll(operands)) <= half) {
      const nameOf = (index: number): string =>
        `vec_widen_${areSigned(operands) ? 's' : 'u'}mult_${index % 2 ? 'hi' : 'lo'}_${code.modeOf(code.integers(half))}`;
      if (code.offers(nameOf(0)) && code.offers(nameOf(1))) {
        const [a, b] = operands.map((operand) => this.of(operand, half));
        return code.each(type, (index) => code.body.apply(nameOf(index), [a[index >> 1], b[index >> 1]], type));
      }
    }
    const [value, factor = 0n] =
      constantOf(operands[0]) === undefined
        ? [operands[0], constantOf(operands[1])]
        : [operands[1], constantOf(operands[0])];
    if (!isPowerOfTwo(factor) || !code.unit.has(`ashl${code.modeOf(type)}3`)) return undefined;
    const count = code.builder.constant(log2(factor), INT);
    return this.shiftAll('ashl', this.of(value, type.element.size), count);
  }
}
