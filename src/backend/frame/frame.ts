// The stack frame, laid out once registers are allocated. From the stack pointer up, it holds:
//
//   outgoing arguments | room from alloca | locals and spills | saved registers | incoming arguments
//
// A frame pointer, where there is one, points at the saved registers.
import { alignUp } from '../../common/integers';
import { operandOf, registerOf } from '../../rtl/query';
import type { Rtl } from '../../runtime/rtl';
import { Emitter, isInsn } from '../emit/emitter';
import { forEachWrite } from '../ir/effects';
import type { RtlFunction } from '../ir/function';
import { NO_CODE, type Insn } from '../ir/insn';
import {
  FRAME_BASES,
  SPILL,
  bytesOf,
  constant,
  isFrameAddress,
  memory,
  plusConstant,
  valueOf,
  withAddress,
} from '../ir/values';
import type { Machine } from '../machine/machine';

const isInFrame = (operand: Rtl): boolean => operand.code === 'mem' && isFrameAddress(operandOf(operand, 0));

export function layOutFrame(machine: Machine, func: RtlFunction): void {
  const frame = new Frame(machine, func);
  const needsWork = ({ kind, operands }: Insn): boolean =>
    kind === 'return' || kind === 'frame address' || operands.some(isInFrame);
  for (const block of func.blocks)
    if (block.insns.some(needsWork))
      block.insns = block.insns.flatMap((insn) => (needsWork(insn) ? frame.resolve(insn) : insn));
  func.blocks[0].insns.unshift(...frame.prologue());
}

/** The registers that the function changes and its caller needs. */
function savedRegisters(machine: Machine, func: RtlFunction): Rtl[] {
  const { registers } = machine;
  const { returnAddress, framePointer, callSaved } = registers;
  const written = new Set<number>(func.hasDynamicStack ? [framePointer] : []);
  const note = (reg: Rtl): unknown => written.add(registerOf(reg));
  for (const { insns } of func.blocks) {
    for (const insn of insns) {
      forEachWrite(insn, note);
      if (insn.kind === 'call') written.add(returnAddress);
    }
  }
  return [...new Set([returnAddress, ...callSaved])]
    .filter((number) => written.has(number))
    .map((number) => registers.reg(number, machine.savedModeOf(number)));
}

class Frame {
  private readonly emitter: Emitter;
  private readonly stackPointer: Rtl;
  private readonly framePointer: Rtl | undefined;
  private readonly scratch: Rtl;
  private readonly saved: readonly Rtl[];
  private readonly slotBytes: number;
  private readonly savedBytes: number;
  private readonly localBytes: number;
  private readonly outgoingBytes: number;
  /** How far the stack pointer goes down before the registers are saved, and after. */
  private readonly steps: readonly [number, number];

  constructor(
    private readonly machine: Machine,
    func: RtlFunction,
  ) {
    const { registers, wordMode, hooks } = machine;
    this.emitter = new Emitter(machine, func, func.span);
    this.stackPointer = registers.reg(registers.stackPointer, wordMode);
    this.framePointer = func.hasDynamicStack ? registers.reg(registers.framePointer, wordMode) : undefined;
    this.scratch = registers.reg(registers.scratch, wordMode);
    this.saved = savedRegisters(machine, func);
    this.slotBytes = Math.max(0, ...this.saved.map(({ mode }) => bytesOf(mode)));
    [this.savedBytes, this.localBytes, this.outgoingBytes] = [
      this.saved.length * this.slotBytes,
      func.localBytes,
      func.outgoingBytes,
    ].map((bytes) => alignUp(bytes, hooks.calls.stackAlignment));
    const rest = this.localBytes + this.outgoingBytes;
    const isNear = machine.isValidAddress(
      wordMode,
      plusConstant(this.stackPointer, BigInt(rest + this.savedBytes), wordMode),
    );
    this.steps = isNear && !this.framePointer ? [this.savedBytes + rest, 0] : [this.savedBytes, rest];
  }

  prologue(): Insn[] {
    const { emitter, stackPointer, framePointer, steps } = this;
    emitter.span = emitter.func.span;
    return this.insnsOf(() => {
      this.add(stackPointer, stackPointer, -steps[0]);
      this.saved.forEach((register, index) => emitter.move(this.slotOf(index), register));
      if (framePointer) emitter.move(framePointer, stackPointer);
      this.add(stackPointer, stackPointer, -steps[1]);
    });
  }

  /** The insns that do what this one does without a frame base, after an epilogue if it returns. */
  resolve(insn: Insn): Insn[] {
    const { emitter } = this;
    emitter.span = insn.notes.span;
    return this.insnsOf(() => {
      if (insn.kind === 'frame address') return this.add(insn.operands[0], ...this.locate(operandOf(insn.pattern, 1)));
      if (insn.kind === 'return') this.emitEpilogue();
      emitter.add(insn.operands.some(isInFrame) ? this.withRealAddresses(insn) : insn);
    });
  }

  private emitEpilogue(): void {
    const { emitter, stackPointer, framePointer, steps } = this;
    if (framePointer) emitter.move(stackPointer, framePointer);
    else this.add(stackPointer, stackPointer, steps[1]);
    this.saved.forEach((register, index) => emitter.move(register, this.slotOf(index)));
    this.add(stackPointer, stackPointer, steps[0]);
  }

  private slotOf(index: number): Rtl {
    const offset = this.steps[0] - this.savedBytes + index * this.slotBytes;
    return memory(this.saved[index].mode, this.reach(this.saved[index].mode, this.stackPointer, offset), {
      object: SPILL,
    });
  }

  private locate(address: Rtl): [base: Rtl, offset: number] {
    const base = registerOf(operandOf(address, 0));
    const offset = Number(valueOf(operandOf(address, 1)));
    if (base === FRAME_BASES.outgoingArguments) return [this.stackPointer, offset];
    const aboveLocals = offset + (base === FRAME_BASES.locals ? 0 : this.localBytes + this.savedBytes);
    if (this.framePointer) return [this.framePointer, aboveLocals - this.localBytes];
    return [this.stackPointer, aboveLocals + this.outgoingBytes];
  }

  private withRealAddresses(insn: Insn): Insn {
    const { machine, scratch } = this;
    const rebuilt = (addressOf: (mem: Rtl) => Rtl): Insn =>
      machine.withOperands(
        insn,
        insn.operands.map((one) => (isInFrame(one) ? withAddress(one, addressOf(one)) : one)),
        insn.alternative,
      );
    const sumOf = (mem: Rtl): Rtl => {
      const [base, offset] = this.locate(operandOf(mem, 0));
      return plusConstant(base, BigInt(offset), machine.wordMode);
    };
    const inFrame = insn.operands.filter(isInFrame);
    const direct = rebuilt(sumOf);
    const isValid = inFrame.every((mem) => machine.isValidAddress(mem.mode, sumOf(mem)));
    if (isValid && (insn.code === NO_CODE || machine.selector.meetsConstraints(direct))) return direct;
    // All the frame's operands of one insn are the same place.
    this.add(scratch, ...this.locate(operandOf(inFrame[0], 0)));
    return rebuilt(() => scratch);
  }

  private reach(mode: string, base: Rtl, offset: number): Rtl {
    const address = plusConstant(base, BigInt(offset), this.machine.wordMode);
    if (this.machine.isValidAddress(mode, address)) return address;
    this.add(this.scratch, base, offset);
    return this.scratch;
  }

  private add(to: Rtl, base: Rtl, amount: number): void {
    const { emitter, scratch } = this;
    const name = `add${to.mode.toLowerCase()}3`;
    if (amount === 0) return registerOf(to) === registerOf(base) ? undefined : emitter.move(to, base);
    if (emitter.tryNamed(name, [to, base, constant(amount)])) return;
    emitter.move(scratch, constant(amount));
    // A two-address machine may take this only with the sum in the scratch register.
    if (emitter.tryNamed(name, [to, base, scratch])) return;
    emitter.named(name, [scratch, scratch, base]);
    if (registerOf(to) !== registerOf(scratch)) emitter.move(to, scratch);
  }

  private insnsOf(emit: () => void): Insn[] {
    return this.emitter.sequence(emit).filter(isInsn);
  }
}
