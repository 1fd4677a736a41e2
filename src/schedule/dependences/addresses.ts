// Follows registers through a block as a base plus a constant, so that addresses can be compared across increments.
import { modeSize } from '../../rtl/modes';
import { operandOf, registerOf, setsOf } from '../../rtl/query';
import type { Rtl } from '../../runtime/rtl';
import type { Insn } from '../program';
import type { Effects } from './effects';
import type { Registers } from './registers';

export interface Address {
  /** Equal for equal values. `STACK`, `@` and a symbol's name, or else a number of no meaning. */
  readonly base: string | number;
  readonly offset: number;
}

/** The stack pointer as the block begins. */
export const STACK = 'stack';
const CONSTANT = 'constant';
/** Beyond this an offset could wrap round in a narrow address. */
const MAX_OFFSET = 2 ** 30;

export const symbolOf = ({ base }: Address): string | undefined =>
  typeof base === 'string' && base[0] === '@' ? base.slice(1) : undefined;

export class AddressTracker {
  private readonly values = new Map<number, Address>();
  private readonly sums = new Map<string, Address['base']>();
  private unnamed = 0;

  constructor(
    private readonly registers: Registers,
    private readonly isCompiled: boolean,
    /** The bytes that a call leaves alone, by register. */
    private readonly preserved: ReadonlyMap<number, number>,
  ) {
    if (registers.stackPointer !== undefined) this.values.set(registers.stackPointer, { base: STACK, offset: 0 });
  }

  /** Of a `mem` in the insn that is next to be passed. */
  addressOf(mem: Rtl): Address {
    const address = operandOf(mem, 0);
    if (address.code.startsWith('post_')) return this.valueOf(operandOf(address, 0));
    return address.code.startsWith('pre_') ? this.stepped(mem) : this.valueOf(address);
  }

  pass({ pattern, kind, isBarrier }: Insn, { writes, clobbers, loads, stores }: Effects): void {
    const changes: [Rtl, Address][] = [];
    for (const set of setsOf(pattern)) {
      const to = operandOf(set, 0);
      const value =
        to.code === 'reg' && modeSize(to.mode) === this.registers.wordSize && this.exactValueOf(operandOf(set, 1));
      if (value) changes.push([to, value]);
    }
    for (const mem of pattern.code === 'cond_exec' || loads.length + stores.length === 0 ? [] : [...loads, ...stores]) {
      const address = operandOf(mem, 0);
      if (/^p(?:re|ost)_/.test(address.code)) changes.push([operandOf(address, 0), this.stepped(mem)]);
    }
    for (const register of writes) this.values.delete(register);
    for (const [reg, value] of changes)
      if (reg.code === 'reg' && registerOf(reg) !== this.registers.zero) this.values.set(registerOf(reg), value);
    for (const register of clobbers) this.values.delete(register);
    if (kind === 'call') this.passCall(this.isCompiled && !isBarrier);
  }

  /** A copy in which `STACK` begins anew. Only a compiler is trusted to reach an insn by nothing but its label. */
  forNextBlock(): AddressTracker {
    const next = new AddressTracker(this.registers, this.isCompiled, this.preserved);
    next.unnamed = this.unnamed;
    for (const [register, value] of this.isCompiled ? this.values : [])
      if (value.base !== STACK && register !== this.registers.stackPointer) next.values.set(register, value);
    return next;
  }

  private passCall(isOrdinary: boolean): void {
    const { stackPointer, wordSize } = this.registers;
    for (const register of this.values.keys()) {
      const isKept = register === stackPointer || (isOrdinary && (this.preserved.get(register) ?? 0) >= wordSize);
      if (!isKept) this.values.delete(register);
    }
  }

  private fresh(): Address {
    return { base: this.unnamed++, offset: 0 };
  }

  /** The base register of an auto-increment after its step. */
  private stepped(mem: Rtl): Address {
    const address = operandOf(mem, 0);
    if (address.code.endsWith('_modify')) return this.valueOf(operandOf(address, 1));
    const size = modeSize(mem.mode);
    // A push of less than a word may be rounded up.
    const isExact =
      size !== undefined &&
      (size >= this.registers.wordSize || operandOf(address, 0).fields[0] !== this.registers.stackPointer);
    const { base, offset } = this.valueOf(operandOf(address, 0));
    return isExact ? { base, offset: offset + (address.code.endsWith('_inc') ? size : -size) } : this.fresh();
  }

  private valueOf(rtl: Rtl): Address {
    const value = this.exactValueOf(rtl);
    return value && Math.abs(value.offset) < MAX_OFFSET ? value : this.fresh();
  }

  private exactValueOf(rtl: Rtl): Address | undefined {
    if (rtl.mode !== 'VOID' && modeSize(rtl.mode) !== this.registers.wordSize) return undefined;
    switch (rtl.code) {
      case 'reg':
        if (!this.values.has(registerOf(rtl))) this.values.set(registerOf(rtl), this.fresh());
        return this.values.get(registerOf(rtl));
      case 'const_int':
        return { base: CONSTANT, offset: Number(rtl.fields[0]) };
      case 'symbol_ref':
        return { base: `@${(rtl.fields[0] as string).replace(/^\*/, '')}`, offset: 0 };
      case 'const':
        return this.valueOf(operandOf(rtl, 0));
      case 'lo_sum':
        // A compiler adds a low part only to the matching high part, but a person may add it to anything.
        return this.isCompiled ? this.valueOf(operandOf(rtl, 1)) : undefined;
      case 'plus':
        return this.sum(this.valueOf(operandOf(rtl, 0)), this.valueOf(operandOf(rtl, 1)));
      default:
        return undefined;
    }
  }

  private sum(first: Address, second: Address): Address {
    const offset = first.offset + second.offset;
    if (first.base === CONSTANT || second.base === CONSTANT)
      return { base: first.base === CONSTANT ? second.base : first.base, offset };
    const key = `${first.base}+${second.base}`;
    if (!this.sums.has(key)) this.sums.set(key, this.fresh().base);
    return { base: this.sums.get(key)!, offset };
  }
}
