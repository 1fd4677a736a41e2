// The tests of reservations in disjunctive normal form over many-valued variables, to reason without any insn.
import type { Description } from '../../description/description';
import { rtxAt, textAt, type Rtx } from '../../rtl/rtx';
import { coverageOf } from '../../tables/coverage/coverage';
import { plainListOf, Supposing } from '../../tables/coverage/evaluation';
import { spell } from '../../tables/coverage/groups';

/** For some variables, a bit for each value that they may have. The others are free. */
export type Cube = ReadonlyMap<string, bigint>;

/** A part of a test that has more cubes is taken as a variable of its own. */
const MAX_CUBES = 64;

export function meets(first: Cube, second: Cube): boolean {
  for (const [variable, values] of first) if ((values & (second.get(variable) ?? values)) === 0n) return false;
  return true;
}

/** The least cube that holds both. */
export function hullOf(first: Cube, second: Cube): Cube {
  const hull = new Map<string, bigint>();
  for (const [variable, values] of first) if (second.has(variable)) hull.set(variable, values | second.get(variable)!);
  return hull;
}

export function intersect(some: readonly Cube[], others: readonly Cube[]): Cube[] {
  return some.flatMap((first) =>
    others
      .filter((second) => meets(first, second))
      .map((second) => {
        const both = new Map(first);
        for (const [variable, values] of second) both.set(variable, values & (first.get(variable) ?? values));
        return both;
      }),
  );
}

const cubesOver = (variable: string, values: bigint): Cube[] => (values === 0n ? [] : [new Map([[variable, values]])]);

const maskOf = (truths: readonly boolean[]): bigint => BigInt(`0b0${truths.map(Number).reverse().join('')}`);

/** A variable is an attribute with a list of values, or else a condition that is false (bit 0) or true (bit 1). */
export class TestSpace {
  readonly coreVariable: string | undefined;
  private readonly cores: readonly Supposing[];
  private readonly positions = new Map<string, Map<string, bigint>>();
  private readonly leaves = new Map<string, Cube[]>();

  constructor(private readonly description: Description) {
    const { coreAttribute, cores } = coverageOf(description);
    this.coreVariable = coreAttribute;
    this.cores = cores.map(
      ({ name }) => new Supposing(description.attributes, new Map(coreAttribute ? [[coreAttribute, name]] : [])),
    );
  }

  /** Where the test has the outcome `wanted`. */
  cubesOf(test: Rtx, wanted = true): Cube[] {
    if (test.code === 'not') return this.cubesOf(rtxAt(test, 0), !wanted);
    if (test.code !== 'and' && test.code !== 'ior') {
      const key = `${wanted}${spell(test)}`;
      if (!this.leaves.has(key)) this.leaves.set(key, this.leaf(test, wanted));
      return this.leaves.get(key)!;
    }
    const [some, others] = [0, 1].map((field) => this.cubesOf(rtxAt(test, field), wanted));
    const cubes = (test.code === 'and') === wanted ? intersect(some, others) : [...some, ...others];
    return cubes.length > MAX_CUBES ? opaque(test, wanted) : cubes;
  }

  /** What is left of `cube` outside `other`, in pieces that do not overlap. */
  subtract(cube: Cube, other: Cube): Cube[] {
    const pieces: Cube[] = [];
    const inside = new Map(cube);
    for (const [variable, values] of other) {
      const own = cube.get(variable) ?? this.allValues(variable);
      if ((own & ~values) !== 0n) pieces.push(new Map(inside).set(variable, own & ~values));
      inside.set(variable, own & values);
    }
    return pieces;
  }

  private allValues(variable: string): bigint {
    return (1n << BigInt(this.description.attributes.get(variable)?.values?.length ?? 2)) - 1n;
  }

  private leaf(test: Rtx, wanted: boolean): Cube[] {
    const { attributes } = this.description;
    const attribute = test.code === 'eq_attr' ? attributes.get(textAt(test, 0)) : undefined;
    if (attribute?.isConstant || test.code === 'const_int') {
      const truths = this.cores.map((core) => core.holds(test));
      if (truths.every((truth) => truth === wanted)) return [new Map()];
      if (truths.every((truth) => typeof truth === 'boolean'))
        return cubesOver(this.coreVariable ?? '', maskOf(truths.map((truth) => truth === wanted)));
    }
    if (!attribute?.values) return opaque(test, wanted);
    const { name, values } = attribute;
    if (!this.positions.has(name)) this.positions.set(name, new Map(values.map((one, at) => [one, 1n << BigInt(at)])));
    const list = plainListOf(test);
    const listed = list
      ? [...list].reduce((mask, value) => mask | (this.positions.get(name)!.get(value) ?? 0n), 0n)
      : maskOf(values.map((value) => new Supposing(attributes, new Map([[name, value]])).holds(test) === true));
    return cubesOver(name, wanted ? listed : this.allValues(name) & ~listed);
  }
}

const opaque = (test: Rtx, wanted: boolean): Cube[] => cubesOver(spell(test), wanted ? 2n : 1n);
