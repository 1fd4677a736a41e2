// Follows each byte of a block's vectors through copies and permutations, back to memory or to some other result.
import { isVectorMode, lanesOf } from '../../rtl/modes';
import { contains, operandOf, withoutSubreg } from '../../rtl/query';
import { rtlEqual } from '../../runtime/match';
import type { Rtl } from '../../runtime/rtl';
import { forEachWrite } from '../ir/effects';
import type { RtlFunction } from '../ir/function';
import type { Insn } from '../ir/insn';
import { bytesOf, isPseudo, isVolatile, splitOffset } from '../ir/values';
import type { Machine } from '../machine/machine';
import { mayChangeMemory } from '../optimize/versions';
import { isVectorMemory } from './merge-steps';
import { PERMUTATIONS, permuted } from './permutations';

/** Equal numbers are equal bytes, and neighbours in memory have consecutive ones. */
export type Origin = number;

interface Load {
  readonly insn: Insn;
  readonly mem: Rtl;
  /** Counts the loads of the block. */
  readonly order: number;
}

/** The numbers of one source are this far from those of the next. */
const SPACING = 2 ** 32;

export const runFrom = (first: Origin, length: number): Origin[] => Array.from({ length }, (_, at) => first + at);

export const inLanes = (bytes: readonly Origin[], size: number): Origin[][] =>
  Array.from({ length: bytes.length / size }, (_, lane) => bytes.slice(lane * size, (lane + 1) * size));

/** Whether it is a vector whose offset stays within its source's numbers. */
export function isPlainAccess(mem: Rtl): boolean {
  const [, offset] = splitOffset(operandOf(mem, 0));
  return isVectorMemory(mem) && !isVolatile(mem) && BigInt.asIntN(30, offset) === offset;
}

export class Origins {
  /** By the origin of its first byte. */
  readonly loads = new Map<Origin, Load>();
  private readonly values = new Map<Rtl, readonly Origin[]>();
  /** The addresses that have been loaded from since they, or memory, last changed. */
  private bases: { readonly base: Rtl; readonly origin: Origin }[] = [];
  private sources = 0;

  constructor(
    private readonly machine: Machine,
    private readonly func: RtlFunction,
    /** The bytes of the pseudos that are only ever loaded from the constant pool. */
    private readonly constants: ReadonlyMap<Rtl, Uint8Array>,
  ) {}

  of(register: Rtl): readonly Origin[] {
    const whole = withoutSubreg(register);
    const isFollowed = isPseudo(whole) && bytesOf(whole.mode) === bytesOf(register.mode);
    const bytes = (isFollowed && this.values.get(whole)) || runFrom(this.newSource(), bytesOf(register.mode));
    if (isFollowed) this.values.set(whole, bytes);
    return bytes;
  }

  /** A pseudo that now holds these bytes. */
  holderOf(bytes: readonly Origin[]): Rtl | undefined {
    for (const [pseudo, held] of this.values)
      if (held.length === bytes.length && held.every((byte, at) => byte === bytes[at])) return pseudo;
    return undefined;
  }

  /** Gives the result of the insn, if it is a permutation. */
  pass(insn: Insn): readonly Origin[] | undefined {
    const { kind, pattern, operands } = insn;
    const permutation = kind === 'plain' ? this.permutationOf(insn) : undefined;
    const result = permutation ?? (kind === 'plain' && pattern.code === 'set' ? this.movedBy(insn) : undefined);
    if (kind !== 'plain' || mayChangeMemory(insn, this.func)) this.bases = [];
    forEachWrite(insn, (reg) => {
      this.values.delete(reg);
      this.bases = this.bases.filter(({ base }) => !contains(base, (part) => rtlEqual(part, reg)));
    });
    if (!result || !isPseudo(operands[0])) return undefined;
    this.values.set(operands[0], result);
    return permutation;
  }

  private newSource(): Origin {
    return ++this.sources * SPACING;
  }

  private movedBy(insn: Insn): readonly Origin[] | undefined {
    const [to, from] = [operandOf(insn.pattern, 0), operandOf(insn.pattern, 1)];
    if (to !== insn.operands[0] || !isPseudo(to) || !isVectorMode(to.mode)) return undefined;
    if (isPseudo(withoutSubreg(from))) return this.of(from);
    if (from.code !== 'mem' || !isPlainAccess(from)) return undefined;
    const [base, offset] = splitOffset(operandOf(from, 0));
    let known = this.bases.find((one) => rtlEqual(one.base, base));
    if (!known) this.bases.push((known = { base, origin: this.newSource() }));
    const first = known.origin + Number(offset);
    if (!this.loads.has(first)) this.loads.set(first, { insn, mem: from, order: this.loads.size });
    return runFrom(first, bytesOf(from.mode));
  }

  private permutationOf({ code, operands }: Insn): Origin[] | undefined {
    const { name } = this.machine.target.insns[code];
    const which = PERMUTATIONS.exec(name)?.[1];
    if (which === undefined && !name.startsWith('vec_perm')) return undefined;
    const { mode } = operands[0];
    const size = bytesOf(lanesOf(mode)!.element);
    const inputs = operands.slice(1, which === 'reverse' ? 2 : 3).map((input) => inLanes(this.of(input), size));
    if (which !== undefined) return permuted(which, inputs).flat();
    const indexes = size === 1 ? this.constants.get(operands[3]) : undefined;
    const all = inputs.flat(2);
    return indexes && Array.from(indexes, (index) => all[index % all.length]);
  }
}
