// The one evaluator of C. It has three truth values: what it cannot work out is unknown, by name, and never an error.
import { isRtlVector, rtlEqual } from '../runtime/match';
import type { Rtl, Truth, Unknown } from '../runtime/rtl';
import { both, either, isUnknown, negate } from '../runtime/truth';
import { applyBinary, applyUnary, wrap } from './arithmetic';
import { BUILT_IN_FUNCTIONS, builtInName } from './built-ins';
import type { Expression } from './expression';
import { parseExpression } from './parse';
import { fromTruth, isRtlValue, toTruth, type Known, type Value } from './values';

/** Called only when all its operands are known. It gives `undefined` where it cannot tell. */
export type UserFunction = (...operands: Known[]) => Known | number | boolean | undefined;

export interface Environment {
  /** From `-D`. A value is C. */
  readonly defines: ReadonlyMap<string, string>;
  readonly functions: ReadonlyMap<string, UserFunction>;
  /** The C that the description defines a name as. */
  constant(name: string): string | undefined;
  /** A function that the description defines, such as a predicate. */
  call(name: string, operands: readonly Value[]): Value | undefined;
}

/** The variables of one piece of C, such as `op` or `operands`. */
export type Scope = (name: string) => Value | undefined;

export const NO_VARIABLES: Scope = () => undefined;

/** What an operand that was not found holds. */
export const MISSING_OPERAND: Rtl = { code: 'nil', mode: 'VOID', fields: [] };

const unreadable = (text: string): Unknown => ({ unknown: text.replace(/\s+/g, ' ').trim() });

export class Evaluator {
  private readonly trees = new Map<string, Expression | undefined>();
  private readonly expanding: string[] = [];

  constructor(private readonly environment: Environment) {}

  /** `label` is what the result is said to depend on if the text cannot be read. */
  evaluate(text: string, scope = NO_VARIABLES, label?: string): Value {
    let tree = this.trees.get(text);
    if (!tree && !this.trees.has(text)) this.trees.set(text, (tree = parseExpression(text)));
    return tree ? this.valueOf(tree, scope, label ?? text) : unreadable(label ?? text);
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

  private valueOf(tree: Expression, scope: Scope, source: string): Value {
    const inner = (part: Expression): Value => this.valueOf(part, scope, source);
    switch (tree.kind) {
      case 'number':
        return tree.value;
      case 'name':
        return this.lookUp(tree.name, scope);
      case 'call':
        return this.call(tree.name, tree.operands.map(inner), scope);
      case 'index': {
        const [array, index] = [inner(tree.array), inner(tree.index)];
        if (isUnknown(array) || isUnknown(index)) return isUnknown(array) ? array : index;
        const element = isRtlVector(array as Rtl[]) ? (array as Rtl[])[Number(index)] : undefined;
        return element && element !== MISSING_OPERAND ? element : { unknown: 'operands' };
      }
      case 'cast': {
        const value = inner(tree.operand);
        return typeof value === 'bigint' ? wrap(value, tree.isUnsigned, tree.bits) : value;
      }
      case 'unary': {
        const value = inner(tree.operand);
        if (tree.operator === '!' || isUnknown(value)) return fromTruth(negate(toTruth(value)));
        const result = typeof value === 'bigint' ? applyUnary(tree.operator, value, tree.isUnsigned) : undefined;
        return result ?? unreadable(source);
      }
      case 'choice': {
        const truth = toTruth(inner(tree.test));
        if (!isUnknown(truth)) return inner(truth ? tree.yes : tree.no);
        const yes = inner(tree.yes);
        return yes === inner(tree.no) ? yes : truth;
      }
      case 'binary': {
        const { operator, left, right } = tree;
        if (operator === '&&' || operator === '||')
          return fromTruth((operator === '&&' ? both : either)(toTruth(inner(left)), () => toTruth(inner(right))));
        const isUnsigned = left.isUnsigned || (right.isUnsigned && operator !== '>>');
        return combine(operator, inner(left), inner(right), isUnsigned) ?? unreadable(source);
      }
    }
  }

  private lookUp(name: string, scope: Scope): Value {
    const { defines } = this.environment;
    return (
      scope(name) ??
      this.expand(name, defines.get(name) ?? this.environment.constant(name), scope) ??
      builtInName(name) ?? { unknown: name }
    );
  }

  /** As in C, a macro is not expanded within itself. */
  private expand(name: string, text: string | undefined, scope: Scope): Value | undefined {
    if (text === undefined || this.expanding.includes(name)) return undefined;
    this.expanding.push(name);
    try {
      return this.evaluate(text, scope, name);
    } finally {
      this.expanding.pop();
    }
  }

  private call(name: string, operands: readonly Value[], scope: Scope): Value {
    const value = this.supplied(name, operands, scope) ?? this.environment.call(name, operands);
    if (value !== undefined) return value;
    const builtIn = BUILT_IN_FUNCTIONS.get(name);
    const result = builtIn && (operands.find(isUnknown) ?? builtIn(...(operands as Known[])));
    return typeof result === 'boolean' ? fromTruth(result) : (result ?? { unknown: name });
  }
}

function combine(operator: string, a: Value, b: Value, isUnsigned: boolean | undefined): Value | undefined {
  if (typeof a === 'bigint' && typeof b === 'bigint') return applyBinary(operator, a, b, isUnsigned);
  if ((operator === '&' || operator === '*') && (a === 0n || b === 0n)) return 0n;
  if (isUnknown(a) || isUnknown(b)) return isUnknown(a) ? a : b;
  if (operator !== '==' && operator !== '!=') return undefined;
  // Modes and codes have no numbers here.
  if (typeof a !== typeof b && typeof a !== 'object' && typeof b !== 'object') return undefined;
  return fromTruth((isRtlValue(a) && isRtlValue(b) ? rtlEqual(a, b) : a === b) === (operator === '=='));
}
