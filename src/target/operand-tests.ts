// Predicates and constraints, applied to operands.
import { MISSING_OPERAND, type Evaluator, type Scope } from '../conditions/evaluator';
import { isRtlValue, toTruth, type Value } from '../conditions/values';
import { childrenOf, withoutSubreg } from '../rtl/query';
import { isRtlVector, rtlEqual } from '../runtime/match';
import type { ConstraintInfo } from '../runtime/recog';
import type { Rtl, Truth } from '../runtime/rtl';
import { both, either, isUnknown, negate } from '../runtime/truth';
import { GENERIC_CONSTRAINTS, REFINEMENTS, isConstant } from './generic-operands';
import type { Modules } from './modules';

const GENERAL: ConstraintInfo = { kind: 'register', registerClass: 'GENERAL_REGS', filter: '' };

/** The names of classes stand for themselves. */
const CLASS_NAMES: Scope = (name) => (/_REGS?$/.test(name) && !name.startsWith('TARGET_') ? name : undefined);

type Test = (operand: Rtl, mode: string) => Truth;

const ANYTHING: Test = () => true;

export class OperandTests {
  private readonly predicates = new Map<string, Test>();
  private readonly constraints = new Map<string, Test>();
  private readonly namesInAlternative = new Map<string, readonly (readonly string[])[]>();

  constructor(
    private readonly recog: Modules['recog'],
    private readonly evaluator: Evaluator,
  ) {}

  /** An empty name accepts anything. */
  predicate(written: string, operand: Rtl | undefined, mode: string): Truth {
    const test = this.predicateNamed(written);
    if (test === ANYTHING) return true;
    return !operand || operand === MISSING_OPERAND ? { unknown: 'operands' } : test(operand, mode);
  }

  /** One constraint, by its name. */
  constraint(name: string, operand: Rtl): Truth {
    let test = this.constraints.get(name);
    if (!test) this.constraints.set(name, (test = this.compileConstraint(name)));
    return test(operand, operand.mode);
  }

  /** Whether an operand meets one alternative of its constraint string. */
  alternative(written: string, alternative: number, index: number, operands: readonly Rtl[]): Truth {
    const names = this.alternativesOf(written)[alternative] ?? [];
    const operand = operands[index] ?? MISSING_OPERAND;
    if (names.length === 0) return true;
    if (operand === MISSING_OPERAND) return { unknown: 'operands' };
    const meets = (name: string): Truth =>
      /^\d/.test(name) ? isSamePlace(operand, operands[Number(name)]) : this.constraint(name, operand);
    return names.reduce<Truth>((truth, name) => either(truth, () => meets(name)), false);
  }

  /** For the C that calls a predicate or `satisfies_constraint_NAME`. Absent for any other function. */
  functionNamed(name: string): ((operands: readonly (Value | undefined)[]) => Truth) | undefined {
    const constraint = name.startsWith('satisfies_constraint_') ? name.replace('satisfies_constraint_', '') : '';
    if (!this.recog.constraints.has(constraint) && !this.recog.predicates.has(name)) return undefined;
    return ([operand, mode = 'VOID']) => {
      if (!isRtlValue(operand)) return isUnknown(operand) ? operand : { unknown: name };
      if (constraint !== '') return this.constraint(constraint, operand);
      if (typeof mode === 'string') return this.predicate(name, operand, mode);
      return both(isUnknown(mode) ? mode : true, () => this.predicate(name, operand, 'VOID'));
    };
  }

  private predicateNamed(written: string): Test {
    let test = this.predicates.get(written);
    if (!test) this.predicates.set(written, (test = this.compilePredicate(written.trim())));
    return test;
  }

  private compilePredicate(name: string): Test {
    if (name === '') return ANYTHING;
    const { evaluator } = this;
    if (evaluator.isSupplied(name))
      return (operand, mode) => toTruth(evaluator.supplied(name, [operand, mode]) ?? { unknown: name });
    const predicate = this.recog.predicates.get(name);
    if (!predicate) return () => ({ unknown: name });
    const { isSpecial, body } = predicate;
    const refinement = REFINEMENTS.get(name);
    const test = this.compile(predicate.test);
    const whole = this.nested(
      name,
      body === ''
        ? test
        : (operand, mode) => both(test(operand, mode), () => evaluator.holds(body, scopeOf(operand, mode), name)),
    );
    return (operand, mode) =>
      (isSpecial || mode === 'VOID' || operand.mode === 'VOID' || operand.mode === mode) &&
      refinement?.(operand) !== false &&
      whole(operand, mode);
  }

  private compileConstraint(name: string): Test {
    const constraint = this.recog.constraints.get(name);
    if (name === 'g')
      return (operand) => operand.code === 'mem' || isConstant(operand) || this.constraint('r', operand);
    if (!constraint) return () => ({ unknown: `satisfies_constraint_${name}` });
    if ('test' in constraint) return this.nested(name, this.compile(constraint.test));
    if (constraint.kind === 'register' || name === 'r')
      return (operand) => this.isInClass(withoutSubreg(operand), constraint.kind === 'register' ? constraint : GENERAL);
    // The one generic constraint that is left is that of memory, whatever its letter.
    return GENERIC_CONSTRAINTS.get(name) ?? (({ code }) => code === 'mem');
  }

  private nested(name: string, test: Test): Test {
    return (operand, mode) => this.evaluator.calls.make(name, test, operand, mode);
  }

  private compile(test: Rtl): Test {
    const [first, second] = test.fields as readonly string[];
    if (test.code === 'match_code') {
      const codes = new Set(first.split(',').map((listed) => listed.trim()));
      return (operand) => codes.has(follow(operand, second)?.code ?? '');
    }
    if (test.code === 'match_operand')
      return (operand, mode) => this.predicate(second, operand, test.mode === 'VOID' ? mode : test.mode);
    if (test.code === 'match_test') return (operand, mode) => this.evaluator.holds(first, scopeOf(operand, mode));

    const [a, b, c] = childrenOf(test).map((part) => this.compile(part));
    if (test.code === 'not') return (operand, mode) => negate(a(operand, mode));
    if (test.code === 'if_then_else') {
      return (operand, mode) => {
        const truth = a(operand, mode);
        if (!isUnknown(truth)) return (truth ? b : c)(operand, mode);
        const yes = b(operand, mode);
        return yes === c(operand, mode) ? yes : truth;
      };
    }
    const join = test.code === 'and' ? both : either;
    return (operand, mode) => join(a(operand, mode), () => b(operand, mode));
  }

  /** Class NAME holds the registers from NAME_FIRST to NAME_LAST. */
  private isInClass(operand: Rtl, constraint: ConstraintInfo): Truth {
    if (operand.code === 'scratch') return true;
    if (operand.code !== 'reg' || constraint.kind !== 'register') return false;
    const written = constraint.registerClass.trim();
    const name = /^\w+$/.test(written) ? written : this.evaluator.evaluate(written, CLASS_NAMES);
    if (typeof name !== 'string') return isUnknown(name) ? name : { unknown: written };
    if (name === 'NO_REGS') return false;
    const scope: Scope = (variable) => (variable === 'regno' ? BigInt(operand.fields[0] as number) : undefined);
    const range = name === 'ALL_REGS' ? '' : `regno >= ${name}_FIRST && regno <= ${name}_LAST`;
    return both(this.evaluator.holds(range, scope), () => this.evaluator.holds(constraint.filter, scope));
  }

  alternativesOf(written: string): readonly (readonly string[])[] {
    let alternatives = this.namesInAlternative.get(written);
    if (!alternatives) {
      alternatives = written.split(',').map((text) => this.namesIn(text.replace(/#.*/s, '')));
      this.namesInAlternative.set(written, alternatives);
    }
    return alternatives;
  }

  private namesIn(text: string): string[] {
    const names: string[] = [];
    const known = [...this.recog.constraints.keys()];
    for (let rest = text; (rest = rest.replace(/^[\s=+%?!^$&*]+/, '')) !== ''; rest = rest.slice(names.at(-1)!.length))
      names.push(/^\d+/.exec(rest)?.[0] ?? known.find((one) => rest.startsWith(one)) ?? rest[0]);
    return names;
  }
}

const scopeOf =
  (operand: Rtl, mode: string): Scope =>
  (name) => {
    if (name === 'ival') return operand.code === 'const_int' ? (operand.fields[0] as bigint) : 0n;
    return name === 'op' ? operand : name === 'mode' ? mode : undefined;
  };

/** A register is the same in any mode. */
function isSamePlace(a: Rtl, b: Rtl | undefined): boolean {
  if (!b) return false;
  const [first, second] = [withoutSubreg(a), withoutSubreg(b)];
  return first.code === 'reg' && second.code === 'reg' ? first.fields[0] === second.fields[0] : rtlEqual(a, b);
}

/** The path of a `match_code`: a digit picks an operand, and a letter an element of the first vector. */
function follow(rtl: Rtl | undefined, path: string): Rtl | undefined {
  if (!rtl || path === '') return rtl;
  const [vector] = rtl.fields;
  const step = parseInt(path[0], 36);
  const next = step < 10 ? rtl.fields[step] : isRtlVector(vector) ? vector[step - 10] : undefined;
  return typeof next === 'object' && !isRtlVector(next) ? follow(next, path.slice(1)) : undefined;
}
