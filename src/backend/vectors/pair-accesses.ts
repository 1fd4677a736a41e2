// Joins two neighbouring loads with the extraction of their even and odd lanes, and two stores with their interleaving.
// Such an insn wants registers that are neighbours too. It gets hard ones here, and the allocator removes the copies.
import { operandOf } from '../../rtl/query';
import { rtlEqual } from '../../runtime/match';
import type { Rtl } from '../../runtime/rtl';
import { Emitter, isInsn } from '../emit/emitter';
import { nameOf } from '../emit/operations';
import { forEachRegister } from '../ir/effects';
import type { RtlFunction } from '../ir/function';
import type { Insn } from '../ir/insn';
import { isPseudo, isVolatile, set, withoutSubreg } from '../ir/values';
import type { Machine } from '../machine/machine';
import { pseudoIndex, writes } from '../optimize/traits';
import { countReads, countSets } from '../optimize/usage';
import { areNeighbours } from './join-neighbours';
import { isVectorMemory } from './merge-steps';

/** An insn that loads or stores the whole of a pseudo. */
interface Access {
  readonly insn: Insn;
  readonly mem: Rtl;
}

export function pairAccesses(machine: Machine, func: RtlFunction): void {
  let pairing: Pairing | undefined;
  for (const { insns } of func.blocks)
    if (insns.some(({ operands }) => operands.some(isVectorMemory)))
      (pairing ??= new Pairing(machine, func)).pairIn(insns);
}

class Pairing {
  private readonly reads: Int32Array;
  private readonly sets: Int32Array;
  /** The first of each two neighbours that a call may change, the longest unused first. */
  private readonly firsts: number[];
  private insns: Insn[] = [];

  constructor(
    private readonly machine: Machine,
    private readonly func: RtlFunction,
  ) {
    [this.reads, this.sets] = [countReads(func), countSets(func)];
    const { allocatable, callSaved } = machine.registers;
    const isFree = (number: number): boolean => allocatable.includes(number) && !callSaved.has(number);
    // The last are the least likely to hold an argument.
    this.firsts = allocatable.filter((number) => number % 2 === 0 && isFree(number) && isFree(number + 1)).reverse();
  }

  pairIn(insns: Insn[]): void {
    this.insns = insns;
    for (const insn of [...insns]) {
      if (!insns.includes(insn)) continue;
      if (this.is(insn, 'vec_extract_even') || this.is(insn, 'vec_extract_odd')) this.pairLoads(insn);
      else if (this.is(insn, 'vec_interleave_low')) this.pairStores(insn);
    }
  }

  private is({ code, operands }: Insn, stem: string): boolean {
    return operands.length === 3 && code === this.machine.codeOf(nameOf(stem, operands[0].mode));
  }

  /** Those that apply one of these patterns to the same inputs as `model`. */
  private twinsOf(model: Insn, ...stems: string[]): Insn[] {
    const hasSameInputs = ({ operands }: Insn): boolean =>
      [1, 2].every((at) => rtlEqual(operands[at], model.operands[at]));
    return this.insns.filter((insn) => stems.some((stem) => this.is(insn, stem)) && hasSameInputs(insn));
  }

  private pairLoads(first: Insn): void {
    const { mode } = first.operands[0];
    const extractions = this.twinsOf(first, 'vec_extract_even', 'vec_extract_odd');
    const loads = first.operands.slice(1).map((input) => this.accessOf(input, 'load', extractions.length));
    const last = this.laterOf(
      loads,
      (insn) => insn.pattern.code === 'set' && operandOf(insn.pattern, 0).code !== 'mem',
    );
    if (!last || this.insns.indexOf(last) > this.insns.indexOf(extractions[0])) return;
    const [even, odd] = [this.func.newPseudo(mode), this.func.newPseudo(mode)];
    const isDone = this.replace(loads, last, nameOf('vec_load_even_odd', mode), 2, (emitter, name, mem, pair) => {
      if (!emitter.tryNamed(name, [...pair, mem])) return false;
      [even, odd].forEach((pseudo, at) => {
        const stem = at === 0 ? 'vec_extract_even' : 'vec_extract_odd';
        if (extractions.some((insn) => this.is(insn, stem))) emitter.move(pseudo, pair[at]);
      });
      return true;
    });
    if (!isDone) return;
    for (const insn of extractions) this.makeCopy(insn, this.is(insn, 'vec_extract_even') ? even : odd);
  }

  private pairStores(low: Insn): void {
    const { mode } = low.operands[0];
    const [high] = this.twinsOf(low, 'vec_interleave_high');
    if (!high || !low.operands.slice(1).every((input) => this.isUnchanged(input, low, high))) return;
    const stores = [low, high].map(({ operands }) => this.accessOf(operands[0], 'store', 1));
    const last = this.laterOf(stores, ({ operands }) => !operands.some(({ code }) => code === 'mem'));
    if (!last || [low, high].some((insn, at) => this.insns.indexOf(insn) > this.insns.indexOf(stores[at]!.insn)))
      return;
    const isDone = this.replace(stores, last, nameOf('vec_store_interleaved', mode), 0, (emitter, name, mem, pair) => {
      [low, high].forEach(({ operands }, at) => emitter.move(pair[at], operands[0]));
      return emitter.tryNamed(name, [mem, ...pair]);
    });
    // The results of the interleaving now carry its inputs to the store.
    if (isDone) [low, high].forEach((insn, at) => this.makeCopy(insn, insn.operands[at + 1]));
  }

  /** Absent unless the pseudo has one set and so many reads. */
  private accessOf(value: Rtl, kind: 'load' | 'store', readCount: number): Access | undefined {
    const pseudo = withoutSubreg(value);
    if (!isPseudo(pseudo) || this.sets[pseudoIndex(pseudo)] !== 1) return undefined;
    if (this.reads[pseudoIndex(pseudo)] !== readCount) return undefined;
    const [own, other] = kind === 'load' ? [0, 1] : [1, 0];
    const insn = this.insns.find(
      ({ pattern }) =>
        pattern.code === 'set' &&
        isVectorMemory(operandOf(pattern, other)) &&
        withoutSubreg(operandOf(pattern, own)) === pseudo,
    );
    const mem = insn && operandOf(insn.pattern, other);
    return mem && !isVolatile(mem) ? { insn, mem } : undefined;
  }

  /** If the second follows the first in memory, and the earlier of them may pass what lies between. */
  private laterOf([low, high]: (Access | undefined)[], mayPass: (insn: Insn) => boolean): Insn | undefined {
    if (!low || !high || !areNeighbours(low.mem, high.mem)) return undefined;
    const between = this.between(low.insn, high.insn);
    if (
      !this.isUnchanged(low.mem, low.insn, high.insn) ||
      !between.every((one) => one.kind === 'plain' && mayPass(one))
    )
      return undefined;
    return this.insns.indexOf(low.insn) < this.insns.indexOf(high.insn) ? high.insn : low.insn;
  }

  private between(one: Insn, other: Insn): Insn[] {
    const positions = [one, other].map((insn) => this.insns.indexOf(insn));
    return this.insns.slice(Math.min(...positions) + 1, Math.max(...positions));
  }

  /** From the earlier of two insns up to the later. */
  private isUnchanged(value: Rtl, one: Insn, other: Insn): boolean {
    const earlier = this.insns.indexOf(one) < this.insns.indexOf(other) ? one : other;
    const passed = [earlier, ...this.between(one, other)];
    let isSame = true;
    forEachRegister(value, (reg) => (isSame &&= !passed.some((insn) => writes(insn, reg))));
    return isSame;
  }

  /** Puts what `emit` gives, for the first registers that suit it, in place of both accesses. */
  private replace(
    accesses: (Access | undefined)[],
    last: Insn,
    name: string,
    memoryOperand: number,
    emit: (emitter: Emitter, name: string, mem: Rtl, pair: Rtl[]) => boolean,
  ): boolean {
    const { machine, insns, firsts } = this;
    const emitter = new Emitter(machine, this.func, last.notes.span);
    const wide = emitter.operandMode(name, memoryOperand);
    const mode = emitter.operandMode(name, 1);
    if (!wide || !mode) return false;
    const { choices } = machine.selector.constraintsOf(machine.codeOf(name)!)[1];
    for (const first of firsts.filter((number) => choices.some(({ registers }) => registers.has(number + 1)))) {
      const pair = [first, first + 1].map((number) => machine.registers.reg(number, mode));
      const links = emitter.sequence(() =>
        emitter.attempt(() => emit(emitter, name, emitter.addressable({ ...accesses[0]!.mem, mode: wide }), pair)),
      );
      if (links.length === 0) continue;
      for (const access of accesses)
        insns.splice(insns.indexOf(access!.insn), 1, ...(access!.insn === last ? links.filter(isInsn) : []));
      firsts.push(...firsts.splice(firsts.indexOf(first), 1));
      return true;
    }
    return false;
  }

  private makeCopy(insn: Insn, from: Rtl): void {
    this.insns[this.insns.indexOf(insn)] = this.machine.select(set(insn.operands[0], from), insn.notes)!;
  }
}
