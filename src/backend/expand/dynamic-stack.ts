// Room on the stack for variable-length arrays and `alloca`.
import { alignUp } from '../../common/integers';
import type { Rtl } from '../../runtime/rtl';
import type { Emitter } from '../emit/emitter';
import { binary } from '../emit/operations';
import { constant } from '../ir/values';

export function alignAddress(emitter: Emitter, address: Rtl, alignment: number): Rtl {
  const { wordMode } = emitter.machine;
  const beyond = binary(emitter, 'plus', wordMode, address, constant(alignment - 1));
  return binary(emitter, 'and', wordMode, beyond, constant(-alignment));
}

/**
 * Each array in scope has a mark: the stack pointer just after it was made. New room always starts from the innermost
 * mark, so a jump out of a scope needs no code, and a loop made of one does not grow the stack.
 */
export class DynamicStack {
  /** The first is that of the function's entry. */
  private readonly marks: Rtl[] = [];
  /** The bytes kept below all new room for outgoing arguments, which are known only at the end. */
  private reserved: Rtl | undefined;

  constructor(private readonly emitter: Emitter) {}

  get depth(): number {
    return Math.max(this.marks.length, 1);
  }

  /** Lasts until its scope is left. */
  allocateArray(size: Rtl, alignment: number): Rtl {
    const { address, mark } = this.allocate(size, alignment);
    this.marks.push(this.emitter.copy(mark, mark.mode));
    return address;
  }

  /** Lasts until the function returns. */
  allocateForever(size: Rtl): Rtl {
    const { address, mark } = this.allocate(size, 1);
    for (const earlier of this.marks) this.emitter.move(earlier, mark);
    return address;
  }

  /** Ends the scopes begun since `depth` was read. */
  leave(depth: number, releases: boolean): void {
    if (this.marks.length <= depth) return;
    this.marks.length = depth;
    if (releases) this.emitter.move(this.stackPointer(), this.marks.at(-1)!);
  }

  /** Emits what must run at the entry, once the whole body is expanded. */
  initialize(): void {
    if (!this.reserved) return;
    const { func, machine } = this.emitter;
    this.emitter.move(this.marks[0], this.stackPointer());
    this.emitter.move(this.reserved, constant(alignUp(func.outgoingBytes, machine.hooks.calls.stackAlignment)));
  }

  private allocate(size: Rtl, alignment: number): { address: Rtl; mark: Rtl } {
    const { emitter } = this;
    const { func, machine } = emitter;
    const { wordMode } = machine;
    const { stackAlignment } = machine.hooks.calls;
    if (!this.reserved) {
      func.hasDynamicStack = true;
      this.reserved = func.newPseudo(wordMode);
      this.marks.push(func.newPseudo(wordMode));
    }
    const slack = alignment > stackAlignment ? alignment : 0;
    const bytes = alignAddress(emitter, binary(emitter, 'plus', wordMode, size, constant(slack)), stackAlignment);
    const mark = binary(emitter, 'minus', wordMode, this.marks.at(-1)!, bytes);
    emitter.move(this.stackPointer(), mark);
    const address = binary(emitter, 'plus', wordMode, mark, this.reserved);
    return { address: slack > 0 ? alignAddress(emitter, address, alignment) : address, mark };
  }

  private stackPointer(): Rtl {
    const { registers, wordMode } = this.emitter.machine;
    return registers.reg(registers.stackPointer, wordMode);
  }
}
