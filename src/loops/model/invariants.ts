// The values of what does not change within a nest: variables as it starts, and expressions and loads of those.
import { arithmetic } from '../../c/meaning/fold';
import { wholeOf } from '../../c/meaning/nodes';
import type { Expression, Place, Variable } from '../../c/tree';
import { sizeOf, type Type } from '../../c/types';
import { mapParts, partsOf, type Node } from '../../c/walk';
import type { Builder } from '../code/builder';
import type { Site } from '../flow/sites';
import { Affine } from '../integer/affine';
import type { Base } from './nest';
import type { Ingredients, Parameters, Recipe } from './parameters';
import { knownRangeOf, type Range } from './quantity';
import { spellingOf } from './spelling';
import { plain, type Value } from './values';

function isWithinObject({ base, affine }: Value, size: number): boolean {
  if (base?.kind !== 'object' || !affine.isConstant) return false;
  const { variable } = base;
  if (variable.kind === 'global' && variable.linkage === 'weak') return false;
  return affine.constant >= 0n && Number(affine.constant) + size <= sizeOf(variable.type);
}

const mayTrap = (node: Expression): boolean =>
  node.kind === 'arithmetic' &&
  '/%'.includes(node.operator) &&
  !(node.right.kind === 'integer' && node.right.value > 0n);

const typeKey = (type: Type): string => (type.kind === 'integer' ? type.name : type.kind);

export class Invariants {
  constructor(
    readonly site: Site,
    readonly parameters: Parameters,
    private readonly builder: Builder,
  ) {}

  /** Whether values of the type can be modelled. */
  covers(type: Type): boolean {
    if (type.kind !== 'integer') return type.kind === 'pointer';
    return !type.precision && type.size <= this.builder.indexType.size;
  }

  variable(variable: Variable): Value {
    return this.parameters.recipe(variable, () => ({
      name: variable.name || 'length',
      type: variable.type,
      range: knownRangeOf(variable),
      origin: variable.type.isRestrict ? 'restricted local' : this.site.isGiven(variable) ? 'given' : 'other',
      operands: [],
      compute: () => this.builder.read(variable),
      isRisky: false,
    })).value;
  }

  /** An operation whose parts all have fixed values. */
  operation(node: Expression, valueOf: (part: Node) => Value): Recipe {
    const { parameters } = this;
    const parts = partsOf(node) as Expression[];
    const operands = parts.map(valueOf);
    const detail = node.kind === 'integer' ? node.value : 'operator' in node ? node.operator : '';
    const keys = parts.map((part, index) => `${typeKey(part.type)} ${parameters.keyOf(operands[index])}`);
    return parameters.recipe([node.kind, detail, typeKey(node.type), ...keys].join(), () => ({
      name: parts.length > 1 ? `(${spellingOf(node)})` : spellingOf(node),
      type: node.type,
      operands,
      compute: () =>
        mapParts(node, (part) =>
          parameters.codeOf(operands[parts.indexOf(part as Expression)], (part as Expression).type),
        ),
      isRisky: mayTrap(node),
    }));
  }

  load(place: Place, address: Value): Recipe {
    const { parameters, builder } = this;
    const { type, span } = place;
    const size = sizeOf(type);
    const isNamed = wholeOf(place).kind === 'variable';
    const pointer = (): Expression => parameters.codeOf(address, builder.types.pointerTo(type));
    return parameters.recipe(`load ${typeKey(type)} ${parameters.keyOf(address)}`, () => ({
      name: spellingOf(place),
      type,
      operands: [address],
      compute: () => (isNamed ? place : { kind: 'dereference', pointer: pointer(), type, span }),
      origin: type.isRestrict && isNamed ? 'restricted object' : 'other',
      load: { address, size },
      isRisky: !isWithinObject(address, size),
    }));
  }

  /** A fixed value as one parameter, which is within its type without a test. */
  whole(value: Value, type: Type): Value {
    const compute = (): Expression => this.parameters.codeOf(value, type);
    return this.derived(`(${value.affine.toString()})`, [value], type, compute);
  }

  remainder(value: Value, divisor: bigint): Value {
    const { builder } = this;
    const compute = (): Expression =>
      arithmetic('%', builder.wrapping(value.affine), builder.constant(divisor), builder.span);
    return this.derived(`((${value.affine.toString()}) % ${divisor})`, [value], builder.indexType, compute, [
      1n - divisor,
      divisor - 1n,
    ]);
  }

  /** In bytes, from the second to the first. */
  distance(a: Base, b: Base): Value {
    const name = `(${a.name} - ${b.name})`;
    const operands = [a, b].map((base) => plain(Affine.ZERO, base));
    return this.derived(name, operands, this.builder.indexType, () => this.builder.distance(a, b));
  }

  private derived(name: string, operands: Value[], type: Type, compute: Ingredients['compute'], range?: Range): Value {
    const key = [name, typeKey(type), ...operands.map((operand) => this.parameters.keyOf(operand))].join();
    return this.parameters.recipe(key, () => ({ name, type, operands, compute, range, isRisky: false })).value;
  }
}
