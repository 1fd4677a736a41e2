// What a nest takes from before it: variables, invariant expressions and invariant loads. Each is set up only if used.
import { convert } from '../../c/meaning/fold';
import { declareWith, local, sequence, truthValue } from '../../c/meaning/nodes';
import { unqualified } from '../../c/meaning/type-rules';
import type { Expression, Global, Statement, Variable } from '../../c/tree';
import { rangeOf, type Type } from '../../c/types';
import type { Node } from '../../c/walk';
import type { Builder } from '../code/builder';
import { Affine, type Unknown } from '../integer/affine';
import type { Polyhedron } from '../integer/polyhedron';
import type { Guard } from './guard';
import type { Base, Origin } from './nest';
import { Quantity, type Range } from './quantity';
import { factorsIn, plain, type Value } from './values';

/** How to work out one parameter, or the pointer of one base. */
export interface Recipe {
  readonly value: Value;
  readonly variable: Variable;
  readonly operands: readonly Value[];
  /** The places where the source works it out. */
  readonly nodes: Set<Node>;
  readonly compute: () => Expression;
  /** The bytes that it reads, which the nest must not write. */
  readonly load?: { readonly address: Value; readonly size: number };
  /** Whether it may trap where the source does not get to it. */
  readonly isRisky: boolean;
  /** The source gets to it before its first iteration, or else surely if this holds. */
  reach?: 'first' | Polyhedron;
}

export interface Ingredients extends Pick<Recipe, 'operands' | 'compute' | 'load' | 'isRisky'> {
  readonly name: string;
  readonly type: Type;
  /** Where that is known to be less than its type's. */
  readonly range?: Range;
  readonly origin?: Origin;
}

export class Parameters {
  readonly setUp: Statement[] = [];
  /** In the order in which they are worked out. Those marked true come within the guard. */
  readonly used = new Map<Recipe, boolean>();
  private readonly byKey = new Map<string | Variable, Recipe>();
  private readonly recipes = new Map<Unknown | Base, Recipe>();
  private readonly objects = new Map<Variable | Global, Base>();
  private readonly serials = new Map<Base | undefined, number>();

  constructor(
    private readonly builder: Builder,
    private readonly guard: Guard,
  ) {}

  get quantities(): Quantity[] {
    return [...this.used.keys()].flatMap(({ value }) => value.affine.unknowns as Quantity[]);
  }

  object(variable: Variable | Global): Base {
    if (!this.objects.has(variable)) this.objects.set(variable, { kind: 'object', name: variable.name, variable });
    return this.objects.get(variable)!;
  }

  /** Equal for equal values. */
  keyOf({ affine, base }: Value): string {
    if (!this.serials.has(base)) this.serials.set(base, this.serials.size);
    return `${this.serials.get(base)}:${affine.key}`;
  }

  recipe(key: string | Variable, describe: () => Ingredients): Recipe {
    let recipe = this.byKey.get(key);
    if (!recipe) {
      const ingredients = describe();
      recipe = { ...ingredients, ...this.holderOf(ingredients), nodes: new Set() };
      this.byKey.set(key, recipe);
      this.recipes.set(recipe.value.base ?? recipe.value.affine.unknowns[0], recipe);
    }
    return recipe;
  }

  /** Those that it is made of, operands first. */
  recipesOf({ affine, base }: Value): Recipe[] {
    const found = new Set<Recipe>();
    const visit = (parts: readonly (Unknown | Base | undefined)[]): void => {
      for (const recipe of parts.map((part) => part && this.recipes.get(part))) {
        if (!recipe || found.has(recipe)) continue;
        for (const operand of recipe.operands) visit([operand.base, ...factorsIn(operand.affine)]);
        found.add(recipe);
      }
    };
    visit([base, ...factorsIn(affine)]);
    return [...found];
  }

  isLoaded(value: Value): boolean {
    return this.recipesOf(value).some(({ load }) => load);
  }

  /** Whether using it would move anything out of the nest that could trap or be overwritten. */
  wouldHoist(value: Value): boolean {
    return this.recipesOf(value).some((recipe) => (recipe.load || recipe.isRisky) && !this.used.has(recipe));
  }

  /** Has its parameters set up. Gives one that cannot be. */
  use(value: Value): Recipe | undefined {
    for (const recipe of this.recipesOf(value)) {
      if (this.used.has(recipe)) continue;
      const { reach, variable, operands } = recipe;
      const isGuarded = recipe.isRisky && reach !== 'first';
      if (isGuarded && !(typeof reach === 'object' && this.guard.assume(reach))) return recipe;
      const isLate = isGuarded || operands.some((one) => this.recipesOf(one).some((part) => this.used.get(part)));
      const setting = declareWith(variable, convert(recipe.compute(), variable.type));
      const { span } = this.builder;
      if (isLate) this.guard.tests.push(sequence([setting], truthValue(true, span), span));
      else this.setUp.push(setting);
      this.used.set(recipe, isLate);
    }
    return undefined;
  }

  /** Of a computable value. */
  codeOf({ affine, base }: Value, type: Type): Expression {
    const { builder } = this;
    return convert(
      base && type.kind === 'pointer' ? builder.address(base, affine, type.target) : builder.wrapping(affine),
      type,
    );
  }

  private holderOf({ name, type, range: known, origin = 'other' }: Ingredients): Pick<Recipe, 'value' | 'variable'> {
    const { builder } = this;
    const { indexType, span } = builder;
    if (type.kind !== 'integer') {
      const variable = local(/^\w+$/.test(name) ? name : '', unqualified(type), span);
      const base: Base = { kind: 'pointer', name, pointer: builder.read(variable), origin };
      return { value: plain(Affine.ZERO, base), variable };
    }
    const range = known ?? rangeOf(type.size < indexType.size ? type : indexType);
    const quantity = new Quantity('parameter', name, range, indexType, span);
    if (!type.isSigned) this.guard.expectNatural(quantity);
    return { value: plain(Affine.of(quantity)), variable: quantity.variable };
  }
}
