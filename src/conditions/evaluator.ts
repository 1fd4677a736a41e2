// The one evaluator of C. It has three truth values: what it cannot work out is unknown, by name, and never an error.
import { isRtlVector, rtlEqual } from '../runtime/match';
import type { Rtl, Truth, Unknown } from '../runtime/rtl';
import { both, either, isUnknown, negate } from '../runtime/truth';
import { applyUnary, binaryOperation, wrap } from './arithmetic';
import { BUILT_IN_FUNCTIONS, builtInName } from './built-ins';
import { Calls } from './calls';
import type { Expression } from './expression';
import { parseExpression } from './parse';
import { fromTruth, isRtlValue, toTruth, type Known, type Value } from './values';

/** Called only when all its operands are known. It gives `undefined` where it cannot tell. */
export type UserFunction = (...operands: Known[]) => Known | number | boolean | undefined;

interface Environment {
  /** From `-D`. A value is C. */
  readonly defines: ReadonlyMap<string, string>;
  readonly functions: ReadonlyMap<string, UserFunction>;
  /** The C that the description defines a name as. */
  constant(name: string): string | undefined;
  /** A function that the description defines, such as a predicate. */
  function(name: string): ((operands: readonly Value[]) => Value | undefined) | undefined;
}

/** The variables of one piece of C, such as `op` or `operands`. */
export type Scope = (name: string) => Value | undefined;

const NO_VARIABLES: Scope = () => undefined;

/** What an operand that was not found holds. */
export const MISSING_OPERAND: Rtl = { code: 'nil', mode: 'VOID', fields: [] };

const unreadable = (text: string): Unknown => ({ unknown: text.replace(/\s+/g, ' ').trim() });

/** An expression with its names looked up once. `source` is what it depends on if it has no meaning. */
type Compiled = (scope: Scope, source: string) => Value;

export class Evaluator {
  readonly calls = new Calls();
  private readonly compiled = new Map<string, Compiled>();
  private readonly expanding: string[] = [];

  constructor(private readonly environment: Environment) {}

  /** `label` is what the result is said to depend on if the text cannot be read. */
  evaluate(text: string, scope = NO_VARIABLES, label?: string): Value {
    let compiled = this.compiled.get(text);
    if (!compiled) {
      const tree = parseExpression(text);
      this.compiled.set(text, (compiled = tree ? this.compile(tree) : (_, source) => unreadable(source)));
    }
    return compiled(scope, label ?? text);
  }

  /** An empty condition holds. */
  holds(text: string, scope = NO_VARIABLES, label?: string): Truth {
    return text.trim() === '' || toTruth(this.evaluate(text, scope, label));
  }

  /** What a hook or `-D` says a function returns, if either does. A hook comes first. */
  supplied(name: string, operands: readonly Value[], scope = NO_VARIABLES): Value | undefined {
    const hook = this.environment.functions.get(name);
    if (!hook) return this.expand(name, this.environment.defines.get(name), scope);
    const result = operands.find(isUnknown) ?? hook(...(operands as Known[]));
    if (typeof result === 'number') return Number.isInteger(result) ? BigInt(result) : { unknown: name };
    return typeof result === 'boolean' ? fromTruth(result) : (result ?? { unknown: name });
  }

  /** Whether a hook or `-D` stands in for a function. */
  isSupplied(name: string): boolean {
    return this.environment.functions.has(name) || this.environment.defines.has(name);
  }

  private compile(tree: Expression): Compiled {
    switch (tree.kind) {
      case 'number':
        return () => tree.value;
      case 'name': {
        const { name } = tree;
        const text = this.environment.defines.get(name) ?? this.environment.constant(name);
        const otherwise = builtInName(name) ?? { unknown: name };
        return (scope) => scope(name) ?? this.expand(name, text, scope) ?? otherwise;
      }
      case 'call':
        return this.compileCall(
          tree.name,
          tree.operands.map((operand) => this.compile(operand)),
        );
      case 'index': {
        const [array, index] = [this.compile(tree.array), this.compile(tree.index)];
        return (scope, source) => elementOf(array(scope, source), index(scope, source));
      }
      case 'cast': {
        const operand = this.compile(tree.operand);
        return (scope, source) => {
          const value = operand(scope, source);
          return typeof value === 'bigint' ? wrap(value, tree.isUnsigned, tree.bits) : value;
        };
      }
      case 'unary': {
        const operand = this.compile(tree.operand);
        return (scope, source) => {
          const value = operand(scope, source);
          if (tree.operator === '!' || isUnknown(value)) return fromTruth(negate(toTruth(value)));
          const result = typeof value === 'bigint' ? applyUnary(tree.operator, value, tree.isUnsigned) : undefined;
          return result ?? unreadable(source);
        };
      }
      case 'choice': {
        const [test, yes, no] = [tree.test, tree.yes, tree.no].map((part) => this.compile(part));
        return (scope, source) => {
          const truth = toTruth(test(scope, source));
          if (!isUnknown(truth)) return (truth ? yes : no)(scope, source);
          const value = yes(scope, source);
          return value === no(scope, source) ? value : truth;
        };
      }
      case 'binary': {
        const { operator } = tree;
        const [left, right] = [this.compile(tree.left), this.compile(tree.right)];
        if (operator === '&&' || operator === '||') {
          const join = operator === '&&' ? both : either;
          return (scope, source) => fromTruth(join(toTruth(left(scope, source)), () => toTruth(right(scope, source))));
        }
        const isUnsigned = tree.left.isUnsigned || (tree.right.isUnsigned && operator !== '>>');
        const apply = binaryOperation(operator, isUnsigned);
        return (scope, source) => {
          const a = left(scope, source);
          const b = right(scope, source);
          return (
            (typeof a === 'bigint' && typeof b === 'bigint' ? apply(a, b) : combine(operator, a, b)) ??
            unreadable(source)
          );
        };
      }
    }
  }

  /** As in C, a macro is not expanded within itself. */
  private expand(name: string, text: string | undefined, scope: Scope): Value | undefined {
    if (text === undefined || this.expanding.includes(name)) return undefined;
    this.expanding.push(name);
    try {
      return this.calls.make(name, this.evaluateMacro, text, scope);
    } finally {
      this.expanding.pop();
    }
  }

  private readonly evaluateMacro = (text: string, scope: Scope): Value =>
    this.evaluate(text, scope, this.expanding.at(-1));

  private compileCall(name: string, parts: readonly Compiled[]): Compiled {
    const isSupplied = this.isSupplied(name);
    const described = this.environment.function(name);
    const builtIn = BUILT_IN_FUNCTIONS.get(name);
    return (scope, source) => {
      const operands = parts.map((part) => part(scope, source));
      const value = (isSupplied ? this.supplied(name, operands, scope) : undefined) ?? described?.(operands);
      if (value !== undefined) return value;
      const result = builtIn && (operands.find(isUnknown) ?? builtIn(...(operands as Known[])));
      return typeof result === 'boolean' ? fromTruth(result) : (result ?? { unknown: name });
    };
  }
}

function elementOf(array: Value, index: Value): Value {
  if (isUnknown(array) || isUnknown(index)) return isUnknown(array) ? array : index;
  const element = isRtlVector(array as Rtl[]) ? (array as Rtl[])[Number(index)] : undefined;
  return element && element !== MISSING_OPERAND ? element : { unknown: 'operands' };
}

/** Of values that are not both numbers. */
function combine(operator: string, a: Value, b: Value): Value | undefined {
  if ((operator === '&' || operator === '*') && (a === 0n || b === 0n)) return 0n;
  if (isUnknown(a) || isUnknown(b)) return isUnknown(a) ? a : b;
  if (operator !== '==' && operator !== '!=') return undefined;
  // Modes and codes have no numbers here.
  if (typeof a !== typeof b && typeof a !== 'object' && typeof b !== 'object') return undefined;
  return fromTruth((isRtlValue(a) && isRtlValue(b) ? rtlEqual(a, b) : a === b) === (operator === '=='));
}
