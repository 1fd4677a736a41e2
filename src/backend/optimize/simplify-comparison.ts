// Identities of comparisons between integers. The operands are simplified already.
import { rtl } from '../../rtl/make';
import { operandOf } from '../../rtl/query';
import { rtlEqual } from '../../runtime/match';
import type { Rtl } from '../../runtime/rtl';
import { isSignedOrder, swapped } from '../ir/comparisons';
import { ZERO, bitsOf, constant, valueOf } from '../ir/values';
import { asUnsigned, foldComparison, isComparison, isExtension, isInteger, lowMask, type Bounds } from './fold';
import { constantIn, negated } from './simplify-arithmetic';
import type { Widths } from './widths';

interface Comparison {
  readonly code: string;
  /** That of the result: `VOID` in a branch. */
  readonly mode: string;
  readonly operandMode: string;
  readonly left: Rtl;
  readonly right: Rtl;
}

/** By a code, the one that says the same of a constant that is higher by the step. */
const NEIGHBOURS: Readonly<Record<string, readonly [code: string, step: bigint] | undefined>> = {
  lt: ['le', -1n],
  le: ['lt', 1n],
  gt: ['ge', 1n],
  ge: ['gt', -1n],
  ltu: ['leu', -1n],
  leu: ['ltu', 1n],
  gtu: ['geu', 1n],
  geu: ['gtu', -1n],
};

const isUnsigned = (code: string): boolean => code.endsWith('u');
const truth = (holds: boolean): Rtl => constant(holds ? 1 : 0);

/** `x < 5` for `x <= 4`. The comparison is simplified, so its constant is not at the end of the range. */
export function neighbourOf(test: Rtl): Rtl | undefined {
  const [neighbour, left] = [NEIGHBOURS[test.code], operandOf(test, 0)];
  const known = neighbour && isInteger(left.mode) ? valueOf(operandOf(test, 1)) : undefined;
  return known === undefined
    ? undefined
    : rtl(neighbour![0], test.mode, left, constant(known + neighbour![1], left.mode));
}

function boundsOf(widths: Widths, { code, operandMode, left }: Comparison): Bounds {
  const known = valueOf(left);
  if (known !== undefined) {
    const exact = isUnsigned(code) ? asUnsigned(known, operandMode) : known;
    return [exact, exact];
  }
  const width = widths.unsigned(left, operandMode);
  if (isUnsigned(code) || width < bitsOf(operandMode)) return [0n, lowMask(width)];
  const highest = lowMask(widths.signed(left, operandMode) - 1);
  return [~highest, highest];
}

export function simplifyComparison(widths: Widths, comparison: Comparison): Rtl {
  const { code, mode, operandMode, left, right } = comparison;
  const again = (changes: Partial<Comparison>): Rtl => simplifyComparison(widths, { ...comparison, ...changes });
  const known = valueOf(right);
  if (known === undefined) {
    if (left.code === 'const_int') return again({ code: swapped(code), left: right, right: left });
    const holds = rtlEqual(left, right) ? foldComparison(code, [0n, 0n], 0n) : undefined;
    return holds === undefined ? rtl(code, mode, left, right) : truth(holds);
  }
  const holds = foldComparison(
    code,
    boundsOf(widths, comparison),
    isUnsigned(code) ? asUnsigned(known, operandMode) : known,
  );
  if (holds !== undefined) return truth(holds);
  const neighbour = NEIGHBOURS[code];
  if (neighbour && known + neighbour[1] === 0n) return again({ code: neighbour[0], right: ZERO });
  if (known === 0n && (code === 'leu' || code === 'gtu')) return again({ code: code === 'leu' ? 'eq' : 'ne' });

  const inner = operandOf(left, 0);
  if (isExtension(left) && (left.code === 'sign_extend' || !isSignedOrder(code))) {
    const narrow = constant(known, inner.mode);
    const widened = left.code === 'sign_extend' ? valueOf(narrow) : asUnsigned(known, inner.mode);
    if (widened === known) return again({ operandMode: inner.mode, left: inner, right: narrow });
  }
  if (code === 'lt' && known === 0n && mode === operandMode)
    return rtl('lshiftrt', mode, left, constant(bitsOf(mode) - 1));
  if (code !== 'eq' && code !== 'ne') return rtl(code, mode, left, right);

  if (isComparison(left))
    return (code === 'ne') === (known === 0n) ? rtl(left.code, mode, ...left.fields) : negated(left, mode);
  if (known === 0n) {
    if (left.code === 'xor' || left.code === 'minus') return again({ left: inner, right: operandOf(left, 1) });
    if (code === 'ne' && mode === operandMode && widths.unsigned(left, mode) === 1) return left;
    if (constantIn(left, 'lshiftrt') === BigInt(bitsOf(operandMode) - 1))
      return again({ code: code === 'ne' ? 'lt' : 'ge', left: inner });
    const count =
      constantIn(left, 'and') === 1n ? (constantIn(inner, 'lshiftrt') ?? constantIn(inner, 'ashiftrt')) : undefined;
    if (count !== undefined)
      return rtl(code, mode, rtl('and', operandMode, operandOf(inner, 0), constant(1n << count, operandMode)), ZERO);
  }
  return rtl(code, mode, left, right);
}
