// Identities of integer arithmetic. The operands are simplified already.
import { codesOfKind } from '../../rtl/codes';
import { rtl } from '../../rtl/make';
import { isFloatMode } from '../../rtl/modes';
import { operandOf } from '../../rtl/query';
import { rtlEqual } from '../../runtime/match';
import type { Rtl } from '../../runtime/rtl';
import { opposite } from '../ir/comparisons';
import { ZERO, bitsOf, constant, isRegister, isSymbolic, lowPart, plusConstant, valueOf } from '../ir/values';
import { asUnsigned, exactLog2, foldBinary, isBitwise, isComparison, isExtension, lowMask, shiftCount } from './fold';
import type { Widths } from './widths';

const COMMUTATIVE = new Set(codesOfKind('commutative'));

const isShift = (code: string): boolean => code === 'ashift' || code === 'lshiftrt' || code === 'ashiftrt';

/** Of two operands that may change places, the one with the higher rank is first. */
function rankOf(value: Rtl): number {
  if (value.code === 'const_int') return 0;
  if (isSymbolic(value)) return 1;
  if (isRegister(value) || value.code === 'mem') return 2;
  return value.code === 'not' || value.code === 'neg' ? 4 : 3;
}

/** With its operands in their canonical order. */
export function ordered(operation: Rtl): Rtl {
  const [left, right] = [operandOf(operation, 0), operandOf(operation, 1)];
  const isReversed = COMMUTATIVE.has(operation.code) && rankOf(left) < rankOf(right);
  return isReversed ? rtl(operation.code, operation.mode, right, left) : operation;
}

/** The constant that is the second operand of a value with this code. */
export const constantIn = (value: Rtl, code: string): bigint | undefined =>
  value.code === code ? valueOf(operandOf(value, 1)) : undefined;

export const negated = (test: Rtl, mode: string): Rtl =>
  rtl(opposite(test.code, isFloatMode(operandOf(test, 0).mode)), mode, ...test.fields);

export function simplifyUnary(code: string, mode: string, value: Rtl): Rtl {
  const known = valueOf(value);
  if (known !== undefined) return constant(code === 'neg' ? -known : ~known, mode);
  if (value.code === code) return operandOf(value, 0);
  if (code === 'neg' && value.code === 'minus' && operandOf(value, 0).code !== 'const_int')
    return rtl('minus', mode, operandOf(value, 1), operandOf(value, 0));
  return rtl(code, mode, value);
}

export function simplifyBinary(widths: Widths, code: string, mode: string, left: Rtl, right: Rtl): Rtl {
  if (COMMUTATIVE.has(code) && rankOf(left) < rankOf(right)) return simplifyBinary(widths, code, mode, right, left);
  const known = valueOf(right);
  const folded =
    known !== undefined && left.code === 'const_int' ? foldBinary(code, mode, valueOf(left)!, known) : undefined;
  if (folded !== undefined) return constant(folded, mode);
  const simpler = isShift(code)
    ? simplifyShift(widths, code, mode, left, right)
    : known === undefined
      ? withVariable(widths, code, mode, left, right)
      : withConstant(widths, code, mode, left, known);
  return simpler ?? rtl(code, mode, left, right);
}

function withConstant(widths: Widths, code: string, mode: string, left: Rtl, known: bigint): Rtl | undefined {
  const apply = (to: string, operand: Rtl, amount: bigint | number): Rtl =>
    simplifyBinary(widths, to, mode, operand, constant(amount, mode));
  if (code === 'plus') return plusConstant(left, known, mode);
  if (code === 'minus') return plusConstant(left, -known, mode);
  const earlier = isBitwise(code) ? constantIn(left, code) : undefined;
  if (earlier !== undefined) return apply(code, operandOf(left, 0), foldBinary(code, mode, earlier, known)!);
  const power = isBitwise(code) ? undefined : exactLog2(asUnsigned(known, mode));
  const isNatural = (): boolean => known > 0n && widths.unsigned(left, mode) < bitsOf(mode);
  switch (code) {
    case 'mult':
      if (power !== undefined) return apply('ashift', left, power);
      return known === 0n ? ZERO : known === -1n ? simplifyUnary('neg', mode, left) : undefined;
    case 'div':
    case 'udiv':
      if (known === 1n) return left;
      return power !== undefined && (code === 'udiv' || isNatural()) ? apply('lshiftrt', left, power) : undefined;
    case 'mod':
    case 'umod':
      if (known === 1n) return ZERO;
      return power !== undefined && (code === 'umod' || isNatural()) ? apply('and', left, lowMask(power)) : undefined;
    case 'and':
      return simplifyMask(widths, mode, left, known);
    case 'ior':
      return known === 0n ? left : known === -1n ? constant(-1) : undefined;
    case 'xor':
      if (known === 1n && isComparison(left)) return negated(left, mode);
      return known === 0n ? left : known === -1n ? simplifyUnary('not', mode, left) : undefined;
    default:
      return undefined;
  }
}

function simplifyMask(widths: Widths, mode: string, left: Rtl, mask: bigint): Rtl | undefined {
  const possible = lowMask(widths.unsigned(left, mode));
  if ((possible & mask) === 0n) return ZERO;
  if ((possible & mask) === possible) return left;
  const narrow = isExtension(left) ? operandOf(left, 0) : undefined;
  if (narrow && isRegister(narrow) && mask > 0n && mask < lowMask(bitsOf(narrow.mode)))
    return rtl('and', mode, lowPart(narrow, mode), constant(mask));
  return undefined;
}

function withVariable(widths: Widths, code: string, mode: string, left: Rtl, right: Rtl): Rtl | undefined {
  const apply = (to: string, first: Rtl, second: Rtl): Rtl => simplifyBinary(widths, to, mode, first, second);
  if (rtlEqual(left, right)) {
    if (code === 'minus' || code === 'xor') return ZERO;
    if (code === 'and' || code === 'ior') return left;
  }
  if (code === 'plus' && left.code === 'neg') return apply('minus', right, operandOf(left, 0));
  if (code === 'xor' && left.code === 'not') return simplifyUnary('not', mode, apply('xor', operandOf(left, 0), right));
  if (code === 'ior') return rotation(mode, left, right) ?? rotation(mode, right, left);
  if (code !== 'minus') return undefined;
  if (valueOf(left) === 0n) return simplifyUnary('neg', mode, right);
  if (right.code === 'neg') return apply('plus', left, operandOf(right, 0));
  if (left.code === 'plus' && rtlEqual(operandOf(left, 0), right)) return operandOf(left, 1);
  if (left.code === 'plus' && rtlEqual(operandOf(left, 1), right)) return operandOf(left, 0);
  const mask = constantIn(right, 'and');
  return mask !== undefined && rtlEqual(operandOf(right, 0), left) ? apply('and', left, constant(~mask)) : undefined;
}

function rotation(mode: string, up: Rtl, down: Rtl): Rtl | undefined {
  const [upCount, downCount] = [constantIn(up, 'ashift'), constantIn(down, 'lshiftrt')];
  if (!upCount || !downCount || Number(upCount + downCount) !== bitsOf(mode)) return undefined;
  return rtlEqual(operandOf(up, 0), operandOf(down, 0)) ? rtl('rotatert', mode, ...down.fields) : undefined;
}

function simplifyShift(widths: Widths, code: string, mode: string, left: Rtl, right: Rtl): Rtl | undefined {
  const apply = (to: string, operand: Rtl, amount: bigint | number): Rtl =>
    simplifyBinary(widths, to, mode, operand, constant(amount, mode));
  const bits = bitsOf(mode);
  const count = shiftCount(right, mode);
  if (count === undefined) {
    const isIdleMask = constantIn(right, 'and') === BigInt(bits - 1);
    return isIdleMask ? rtl(code, mode, left, operandOf(right, 0)) : valueOf(left) === 0n ? ZERO : undefined;
  }
  if (count === 0) return left;
  if (code !== 'ashift' && widths.unsigned(left, mode) <= count) return ZERO;
  const earlier = isShift(left.code) ? shiftCount(operandOf(left, 1), mode) : undefined;
  const inner = operandOf(left, 0);
  if (earlier !== undefined && left.code === code) {
    if (earlier + count < bits) return apply(code, inner, earlier + count);
    return code === 'ashiftrt' ? apply(code, inner, bits - 1) : ZERO;
  }
  if (earlier === count && code === 'ashift') return apply('and', inner, ~lowMask(count));
  if (earlier === count && code === 'lshiftrt' && left.code === 'ashift')
    return apply('and', inner, lowMask(bits - count));
  return rtl(code, mode, left, constant(count));
}
