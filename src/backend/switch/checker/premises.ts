// What holds when a dispatch begins: the values that the index can have, and what the registers hold.
import { operandOf, registerOf, withoutSubreg } from '../../../rtl/query';
import type { Rtl } from '../../../runtime/rtl';
import { forEachWrite } from '../../ir/effects';
import type { PendingSwitch, RtlFunction } from '../../ir/function';
import type { Insn } from '../../ir/insn';
import { bitsOf, isPseudo, valueOf } from '../../ir/values';
import { Path, type Surroundings } from './path';
import { ALL_BITS, UNKNOWN, Unproved, type Value } from './values';

/** The indexes from `low` to `high`, and what their register holds. */
export interface Start {
  readonly low: bigint;
  readonly high: bigint;
  readonly value: Value;
}

/** The pseudos that hold constants after these insns. */
export function constantsAfter(insns: readonly Insn[], load: Surroundings['load']): Map<number, Value> {
  const constants = new Map<number, Value>();
  const initial = (register: number): Value => constants.get(register) ?? UNKNOWN;
  for (const insn of insns) {
    const path = new Path({ initial, load, handOn: () => undefined, maxPoints: 0n }, 0n, 0n, undefined);
    let isFollowed = insn.kind === 'plain';
    try {
      if (isFollowed) path.execute(insn.pattern);
    } catch (error) {
      if (!(error instanceof Unproved)) throw error;
      isFollowed = false;
    }
    forEachWrite(insn, (reg) => {
      if (isFollowed && isPseudo(reg)) constants.set(registerOf(reg), path.read(registerOf(reg)));
      else constants.delete(registerOf(reg));
    });
  }
  return constants;
}

/** An unsigned bound on a register that the last of these insns sets. */
function boundAfter(insns: readonly Insn[], register: Rtl): bigint | undefined {
  const pattern = insns.at(-1)?.pattern;
  if (pattern?.code !== 'set' || operandOf(pattern, 0) !== register) return undefined;
  const source = operandOf(pattern, 1);
  if (source.code !== 'and' && source.code !== 'umod' && source.code !== 'lshiftrt') return undefined;
  const [right, bits] = [operandOf(source, 1), bitsOf(source.mode)];
  const held =
    right.code === 'reg' ? constantsAfter(insns.slice(-2, -1), () => undefined).get(registerOf(right)) : undefined;
  const known = held && !held.symbol && held.bits >= bitsOf(right.mode) ? held.offset : valueOf(right);
  if (known === undefined) return undefined;
  const operand = BigInt.asUintN(bits, known);
  if (source.code === 'lshiftrt') return operand < bits ? 2n ** (BigInt(bits) - operand) - 1n : undefined;
  return source.code === 'and' ? operand : BigInt.asUintN(bits, operand - 1n);
}

/** `before` are the insns that work out the index. */
export function startsOf(
  func: RtlFunction,
  { index, mode, isSigned, range }: PendingSwitch,
  before: readonly Insn[],
): Start[] {
  const bits = bitsOf(mode);
  const [half, whole] = [2n ** BigInt(bits - 1), 2n ** BigInt(bits)];
  const known = valueOf(index);
  if (known !== undefined) {
    const value = !isSigned && known < 0n ? known + whole : known;
    return [{ low: value, high: value, value: { bits, slope: 0n, offset: value } }];
  }
  const register = withoutSubreg(index);
  const extension = func.extensions.get(registerOf(register));
  const isExtended = extension !== undefined && bitsOf(extension.from) <= bits;
  const isZeroExtended = isExtended && extension.code === 'zero_extend';
  let [low, high] = range;
  for (const bound of [boundAfter(before, register), isZeroExtended && 2n ** BigInt(bitsOf(extension.from)) - 1n]) {
    if (typeof bound !== 'bigint' || bound >= half || bitsOf(register.mode) < bits) continue;
    if (low < 0n) low = 0n;
    if (high > bound) high = bound;
  }
  // The bits above those of the index depend on its top bit.
  const parts = [
    [-half, -1n, isZeroExtended ? whole : 0n],
    [0n, half - 1n, 0n],
    [half, whole - 1n, isZeroExtended ? 0n : -whole],
  ];
  return parts
    .map(([from, to, offset]) => ({
      low: from > low ? from : low,
      high: to < high ? to : high,
      value: { bits: isExtended ? ALL_BITS : bits, slope: 1n, offset },
    }))
    .filter((start) => start.low <= start.high);
}
