// Turns RTL expressions into closures (Feeley and Lapalme, "Using closures for code generation").
import { bitsOf, bytesOf, splitOffset } from '../backend/ir/values';
import { isFloatMode, isVectorMode, lanesOf, modeSize } from '../rtl/modes';
import { elementsOf, operandOf, registerOf } from '../rtl/query';
import type { Rtl } from '../runtime/rtl';
import { quote } from '../source/wording';
import {
  CONDITIONS,
  OF_REALS,
  REAL_CONDITIONS,
  holdsRealFlags,
  compareIntegers,
  compareReals,
  integerTest,
} from './comparisons';
import { bitsOfReal, fusedMultiplyAdd, integerOfReal, realOfBits, realOfInteger, withSignOf } from './floats';
import type { Memory } from './memory';
import { BINARY, REAL_BINARY, REAL_UNARY, UNARY, type Real } from './operations';
import type { RegisterFile, Value } from './register-file';
import { Trap, hexadecimal } from './trap';
import { lanesOfOperation, standardMeaningOf } from './vectors';

/** What the expressions of one insn refer to. */
export interface Scope {
  readonly registers: RegisterFile;
  readonly memory: Memory;
  readonly wordMode: string;
  /** The insn's name in the description. A standard name says what an `unspec` means. */
  readonly name: string;
  /** The instruction as it stands in an asm. */
  readonly text?: string;
  /** What a register gets above a narrow integer. Without this, junk. */
  readonly widen?: (value: bigint, size: number) => bigint;
  addressOf(symbol: string): number;
  /** Whether this insn faults on a vector of this mode at an address that is no multiple of its size. */
  needsAlignment?(mode: string): boolean;
}

export const meaningless = ({ name, text }: Scope, { code, mode }: Rtl): Trap =>
  new Trap(
    'instruction',
    text !== undefined
      ? `this asm cannot be simulated: the description does not say what ${quote(text)} does`
      : `the insn ${quote(name)} cannot be run: its ${quote(mode === 'VOID' ? code : `${code}:${mode}`)} has no known meaning`,
  );

const modeOr = ({ mode }: Rtl, otherwise: string): string => (mode === 'VOID' ? otherwise : mode);
const sharedMode = (pair: Rtl): string => modeOr(operandOf(pair, 0), modeOr(operandOf(pair, 1), 'DI'));
const narrowed = (value: Value, from: number, to: number): Value =>
  to >= from ? value : () => BigInt.asIntN(to, value());

function fixed(value: bigint, bits: number): Value {
  const extended = BigInt.asIntN(bits, value);
  return () => extended;
}

/** These are not worked out lane by lane. */
const WHOLE_VECTORS = ['reg', 'mem', 'subreg', 'const_int'];

/** `context` is the mode of an expression that has none. */
export function valueOf(scope: Scope, expression: Rtl, context: string): Value {
  const { code, fields } = expression;
  const mode = modeOr(expression, context);
  const element = lanesOf(mode)?.element ?? mode;
  if (modeSize(mode) === undefined || (isFloatMode(element) && element !== 'SF' && element !== 'DF'))
    throw meaningless(scope, expression);
  if (isVectorMode(mode) && !WHOLE_VECTORS.includes(code)) return vectorOf(scope, { ...expression, mode });
  const bits = bitsOf(mode);
  const part = (index: number): Value => valueOf(scope, operandOf(expression, index), mode);
  switch (code) {
    case 'const_int':
      return fixed(fields[0] as bigint, bits);
    case 'symbol_ref':
    case 'code_label':
      return fixed(BigInt(scope.addressOf(fields[0] as string)), bits);
    case 'label_ref':
      return typeof fields[0] === 'string' ? fixed(BigInt(scope.addressOf(fields[0])), bits) : part(0);
    case 'reg':
      if (bits > 64 && !isVectorMode(mode)) throw meaningless(scope, expression);
      return scope.registers.reader(registerOf(expression), mode);
    case 'mem': {
      if (bits > 64 && !isVectorMode(mode)) throw meaningless(scope, expression);
      const [{ memory }, address, size] = [scope, addressIn(scope, expression), bits / 8];
      return () => memory.load(address(), size);
    }
    case 'subreg': {
      const [whole, shift] = [part(0), 8n * BigInt(fields[1] as number)];
      return () => BigInt.asIntN(bits, whole() >> shift);
    }
    case 'vec_select': {
      const [index] = elementsOf(operandOf(expression, 1));
      const [whole, lane] = [part(0), valueOf(scope, index, 'DI')];
      const count = BigInt(bitsOf(operandOf(expression, 0).mode) / bits);
      return () => BigInt.asIntN(bits, whole() >> ((BigInt.asUintN(64, lane()) % count) * BigInt(bits)));
    }
    case 'unspec': {
      const meaning = standardMeaningOf(expression, scope.name);
      if (meaning?.length === 1) return valueOf(scope, meaning[0], mode);
      break;
    }
    case 'if_then_else': {
      const [holds, first, second] = [testOf(scope, operandOf(expression, 0)), part(1), part(2)];
      return () => (holds() ? first() : second());
    }
    case 'compare': {
      const outcome = outcomeOf(scope, expression);
      const isMarked = isFloatMode(sharedMode(expression)) && !holdsRealFlags(mode);
      return () => BigInt(outcome() | (isMarked ? OF_REALS : 0));
    }
  }
  if (CONDITIONS[code] === undefined) return (isFloatMode(mode) ? floatBitsOf : integerOf)(scope, expression, mode);
  const holds = testOf(scope, expression);
  return () => (holds() ? 1n : 0n);
}

function vectorOf(scope: Scope, expression: Rtl): Value {
  const { element, count } = lanesOf(expression.mode)!;
  const isJoin = expression.code === 'vec_concat';
  const pieces = isJoin ? (expression.fields as readonly Rtl[]) : lanesOfOperation(expression, scope.name);
  if (!pieces || (!isJoin && pieces.length !== count)) throw meaningless(scope, expression);
  const [top, ...others] = pieces.map((piece) => valueOf(scope, piece, element)).reverse();
  const bits = bitsOf(expression.mode) / pieces.length;
  return () => others.reduce((whole, piece) => (whole << BigInt(bits)) | BigInt.asUintN(bits, piece()), top());
}

function integerOf(scope: Scope, expression: Rtl, mode: string): Value {
  const { code } = expression;
  const bits = bitsOf(mode);
  const part = (index: number): Value => valueOf(scope, operandOf(expression, index), mode);
  const [binary, unary] = [BINARY[code], UNARY[code]];
  if (binary) return binary(part(0), part(1), bits);
  if (unary) {
    const from = bitsOf(modeOr(operandOf(expression, 0), mode));
    // A constant has no narrower mode to be extended from.
    return code === 'zero_extend' && from === bits ? part(0) : narrowed(unary(part(0), from), from, bits);
  }
  if (code === 'fix' || code === 'unsigned_fix') {
    const real = realOf(scope, operandOf(expression, 0), 'DF');
    return () => integerOfReal(real(), bits, code === 'fix');
  }
  if (code !== 'zero_extract' && code !== 'sign_extract') throw meaningless(scope, expression);
  const [whole, width, position] = [part(0), part(1), part(2)];
  if (code === 'sign_extract') return () => BigInt.asIntN(Number(width()), whole() >> position());
  return () => BigInt.asIntN(bits, BigInt.asUintN(Number(width()), whole() >> position()));
}

/** What touches only the sign is done on the bits, so that a NaN keeps its own. */
function floatBitsOf(scope: Scope, expression: Rtl, mode: string): Value {
  const { code } = expression;
  const bits = bitsOf(mode);
  const signBit = -1n << BigInt(bits - 1);
  if (code === 'neg' || code === 'abs') {
    const value = valueOf(scope, operandOf(expression, 0), mode);
    return code === 'neg' ? () => value() ^ signBit : () => value() & ~signBit;
  }
  if (code === 'copysign' || (code === 'unspec' && /^(copy|xor)sign[sd]f3$/.test(scope.name))) {
    const parts = code === 'unspec' ? elementsOf(expression) : (expression.fields as readonly Rtl[]);
    const [magnitude, sign] = parts.map((part) => valueOf(scope, part, mode));
    if (scope.name.startsWith('xor')) return () => magnitude() ^ (sign() & signBit);
    return () => withSignOf(magnitude(), sign(), bits);
  }
  const real = arithmeticOf(scope, expression, mode);
  if (!real) throw meaningless(scope, expression);
  return () => bitsOfReal(real(), mode);
}

function realOf(scope: Scope, expression: Rtl, context: string): Real {
  const mode = modeOr(expression, context);
  if (mode !== 'SF' && mode !== 'DF') throw meaningless(scope, expression);
  if (expression.code === 'reg') return scope.registers.realReader(registerOf(expression), mode);
  const real = arithmeticOf(scope, expression, mode);
  if (real) return mode === 'SF' ? () => Math.fround(real()) : real;
  const value = valueOf(scope, expression, mode);
  return () => realOfBits(value(), mode);
}

/** A result in single precision is yet to be rounded. */
function arithmeticOf(scope: Scope, expression: Rtl, mode: string): Real | undefined {
  const { code } = expression;
  const part = (index: number): Real => realOf(scope, operandOf(expression, index), mode);
  if (code === 'fma') {
    const [left, right, addend] = [part(0), part(1), part(2)];
    return () => fusedMultiplyAdd(left(), right(), addend(), mode);
  }
  if (code === 'float' || code === 'unsigned_float') {
    const from = modeOr(operandOf(expression, 0), 'DI');
    const [integer, bits] = [valueOf(scope, operandOf(expression, 0), from), bitsOf(from)];
    return () => realOfInteger(code === 'float' ? integer() : BigInt.asUintN(bits, integer()), mode);
  }
  return REAL_BINARY[code]?.(part(0), part(1)) ?? REAL_UNARY[code]?.(part(0));
}

function outcomeOf(scope: Scope, pair: Rtl): () => number {
  const mode = sharedMode(pair);
  const operands = [operandOf(pair, 0), operandOf(pair, 1)];
  if (isFloatMode(mode)) {
    const [a, b] = operands.map((operand) => realOf(scope, operand, mode));
    return () => compareReals(a(), b());
  }
  const [a, b] = operands.map((operand) => valueOf(scope, operand, mode));
  const bits = bitsOf(mode);
  return mode.startsWith('CC') ? () => Number(a()) : () => compareIntegers(a(), b(), bits);
}

export function testOf(scope: Scope, condition: Rtl): () => boolean {
  const [holds, holdsOfReals] = [CONDITIONS[condition.code], REAL_CONDITIONS[condition.code]];
  if (!holds || !holdsOfReals) {
    const value = valueOf(scope, condition, 'DI');
    return () => value() !== 0n;
  }
  const mode = sharedMode(condition);
  if (isFloatMode(mode) || mode.startsWith('CC')) {
    const outcome = outcomeOf(scope, condition);
    if (isFloatMode(mode) || holdsRealFlags(mode)) return () => holdsOfReals(outcome());
    return () => {
      const flags = outcome();
      return (flags & OF_REALS ? holdsOfReals : holds)(flags);
    };
  }
  const [a, b] = [0, 1].map((index) => valueOf(scope, operandOf(condition, index), mode));
  return integerTest(condition.code, a, b);
}

/** An address that changes its register does so as it is worked out. */
export function addressIn(scope: Scope, mem: Rtl): () => number {
  const unchecked = uncheckedAddressIn(scope, mem);
  if (!isVectorMode(mem.mode) || !scope.needsAlignment?.(mem.mode)) return unchecked;
  const size = bytesOf(mem.mode);
  return () => {
    const address = unchecked();
    if (address % size === 0) return address;
    throw new Trap('alignment', `a vector of ${size} bytes at ${hexadecimal(address)} is misaligned`);
  };
}

function uncheckedAddressIn(scope: Scope, mem: Rtl): () => number {
  const { registers, wordMode } = scope;
  const address = operandOf(mem, 0);
  const [, when, how] = /^(pre|post)_(inc|dec|modify)$/.exec(address.code) ?? [];
  if (when) {
    const number = registerOf(operandOf(address, 0));
    const [read, write] = [registers.reader(number, wordMode), registers.writer(number, wordMode)];
    const step = BigInt(how === 'dec' ? -bytesOf(mem.mode) : bytesOf(mem.mode));
    const changed = how === 'modify' ? valueOf(scope, operandOf(address, 1), wordMode) : (): bigint => read() + step;
    return () => {
      const before = read();
      write(changed());
      return Number(when === 'pre' ? read() : before);
    };
  }
  const [base, offset] = splitOffset(address);
  if (base.code === 'reg' && base.mode === 'DI' && BigInt.asIntN(32, offset) === offset) {
    // Exact wherever there is memory.
    const [{ halves }, low, distance] = [registers, 2 * registerOf(base), Number(offset)];
    return () => halves[low + 1] * 2 ** 32 + (halves[low] >>> 0) + distance;
  }
  const value = valueOf(scope, address, wordMode);
  return () => Number(value());
}
