// Finds the arms that only write constants, by reading their RTL.
import { operandOf, withoutSubreg } from '../../rtl/query';
import type { Rtl } from '../../runtime/rtl';
import { forEachRead, forEachWrite } from '../ir/effects';
import type { RtlFunction } from '../ir/function';
import type { Block, Insn } from '../ir/insn';
import { bitsOf, bytesOf, isFrameAddress, isPseudo, isReadOnly, isVolatile } from '../ir/values';
import { plusConstant, splitOffset, valueOf, withAddress } from '../ir/values';
import type { Destinations } from './destinations';
import type { Arm, Constant, Write } from './plan/types';
import { readConstantData } from './read-only';

/** An arm is followed through this many blocks, each of at most so many insns. */
const MAX_BLOCKS = 4;
const MAX_INSNS = 32;
const MAX_STORES = 8;

type Known = Map<Rtl, Constant>;

const numberIn = (mode: string, value: bigint): Constant => ({ value: BigInt.asIntN(bitsOf(mode), value) });

/** The pseudos whose values pass from one block to another. */
function findCarried({ blocks, switches }: RtlFunction): Set<Rtl> {
  const carried = new Set(switches.map(({ index }) => withoutSubreg(index)));
  const lastSetIn = new Map<Rtl, Block>();
  for (const block of blocks) {
    for (const insn of block.insns) {
      forEachRead(insn, (reg) => lastSetIn.get(reg) === block || carried.add(reg));
      forEachWrite(insn, (reg) => lastSetIn.set(reg, block));
    }
  }
  return carried;
}

export class Arms {
  private readonly arms = new Map<Block, Arm>();
  private carried: ReadonlySet<Rtl> | undefined;

  constructor(
    private readonly func: RtlFunction,
    private readonly destinations: Destinations,
  ) {}

  /** One that does anything else has no writes, and is its own join. */
  of(start: Block): Arm {
    let arm = this.arms.get(start);
    if (!arm) this.arms.set(start, (arm = this.follow(start)));
    return arm;
  }

  /** The constants that pseudos hold at the end of a block. */
  constantsAfter({ insns }: Block): Known {
    const known: Known = new Map();
    for (const insn of insns) if (!this.trySet(insn, known)) forEachWrite(insn, (reg) => known.delete(reg));
    return known;
  }

  private follow(start: Block): Arm {
    let [join, known, stores] = [start, new Map() as Known, [] as Write[]];
    for (let count = 0; count < MAX_BLOCKS; count++) {
      const { insns, next } = join;
      if (!next || join.isAddressTaken || insns.length > MAX_INSNS || this.destinations.switchBlocks.has(join)) break;
      const [nowKnown, nowStored] = [new Map(known), [...stores]];
      const isConstant = insns.every((insn) => this.trySet(insn, nowKnown) || this.tryStore(insn, nowKnown, nowStored));
      if (!isConstant) break;
      [join, known, stores] = [this.destinations.after(next), nowKnown, nowStored];
    }
    for (const register of known.keys())
      if (!(this.carried ??= findCarried(this.func)).has(register)) known.delete(register);
    return { join, registers: known, stores };
  }

  private trySet({ kind, pattern }: Insn, known: Known): boolean {
    if (kind !== 'plain' || pattern.code !== 'set' || !isPseudo(operandOf(pattern, 0))) return false;
    const constant = this.evaluate(operandOf(pattern, 1), known);
    if (constant) known.set(operandOf(pattern, 0), constant);
    return constant !== undefined;
  }

  private tryStore({ kind, pattern }: Insn, known: Known, stores: Write[]): boolean {
    const to = kind === 'plain' && pattern.code === 'set' ? operandOf(pattern, 0) : undefined;
    if (to?.code !== 'mem' || isVolatile(to) || stores.length === MAX_STORES) return false;
    const [address, constant] = [operandOf(to, 0), this.evaluate(operandOf(pattern, 1), known)];
    const [base] = splitOffset(address);
    const fixed = this.evaluate(address, known);
    const place = fixed?.symbol
      ? withAddress(to, plusConstant(fixed.symbol, fixed.value, this.func.module.wordMode))
      : (isFrameAddress(address) || (isPseudo(base) && !known.has(base))) && to;
    if (place && constant) stores.push({ place, constant });
    return !!place && !!constant;
  }

  private evaluate(value: Rtl, known: Known): Constant | undefined {
    const { code, mode } = value;
    if (code === 'const_int') return { value: valueOf(value)! };
    if (code === 'reg') return known.get(value);
    if (code === 'symbol_ref') return { symbol: value, value: 0n };
    if (!['const', 'plus', 'mem', 'subreg', 'sign_extend', 'zero_extend'].includes(code)) return undefined;
    const operand = operandOf(value, 0);
    const first = this.evaluate(operand, known);
    if (!first || code === 'const') return first;
    if (code === 'plus') {
      const second = this.evaluate(operandOf(value, 1), known);
      return second && !second.symbol ? { ...first, ...numberIn(mode, first.value + second.value) } : undefined;
    }
    if (code === 'mem') {
      if (!first.symbol || !isReadOnly(value)) return undefined;
      const name = first.symbol.fields[0] as string;
      const read = readConstantData(this.func.module, name, Number(first.value), bytesOf(mode));
      return read && !read.symbol ? numberIn(mode, read.value) : undefined;
    }
    if (first.symbol || operand.mode === 'VOID') return undefined;
    if (code === 'subreg' && bytesOf(mode) > bytesOf(operand.mode)) return undefined;
    return numberIn(mode, code === 'zero_extend' ? BigInt.asUintN(bitsOf(operand.mode), first.value) : first.value);
  }
}
