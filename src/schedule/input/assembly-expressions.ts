// Constant expressions, with the precedence that GNU as gives their operators.
import type { Token } from './assembly-tokens';

/** A number, or a symbol plus a number. */
export interface Value {
  readonly offset: bigint;
  readonly symbol?: string;
  /** A number that only the assembler can work out, such as the distance between two labels. */
  readonly isUnknown?: boolean;
}

/** What was read, and the index of the token after it. */
export interface Read<T> {
  readonly value: T;
  readonly next: number;
}

/** The meaning of a word, or nothing if it cannot stand in an expression. */
type Resolve = (word: string) => Value | undefined;

export const UNKNOWN: Value = { offset: 0n, isUnknown: true };

const MAX_DEPTH = 200;
const shiftCount = (count: bigint): bigint => (count < 0n || count > 64n ? 64n : count);

type Operator = readonly [precedence: number, apply: (a: bigint, b: bigint) => bigint | undefined];
const OPERATORS = new Map<string, Operator>([
  ['*', [3, (a, b) => a * b]],
  ['/', [3, (a, b) => (b ? a / b : undefined)]],
  ['%', [3, (a, b) => (b ? a % b : undefined)]],
  ['<<', [3, (a, b) => a << shiftCount(b)]],
  ['>>', [3, (a, b) => BigInt.asUintN(64, a) >> shiftCount(b)]],
  ['|', [2, (a, b) => a | b]],
  ['&', [2, (a, b) => a & b]],
  ['^', [2, (a, b) => a ^ b]],
  ['+', [1, (a, b) => a + b]],
  ['-', [1, (a, b) => a - b]],
]);

const PREFIXES = new Map<string, (a: bigint) => bigint>([
  ['+', (a) => a],
  ['-', (a) => -a],
  ['~', (a) => ~a],
  ['!', (a) => (a ? 0n : 1n)],
]);

const ESCAPES: Readonly<Record<string, number>> = { b: 8, t: 9, n: 10, f: 12, r: 13 };

export const isLocalReference = (text: string): boolean => /^\d+[bf]$/.test(text);

export function numberOf(text: string): bigint | undefined {
  const digits = text.replace(/u?l{0,2}$/i, '');
  if (/^0[0-7]+$/.test(digits)) return BigInt(`0o${digits}`);
  return /^(0|[1-9]\d*|0x[\da-f]+|0b[01]+)$/i.test(digits) ? BigInt(digits) : undefined;
}

/** As in GNU as, a backslash before a digit does nothing: `'\0'` is the digit's code. */
function characterOf(text: string): bigint {
  return BigInt(text[1] === '\\' ? (ESCAPES[text[2]] ?? text.charCodeAt(2)) : text.charCodeAt(1));
}

function combine(operator: string, left: Value, right: Value): Value | undefined {
  const isUnknown = left.isUnknown || right.isUnknown;
  const exact = OPERATORS.get(operator)![1](left.offset, right.offset);
  // As in the assembler, arithmetic is in 64 bits.
  const offset = exact === undefined || BigInt.asIntN(65, exact) === exact ? exact : BigInt.asIntN(64, exact);
  if (left.symbol === undefined && right.symbol === undefined) {
    return isUnknown ? UNKNOWN : offset === undefined ? undefined : { offset };
  }
  if (left.symbol !== undefined && right.symbol !== undefined) return operator === '-' ? UNKNOWN : undefined;
  const keepsSymbol = operator === '+' || (operator === '-' && right.symbol === undefined);
  return keepsSymbol ? { symbol: left.symbol ?? right.symbol, offset: offset!, isUnknown } : undefined;
}

/** The longest expression that starts at this token. */
export function readExpression(tokens: readonly Token[], from: number, resolve: Resolve): Read<Value> | undefined {
  let at = from;

  function term(depth: number): Value | undefined {
    if (at >= tokens.length || depth > MAX_DEPTH) return undefined;
    const { kind, text } = tokens[at++];
    if (kind === 'word') return resolve(text);
    if (kind === 'character') return { offset: characterOf(text) };
    if (kind === 'number') {
      if (isLocalReference(text)) return { symbol: text, offset: 0n };
      const offset = numberOf(text);
      return offset === undefined ? undefined : { offset };
    }
    if (text === '(') {
      const inner = expression(1, depth + 1);
      return tokens[at++]?.text === ')' ? inner : undefined;
    }
    const apply = PREFIXES.get(text);
    const operand = apply && term(depth + 1);
    if (!operand || operand.symbol !== undefined) return undefined;
    return operand.isUnknown ? UNKNOWN : { offset: apply(operand.offset) };
  }

  function expression(least: number, depth: number): Value | undefined {
    let left = term(depth);
    while (left && at < tokens.length) {
      const operator = tokens[at].text;
      const precedence = OPERATORS.get(operator)?.[0] ?? 0;
      if (precedence < least) break;
      at++;
      const right = expression(precedence + 1, depth + 1);
      left = right && combine(operator, left, right);
    }
    return left;
  }

  const value = expression(1, 0);
  return value && { value, next: at };
}
