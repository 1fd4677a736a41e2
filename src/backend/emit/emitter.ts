// The insn chain that code is emitted to, with nested sequences, and the named patterns that fill it.
import { rtl } from '../../rtl/make';
import { operandOf } from '../../rtl/query';
import type { Rtl } from '../../runtime/rtl';
import type { Span } from '../../source/file';
import { Fault } from '../../source/reporter';
import { endsBlock, fallsThrough, targetsOf } from '../ir/flow';
import type { RtlFunction } from '../ir/function';
import type { Block, Insn, InsnNotes } from '../ir/insn';
import { constant, isHardRegister, isRegister, isSymbolic, set, valueOf, withAddress } from '../ir/values';
import { asOnePattern, instantiate } from '../machine/instantiate';
import type { Machine } from '../machine/machine';
import { prepare } from '../machine/preparation';

/** A `goto` without a block says that control never gets here. */
export type Link =
  | Insn
  | { readonly kind: 'label'; readonly block: Block }
  | { readonly kind: 'goto'; readonly block: Block | undefined };

export const isInsn = (link: Link): link is Insn => link.kind !== 'label' && link.kind !== 'goto';

const LOW_PART_WIDTHS = [16, 12, 8, 4];

type Notes = Omit<InsnNotes, 'span'>;

export class Emitter {
  private chain: Link[] = [];
  private plainNotes: InsnNotes;

  constructor(
    readonly machine: Machine,
    readonly func: RtlFunction,
    span: Span,
  ) {
    this.plainNotes = { span };
  }

  /** Where in the source the insns now being emitted come from. */
  get span(): Span {
    return this.plainNotes.span;
  }

  set span(span: Span) {
    this.plainNotes = { span };
  }

  add(link: Link): void {
    this.chain.push(link);
  }

  append(links: readonly Link[]): void {
    for (const link of links) this.chain.push(link);
  }

  place(block: Block): void {
    this.chain.push({ kind: 'label', block });
  }

  goto(block: Block | undefined): void {
    this.chain.push({ kind: 'goto', block });
  }

  /** What `emit` emits, kept out of the chain. */
  sequence(emit: () => void): Link[] {
    const [outer, inner] = [this.chain, [] as Link[]];
    this.chain = inner;
    try {
      emit();
      return inner;
    } finally {
      this.chain = outer;
    }
  }

  /** Keeps what `emit` emits only if it gives a result. */
  attempt<Result>(emit: () => Result | undefined | false): Result | undefined {
    const { length } = this.chain;
    const result = emit();
    if (result) return result;
    this.chain.length = length;
    return undefined;
  }

  /** Empties the chain into blocks, going on from the end of `start`. Gives the blocks after that one. */
  finish(start: Block): Block[] {
    const blocks: Block[] = [];
    /** Absent where control cannot be. */
    let current: Block | undefined = start;
    const enter = (block: Block): Block => {
      if (current) current.next = block;
      blocks.push(block);
      return block;
    };
    for (const link of this.chain) {
      if (link.kind === 'label') current = enter(link.block);
      else if (!current) continue;
      else if (link.kind === 'goto' || link.kind === 'jump') {
        current.next = link.kind === 'goto' ? link.block : targetsOf(link)[0];
        current = undefined;
      } else {
        if (current.insns.length > 0 && endsBlock(current.insns.at(-1)!)) current = enter(this.func.newBlock());
        current.insns.push(link);
        if (!fallsThrough(link)) current = undefined;
      }
    }
    this.chain = [];
    return blocks;
  }

  /** Emits a pattern if the target has an insn for it. */
  tryPattern(pattern: Rtl, notes?: Notes): boolean {
    const insn = this.machine.select(pattern, notes ? { ...notes, span: this.span } : this.plainNotes);
    if (insn) this.chain.push(insn);
    return insn !== undefined;
  }

  /** If the last insn only sets this pseudo, tries a pattern made from its source in its place. */
  tryReplacingLast(pseudo: Rtl, patternOf: (source: Rtl) => Rtl): boolean {
    const last = this.chain.at(-1);
    if (last?.kind !== 'plain' || last.pattern.code !== 'set' || operandOf(last.pattern, 0) !== pseudo) return false;
    const source = operandOf(last.pattern, 1);
    // A hard register is only ever copied as it is.
    const insn = isHardRegister(source) ? undefined : this.machine.select(patternOf(source), last.notes);
    if (insn) this.chain[this.chain.length - 1] = insn;
    return insn !== undefined;
  }

  /** The mode of an operand of a named pattern; absent if there is no such pattern. */
  operandMode(name: string, operand: number): string | undefined {
    const code = this.machine.codeOf(name);
    return code === undefined ? undefined : this.machine.target.insns[code].operands[operand]?.mode;
  }

  /**
   * Emits a named pattern, or nothing. An input that it refuses is put in a register. An output must be a register.
   * An operator need only have its code, and a label is a `code_label`. The notes go to each call and jump.
   */
  tryNamed(name: string, operands: readonly Rtl[], notes?: Notes): boolean {
    const code = this.machine.codeOf(name);
    if (code === undefined) return false;
    const wanted = this.machine.target.insns[code].operands;
    const tryWith = (forcesAll: boolean): boolean | undefined =>
      this.attempt(() => {
        const ready = operands.map((operand, index) => {
          const { predicate, mode } = wanted[index] ?? { predicate: '', mode: 'VOID' };
          if (predicate === '' || isRegister(operand) || mode === 'VOID') return operand;
          if (operand.fields.length === 0) return { ...operand, mode };
          const isKept = !forcesAll && this.machine.selector.meetsPredicate(predicate, operand, mode);
          const takesRegister = (): boolean =>
            this.machine.selector.meetsPredicate(
              predicate,
              this.machine.registers.reg(this.machine.registers.scratch, mode),
              mode,
            );
          return isKept || this.machine.state.isAllocated || !takesRegister() ? operand : this.force(operand, mode);
        });
        return this.tryExpansion(code, ready, notes);
      });
    return tryWith(false) ?? tryWith(true) ?? false;
  }

  /** As `tryNamed`, where there is no other way. */
  named(name: string, operands: readonly Rtl[], notes?: Notes): void {
    if (!this.tryNamed(name, operands, notes)) throw this.lacks(`a pattern '${name}' that takes these operands`);
  }

  lacks(what: string): Fault {
    return new Fault(this.span, `this cannot be compiled for ${this.machine.target.name}, which lacks ${what}`);
  }

  /** `from` is a register, a constant, memory with a valid address, or a register or symbol plus a constant. */
  move(to: Rtl, from: Rtl): void {
    if (this.tryMove(to, from)) return;
    const { mode } = to;
    if (!this.machine.state.isAllocated) {
      if (from.code === 'plus' && isRegister(to))
        return this.named(`add${mode.toLowerCase()}3`, [to, operandOf(from, 0), operandOf(from, 1)]);
      if (!isRegister(to) && !isRegister(from)) return this.move(to, this.force(from, mode));
    }
    if (isRegister(to) && this.attempt(() => this.tryInParts(to, from))) return;
    if (from.code === 'const') return this.move(to, operandOf(from, 0));
    throw this.lacks(`a move from a ${from.code} to a ${to.code} in mode ${mode}`);
  }

  /** The value in a register, which may be a variable's own. */
  force(value: Rtl, mode: string): Rtl {
    return isRegister(value) ? value : this.copy(value, mode);
  }

  copy(value: Rtl, mode: string): Rtl {
    const pseudo = this.func.newPseudo(mode);
    this.move(pseudo, value);
    return pseudo;
  }

  /** The same memory, with as much of its address worked out as the target needs. */
  addressable(mem: Rtl): Rtl {
    const { machine } = this;
    const address = operandOf(mem, 0);
    if (machine.isValidAddress(mem.mode, address)) return mem;
    if (address.code === 'plus' && !isRegister(operandOf(address, 0))) {
      const base = this.force(operandOf(address, 0), machine.wordMode);
      return this.addressable(withAddress(mem, { ...address, fields: [base, address.fields[1]] }));
    }
    return withAddress(mem, this.force(address, machine.wordMode));
  }

  private tryMove(to: Rtl, from: Rtl): boolean {
    const code = this.machine.codeOf(`mov${to.mode.toLowerCase()}`);
    const isExpander = code !== undefined && this.machine.patterns.definitionOf(code).kind === 'expand';
    if (isExpander && this.attempt(() => this.tryExpansion(code, [to, from], undefined))) return true;
    return this.tryPattern(set(to, from));
  }

  /** Loads the high part of a constant and then adds its low part, which needs no other register. */
  private tryInParts(to: Rtl, from: Rtl): boolean {
    const { mode } = to;
    if (isSymbolic(from)) {
      return (
        this.tryPattern(set(to, rtl('high', mode, from))) && this.tryPattern(set(to, rtl('lo_sum', mode, to, from)))
      );
    }
    const value = valueOf(from) ?? 0n;
    return LOW_PART_WIDTHS.some((width) => {
      const low = BigInt.asIntN(width, value);
      if (low === value) return false;
      const rest = this.sequence(() => {
        this.tryPattern(set(to, rtl('ashift', mode, to, constant(width))));
        this.tryPattern(set(to, rtl('plus', mode, to, constant(low))));
      });
      if (rest.length < 2) return false;
      this.move(to, constant((value - low) >> BigInt(width), mode));
      this.append(low === 0n ? rest.slice(0, 1) : rest);
      return true;
    });
  }

  private tryExpansion(code: number, operands: Rtl[], notes: Notes | undefined): boolean {
    const { patterns, target, selector } = this.machine;
    const { kind, pattern, condition, preparation } = patterns.definitionOf(code);
    if (kind === 'expand') {
      const isMet = target.insns[code].operands.every(
        ({ predicate, mode }, index) => !operands[index] || selector.meetsPredicate(predicate, operands[index], mode),
      );
      if (!isMet || !patterns.holds(condition, operands) || !prepare(patterns, preparation, operands)) return false;
    }
    const parts = kind === 'expand' ? pattern : [asOnePattern(pattern)];
    return parts.every((part) => this.tryPattern(instantiate(part, operands), notes));
  }
}
