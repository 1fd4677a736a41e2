// What the steps of a dispatch cost on a machine, found by emitting them and counting.
import { memoized } from '../../common/collections';
import type { Rtl } from '../../runtime/rtl';
import { NOWHERE } from '../../source/file';
import { Fault } from '../../source/reporter';
import { Emitter, isInsn } from '../emit/emitter';
import { nameOf } from '../emit/operations';
import { Module, RtlFunction } from '../ir/function';
import { bitsOf, constant } from '../ir/values';
import type { Machine } from '../machine/machine';
import { branchOnBit } from './emit/elements';
import { emitSlot } from './emit/hash';
import { IndexRegister } from './emit/index-register';
import { fromArray } from './emit/lookup';
import { emitTable } from './emit/table';
import type { Comparison, Costs } from './plan/types';

const MIXED_BITS = 0x5a6b_4d39_72c5_9d27n;

/** Constants are priced by kind: by their sign, and their highest and lowest bits that count. */
function kindOf(value: bigint): number {
  const signed = BigInt.asIntN(64, value);
  const [upper, lower] = [Number(signed >> 32n), Number(BigInt.asIntN(32, signed))];
  const sign = upper >> 31;
  const length = upper === sign ? 32 - Math.clz32(lower ^ sign) : 64 - Math.clz32(upper ^ sign);
  const zeros = lower === 0 ? 63 - Math.clz32(upper & -upper) : 31 - Math.clz32(lower & -lower);
  return (length * 64 + Math.min(zeros, length)) * 2 - sign;
}

function exampleOf(kind: number): bigint {
  const [isNegative, zeros, length] = [kind & 1, BigInt((kind >> 1) & 63), BigInt(kind >> 7)];
  const top = (1n << length) >> 1n;
  const magnitude = top === 0n ? 0n : top | (MIXED_BITS & (top - 1n));
  const value = isNegative ? ~magnitude : magnitude;
  return value === 0n ? 0n : ((value >> zeros) | 1n) << zeros;
}

type Trial = (emitter: Emitter, index: IndexRegister, offset: Rtl) => unknown;

function measure(machine: Machine, mode: string, isSigned: boolean): Costs {
  /** In bytes. Absent if the machine cannot do it. */
  const lengthOf = (emit: Trial): number | undefined => {
    const outer = machine.state.func;
    const func = (machine.state.func = new RtlFunction(new Module(machine.wordMode), '', 'internal', NOWHERE));
    try {
      const emitter = new Emitter(machine, func, NOWHERE);
      const index = new IndexRegister(emitter, { index: func.newPseudo(mode), mode, isSigned });
      const insns = emitter.sequence(() => emit(emitter, index, func.newPseudo(index.mode))).filter(isInsn);
      return insns.length === 0 ? undefined : insns.reduce((sum, insn) => sum + machine.lengthOf(insn), 0);
    } catch (error) {
      if (error instanceof Fault) return undefined;
      throw error;
    } finally {
      machine.state.func = outer;
    }
  };
  const unit = lengthOf((emitter, _, offset) => emitter.copy(offset, offset.mode)) ?? 1;
  const costOf = (emit: Trial): number => (lengthOf(emit) ?? Infinity) / unit;
  const byKind = (emit: (value: bigint) => Trial): ((value: bigint) => number) => {
    const price = memoized((kind: number) => costOf(emit(exampleOf(kind))));
    return (value) => price(kindOf(value));
  };
  const comparing = (code: Comparison): ((value: bigint) => number) =>
    byKind((value) => (emitter, index) => index.branch(code, index.constant(value), emitter.func.newBlock(), 0.5));
  const comparisons = { eq: comparing('eq'), lt: comparing('lt'), le: comparing('le') };
  const subtract = byKind((low) => (_, index) => index.offsetIn({ low, high: low }));
  const table = costOf((emitter, _, offset) => emitTable(emitter, [emitter.func.newBlock()], offset));
  const { wordMode } = machine;
  const someHash = { multiplier: MIXED_BITS, displacements: [0, 0], keys: [0n, 0n] };
  const multiplies = machine.codeOf(`${nameOf('mul', wordMode)}3`) !== undefined;
  let hash = multiplies ? undefined : Infinity;
  return {
    compare: (code, value) => comparisons[code](value),
    branchAgain: 1,
    subtract: (value) => (value === 0n ? 0 : subtract(value)),
    constant: byKind((value) => (emitter) => emitter.force(constant(value, wordMode), wordMode)),
    table: table === Infinity ? undefined : table,
    load: memoized((size: number) =>
      costOf((emitter, _, offset) =>
        fromArray(emitter, { form: 'array', elements: [], size, isSigned: false }, offset, wordMode),
      ),
    ),
    bitTest: memoized((size: number) => {
      const members = [...Array(Math.min(size, bitsOf(wordMode))).keys()].filter(
        (member) => member === size - 1 || (MIXED_BITS >> BigInt(member)) & 1n,
      );
      return costOf((emitter, _, offset) =>
        branchOnBit(emitter, offset, size, { members, target: emitter.func.newBlock(), probability: 0.5 }),
      );
    }),
    hash: () => (hash ??= costOf((emitter, index) => emitSlot(emitter, index, someHash, emitter.func.newBlock()))),
  };
}

const measured = new WeakMap<Machine, Map<string, Costs>>();

/** For an index of this mode. */
export function costsOf(machine: Machine, mode: string, isSigned: boolean): Costs {
  const byType = measured.get(machine) ?? new Map<string, Costs>();
  const key = `${mode} ${isSigned}`;
  if (!byType.has(key)) measured.set(machine, byType.set(key, measure(machine, mode, isSigned)));
  return byType.get(key)!;
}
