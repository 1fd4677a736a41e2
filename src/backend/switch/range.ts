// Narrows the range of an index by how it was worked out.
import { operandOf, registerOf, withoutSubreg } from '../../rtl/query';
import type { Rtl } from '../../runtime/rtl';
import type { PendingSwitch, RtlFunction } from '../ir/function';
import { bitsOf, valueOf } from '../ir/values';

/** The greatest that the result of an operation with a constant can be, taken as unsigned. */
function limitOf({ code, mode }: Rtl, operand: bigint): bigint | undefined {
  const unsigned = BigInt.asUintN(bitsOf(mode), operand);
  if (code === 'and') return unsigned;
  if (code === 'umod') return unsigned > 0n ? unsigned - 1n : undefined;
  return code === 'lshiftrt' && unsigned < bitsOf(mode) ? BigInt.asUintN(bitsOf(mode), -1n) >> unsigned : undefined;
}

/** Looks only at the last insn of the block, and at the one before for its constant. */
function limitOfIndex({ block: { insns }, index }: PendingSwitch): bigint | undefined {
  const [last, before] = [insns.at(-1)?.pattern, insns.at(-2)?.pattern];
  if (last?.code !== 'set' || operandOf(last, 0) !== withoutSubreg(index)) return undefined;
  const source = operandOf(last, 1);
  if (!['and', 'umod', 'lshiftrt'].includes(source.code) || bitsOf(source.mode) < bitsOf(index.mode)) return undefined;
  const right = operandOf(source, 1);
  const operand = valueOf(before?.code === 'set' && operandOf(before, 0) === right ? operandOf(before, 1) : right);
  return operand === undefined ? undefined : limitOf(source, operand);
}

export function rangeOfIndex(func: RtlFunction, pending: PendingSwitch): readonly [bigint, bigint] {
  const { index, mode, isSigned, range } = pending;
  const known = valueOf(index);
  if (known !== undefined) {
    const value = BigInt[isSigned ? 'asIntN' : 'asUintN'](bitsOf(mode), known);
    return [value, value];
  }
  const extension = func.extensions.get(registerOf(withoutSubreg(index)));
  const limits = [
    limitOfIndex(pending),
    extension?.code === 'zero_extend' ? BigInt.asUintN(bitsOf(extension.from), -1n) : undefined,
  ];
  let [least, greatest] = range;
  for (const limit of limits) {
    if (limit === undefined || limit >> BigInt(bitsOf(mode) - 1) !== 0n) continue;
    [least, greatest] = [least < 0n ? 0n : least, greatest > limit ? limit : greatest];
  }
  return [least, greatest];
}
