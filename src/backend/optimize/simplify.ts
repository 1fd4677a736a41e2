// Puts values in place of pseudos, and brings the result into its simplest canonical form. Floats are left as they are.
import { rtl } from '../../rtl/make';
import { mapChildren } from '../../rtl/map';
import { isFloatMode, isVectorMode } from '../../rtl/modes';
import { operandOf } from '../../rtl/query';
import type { Rtl } from '../../runtime/rtl';
import { bitsOf, constant, isFrameAddress, isRegister, isVolatile, lowPart, valueOf } from '../ir/values';
import { asUnsigned, isBitwise, isComparison, isExtension, isInteger, shiftCount } from './fold';
import { ordered, simplifyBinary, simplifyUnary } from './simplify-arithmetic';
import { simplifyComparison } from './simplify-comparison';
import type { Widths } from './widths';

/** What to put in place of a register, if anything. The registers in that are offered in turn. */
type Replacer = (reg: Rtl) => Rtl | undefined;

const BINARY = new Set('plus minus mult div udiv mod umod and ior xor ashift ashiftrt lshiftrt'.split(' '));
/** The low bits of their results depend only on the low bits of their operands. */
const MODULAR = new Set(['plus', 'minus', 'mult', 'and', 'ior', 'xor']);

/** The result may have a `subreg` of something other than a register, which no insn may. */
export function simplify(widths: Widths, expression: Rtl, replace?: Replacer): Rtl {
  const visit = (value: Rtl): Rtl => {
    const { code, mode } = value;
    if (code === 'reg') {
      const replacement = replace?.(value);
      return replacement ? visit(replacement) : value;
    }
    if (code === 'const_int' || code === 'const' || isFrameAddress(value)) return value;
    const first = operandOf(value, 0);
    if (code === 'subreg' && !(isInteger(mode) && isInteger(first.mode))) return mapChildren(value, visit);
    if (isComparison(value)) {
      const operandMode = first.mode === 'VOID' ? operandOf(value, 1).mode : first.mode;
      if (!isInteger(operandMode)) return mapChildren(value, visit);
      return simplifyComparison(widths, {
        code,
        mode,
        operandMode,
        left: visit(first),
        right: visit(operandOf(value, 1)),
      });
    }
    if (isVectorMode(mode) && !isFloatMode(mode)) return ordered(mapChildren(value, visit));
    if (!isInteger(mode)) return mapChildren(value, visit);
    if (code === 'subreg') {
      const whole = visit(first);
      return whole === first && whole.code === 'reg' ? value : resized(widths, whole, first.mode, mode);
    }
    if (isExtension(value)) return extended(widths, code, visit(first), first.mode, mode);
    if (code === 'neg' || code === 'not') return simplifyUnary(code, mode, visit(first));
    if (BINARY.has(code)) return simplifyBinary(widths, code, mode, visit(first), visit(operandOf(value, 1)));
    return mapChildren(value, visit);
  };
  return visit(expression);
}

/** As a `subreg` would give it. */
function resized(widths: Widths, value: Rtl, from: string, to: string): Rtl {
  const { code } = value;
  if (from === to) return value;
  if (code === 'const_int' || code === 'reg') return lowPart(value, to);
  const first = operandOf(value, 0);
  if (isComparison(value)) return rtl(code, to, ...value.fields);
  if (code === 'subreg' && isInteger(first.mode)) return resized(widths, first, first.mode, to);
  if (isExtension(value))
    return bitsOf(to) <= bitsOf(first.mode)
      ? resized(widths, first, first.mode, to)
      : extended(widths, code, first, first.mode, to);
  if (bitsOf(to) < bitsOf(from) && !isFrameAddress(value)) {
    const narrowed = (index: number): Rtl => resized(widths, operandOf(value, index), from, to);
    if (code === 'mem' && !isVolatile(value)) return lowPart(value, to);
    if (code === 'neg' || code === 'not') return simplifyUnary(code, to, narrowed(0));
    if (MODULAR.has(code)) return simplifyBinary(widths, code, to, narrowed(0), narrowed(1));
    if (code === 'ashift' && (shiftCount(operandOf(value, 1), from) ?? Infinity) < bitsOf(to))
      return simplifyBinary(widths, code, to, narrowed(0), operandOf(value, 1));
  }
  return rtl('subreg', to, value, 0);
}

/** The extension of a value, if it takes no work: a constant, or a register that holds it already. */
function freeExtension(widths: Widths, code: string, value: Rtl, from: string, to: string): Rtl | undefined {
  const known = valueOf(value);
  if (known !== undefined) return constant(code === 'zero_extend' ? asUnsigned(known, from) : known, to);
  const whole = value.code === 'subreg' ? operandOf(value, 0) : undefined;
  if (!whole || !isInteger(whole.mode) || bitsOf(whole.mode) < bitsOf(to)) return undefined;
  const width = code === 'zero_extend' ? widths.unsigned(whole, whole.mode) : widths.signed(whole, whole.mode);
  return width <= bitsOf(from) ? resized(widths, whole, whole.mode, to) : undefined;
}

export function extended(widths: Widths, code: string, value: Rtl, from: string, to: string): Rtl {
  const free = freeExtension(widths, code, value, from, to);
  if (free) return free;
  const first = operandOf(value, 0);
  if (value.code === code || value.code === 'zero_extend') return extended(widths, value.code, first, first.mode, to);
  if (isComparison(value)) return rtl(value.code, to, ...value.fields);
  if (value.code === 'not' && code === 'sign_extend') {
    const operand = freeExtension(widths, code, first, from, to);
    if (operand) return simplifyUnary('not', to, operand);
  }
  if (isBitwise(value.code)) {
    const operands = [first, operandOf(value, 1)];
    const [left, right] = operands.map((operand) => freeExtension(widths, code, operand, from, to));
    if (left && right) return simplifyBinary(widths, value.code, to, left, right);
    // A mask clears whatever the other operand has in its upper bits.
    const [mask, other] = left ? [left, operands[1]] : [right, first];
    const clearsUpperBits = value.code === 'and' && mask && widths.unsigned(mask, to) <= bitsOf(from);
    if (clearsUpperBits && mask.code !== 'const_int' && isRegister(other))
      return simplifyBinary(widths, 'and', to, resized(widths, other, from, to), mask);
  }
  return rtl(code, to, value);
}
