// What a compiler asks of a description: its patterns, and the C in them with the compiler's own functions added.
import type { UserFunction } from '../conditions/evaluator';
import type { Value } from '../conditions/values';
import { matchPattern } from '../runtime/match';
import type { ConstraintInfo, Definition, Match, Rewrite } from '../runtime/recog';
import type { Rtl } from '../runtime/rtl';
import type { Modules } from './modules';
import type { Configuration } from './options';
import { Semantics } from './semantics';
import type { Recognized } from './target';

export interface CompilerC {
  readonly defines: Readonly<Record<string, string>>;
  readonly functions: Readonly<Record<string, UserFunction>>;
}

/** What is unknown fails here, since a compiler must be sure. */
export class Patterns {
  readonly constraints: ReadonlyMap<string, ConstraintInfo>;
  private readonly semantics: Semantics;
  private readonly special: ReadonlySet<string>;

  constructor(
    private readonly modules: Modules,
    { cpu, defines = new Map(), hooks }: Configuration,
    compiler: CompilerC,
  ) {
    this.semantics = new Semantics(modules, {
      cpu,
      defines: new Map([...Object.entries(compiler.defines), ...defines]),
      hooks: { ...hooks, functions: { ...compiler.functions, ...hooks?.functions } },
    });
    this.constraints = modules.recog.constraints;
    this.special = new Set([...modules.recog.predicates].flatMap(([name, { isSpecial }]) => (isSpecial ? name : [])));
  }

  definitionOf(code: number): Definition {
    return this.modules.recog.definitionOf(code);
  }

  splits(): Rewrite[] {
    return this.modules.recog.splits();
  }

  /** The insns that have the shape, in order, through the decision tree. */
  matches(rtl: Rtl): Match[] {
    return this.modules.recog.matches(rtl);
  }

  hasShape(pattern: Rtl, rtl: Rtl, operands: Rtl[]): boolean {
    return matchPattern(pattern, rtl, this.special, operands);
  }

  meetsPredicate(name: string, operand: Rtl, mode: string): boolean {
    return this.semantics.tests.predicate(name, operand, mode) === true;
  }

  meetsConstraint(name: string, operand: Rtl): boolean {
    return this.semantics.tests.constraint(name, operand) === true;
  }

  /** The names of the constraints in one alternative. */
  constraintNames(alternative: string): readonly string[] {
    return this.semantics.tests.alternativesOf(alternative)[0];
  }

  holds(condition: string, operands: readonly Rtl[]): boolean {
    return condition === '' || this.semantics.evaluator.holds(condition, scopeOf(operands)) === true;
  }

  evaluate(expression: string, operands: readonly Rtl[]): Value {
    return this.semantics.evaluator.evaluate(expression, scopeOf(operands));
  }

  /** Gives a function from an insn to its value of a numeric attribute. */
  numericAttribute(name: string, fallback: number): (insn: Recognized) => number {
    if (!this.modules.attributes.attributes.some((attribute) => attribute.name === name)) return () => fallback;
    const { semantics } = this;
    const settled = this.modules.insns.map((): number[] => []);
    return (insn) => {
      const known = settled[insn.code][insn.alternative];
      if (known !== undefined) return known;
      const readsBefore = semantics.operandReads;
      const value = semantics.attributeValue(name, insn);
      const number = typeof value === 'number' ? value : fallback;
      if (semantics.operandReads === readsBefore) settled[insn.code][insn.alternative] = number;
      return number;
    };
  }

  isEnabled(insn: Recognized): boolean {
    return this.semantics.isEnabled(insn);
  }
}

const scopeOf =
  (operands: readonly Rtl[]) =>
  (name: string): Value | undefined =>
    name === 'operands' ? operands : undefined;
