// Proves an allocation, in the manner of regalloc2's checker. It shares no code with the allocator. Moves may have
// come and gone; every other insn must still be there, and read the values that it read before.
import { contains, operandOf, registerOf, withoutSubreg } from '../../../rtl/query';
import { isRtlVector } from '../../../runtime/match';
import type { Rtl } from '../../../runtime/rtl';
import type { Span } from '../../../source/file';
import { Fault } from '../../../source/reporter';
import type { RtlFunction } from '../../ir/function';
import { predecessorGroups } from '../../ir/groups';
import type { Insn } from '../../ir/insn';
import {
  FIRST_PSEUDO,
  FRAME_BASES,
  SPILL,
  ZERO,
  bytesOf,
  isFrameAddress,
  isFrameBase,
  isRegister,
  isSymbolic,
  memory,
} from '../../ir/values';
import type { Machine } from '../../machine/machine';
import { misfitOf } from './fit';
import { Prover, type Claim } from './prove';
import { CALL, COPY, DEFINE, MOVE, Trace, USE } from './trace';

export interface Original {
  /** By the index of a block. */
  readonly insns: readonly (readonly Insn[])[];
  /** For an insn whose commutative operands have changed places: the first of them. */
  readonly swaps: ReadonlyMap<Insn, number>;
}

/** The value of a scratch. */
const GARBAGE = FRAME_BASES.locals;
const SLOT_REMARK = memory('VOID', ZERO, { object: SPILL }).remark;
const isSlot = (value: Rtl): boolean => value.code === 'mem' && value.remark === SLOT_REMARK;

const isInFrame = (value: Rtl): boolean => value.code === 'mem' && contains(value, isFrameBase);

function isConstant(value: Rtl): boolean {
  if (!isFrameAddress(value)) return value.code === 'const_int' || value.code === 'high' || isSymbolic(value);
  const base = registerOf(operandOf(value, 0));
  return base === FRAME_BASES.locals || base === FRAME_BASES.incomingArguments;
}

const textOf = ({ code, fields }: Rtl): string =>
  `${code}(${fields.map((field) => (typeof field === 'object' ? [field].flat().map(textOf).join() : String(field))).join()})`;

/** How much of a register a `subreg` has, or all of anything else. */
const widthOf = (value: Rtl): number => Math.min(bytesOf(value.mode), bytesOf(withoutSubreg(value).mode));

export function checkAllocation(machine: Machine, func: RtlFunction, original: Original): void {
  const checker = new Checker(machine, func, original.swaps);
  func.blocks.forEach(({ insns }, index) => checker.compareBlock(original.insns[index], insns));
  checker.prove();
}

class Checker {
  private readonly trace = new Trace();
  private readonly constants = new Map<bigint | string, number>();
  /** By offset. They are numbered as they come, so that the proof's tables do not grow with the frame. */
  private readonly slots = new Map<number, number>();
  private readonly allocatable: ReadonlySet<number>;
  /** The insn in hand, and what it writes. */
  private insn!: Insn;
  private readonly definitions: { place: number; value: number; bytes: number }[] = [];

  constructor(
    private readonly machine: Machine,
    private readonly func: RtlFunction,
    private readonly swaps: Original['swaps'],
  ) {
    const { allocatable, framePointer } = machine.registers;
    this.allocatable = new Set(allocatable.filter((one) => one !== framePointer || !func.hasDynamicStack));
  }

  prove(): void {
    const { machine } = this;
    const isKept = (place: number, bytes: number): boolean =>
      machine.registers.callSaved.has(place) &&
      (bytes <= machine.wordSize || bytes <= bytesOf(machine.savedModeOf(place)));
    const isCallClobbered = ({ place, bytes }: Claim): boolean => this.allocatable.has(place) && !isKept(place, bytes);
    const prover = new Prover(this.trace, isCallClobbered, (use, claim) =>
      this.fail(this.describe(claim), this.trace.spanOf(use)),
    );
    prover.prove(predecessorGroups(this.func));
  }

  compareBlock(before: readonly Insn[], after: readonly Insn[]): void {
    for (let old = 0, now = 0; old < before.length || now < after.length; old++, now++) {
      for (; now < after.length && this.isMove(after[now]); now++) {
        this.requireFit(after[now]);
        this.addMove(MOVE, after[now]);
      }
      for (; old < before.length && this.isMove(before[old]); old++) this.addMove(COPY, before[old]);
      if (before[old] && after[now]) this.compareInsn(before[old], after[now]);
      else if (before[old] ?? after[now]) this.fail('an insn has come or gone', (before[old] ?? after[now]).notes.span);
    }
    this.trace.endBlock();
  }

  private isMove({ pattern }: Insn): boolean {
    if (pattern.code !== 'set') return false;
    const to = operandOf(pattern, 0);
    const from = operandOf(pattern, 1);
    const isTracked = isRegister(to) ? !this.isFixed(to) : isSlot(to);
    return isTracked && (isRegister(from) || isSlot(from) || isConstant(from));
  }

  private isFixed(register: Rtl): boolean {
    const number = registerOf(withoutSubreg(register));
    return number < FIRST_PSEUDO && !this.allocatable.has(number);
  }

  private addMove(kind: number, { pattern }: Insn): void {
    const to = operandOf(pattern, 0);
    const from = operandOf(pattern, 1);
    const bytes = Math.min(widthOf(to), isRegister(from) ? widthOf(from) : Infinity);
    this.trace.add(kind, this.nameOf(to), this.nameOf(from), bytes);
  }

  private requireFit(insn: Insn): void {
    this.insn = insn;
    const misfit = misfitOf(this.machine, insn);
    if (misfit !== undefined) this.fail(misfit);
    if (insn.operands.some(isSlot) && insn.operands.filter(isInFrame).length > 1)
      this.fail('an insn has two operands in the frame');
  }

  private compareInsn(before: Insn, after: Insn): void {
    this.requireFit(after);
    if (before.code !== after.code || before.notes !== after.notes) this.fail('an insn has changed');
    const { pattern, operands } = this.withSwap(before);
    const { definitions, trace } = this;
    const constraints = this.machine.constraintsOf(after);
    trace.setSpan(after.notes.span);
    this.compare(pattern, after.pattern, false);
    for (let index = 0; index < operands.length; index++)
      if (constraints[index].isInput && constraints[index].isOutput)
        this.compare(operands[index], after.operands[index], false);
    if (after.notes.uses) for (const reg of after.notes.uses) this.compare(reg, reg, false);
    if (after.kind === 'call') trace.add(CALL, 0, 0, 0);
    for (let last = definitions.pop(); last; last = definitions.pop()) {
      for (const { place, value } of definitions)
        if (place === last.place && value !== last.value) this.fail('two results share a register');
      trace.add(DEFINE, last.place, last.value, last.bytes);
    }
  }

  private withSwap(insn: Insn): Insn {
    const first = this.swaps.get(insn);
    if (first === undefined) return insn;
    if (!this.machine.constraintsOf(insn)[first].isCommutative)
      this.fail('operands that do not commute have changed places');
    const { operands, alternative } = insn;
    return this.machine.withOperands(
      insn,
      operands.toSpliced(first, 2, operands[first + 1], operands[first]),
      alternative,
    );
  }

  private compare(before: Rtl, after: Rtl, isWritten: boolean): void {
    if (isRegister(before) || (before.code === 'scratch' && after.code !== 'scratch'))
      return this.comparePlace(before, after, isWritten);
    const { code, fields } = before;
    if (code !== after.code || before.mode !== after.mode || fields.length !== after.fields.length)
      this.fail('an insn has changed');
    if (isWritten && (code === 'zero_extract' || code === 'strict_low_part'))
      this.compare(operandOf(before, 0), operandOf(after, 0), false);
    const writesFirst = code === 'set' || code === 'clobber' || (isWritten && code !== 'mem');
    for (let index = 0; index < fields.length; index++) {
      const field = fields[index];
      const other = after.fields[index];
      if (typeof field !== 'object') {
        if (field !== other) this.fail('an insn has changed');
      } else if (!isRtlVector(field)) this.compare(field, other as Rtl, writesFirst && index === 0);
      else for (let at = 0; at < field.length; at++) this.compare(field[at], (other as readonly Rtl[])[at], false);
    }
  }

  private comparePlace(before: Rtl, after: Rtl, isWritten: boolean): void {
    if ((after.code !== 'reg' && !isSlot(after)) || after.mode !== before.mode) this.fail('an insn has changed');
    const [place, value] = [this.nameOf(after), before.code === 'scratch' ? GARBAGE : this.nameOf(before)];
    const isPinned = isRegister(before) && (this.isFixed(before) || (this.insn.kind === 'asm' && value < FIRST_PSEUDO));
    if (isPinned && place !== value) this.fail('a hard register has changed');
    if (!isPinned && after.code === 'reg' && !this.allocatable.has(place)) this.fail('a register is not allocatable');
    const isReturnAddress = this.insn.kind === 'return' && value === this.machine.registers.returnAddress;
    if (isWritten) this.definitions.push({ place, value, bytes: widthOf(before) });
    else if (!this.isFixed(before) && !isReturnAddress) this.trace.add(USE, place, value, widthOf(before));
  }

  private nameOf(value: Rtl): number {
    if (isRegister(value)) return registerOf(withoutSubreg(value));
    if (isSlot(value)) {
      const offset = this.offsetOf(value);
      if (!this.slots.has(offset)) this.slots.set(offset, FIRST_PSEUDO + this.slots.size);
      return this.slots.get(offset)!;
    }
    const key = value.code === 'const_int' ? (value.fields[0] as bigint) : textOf(value);
    if (!this.constants.has(key)) this.constants.set(key, -1 - this.constants.size);
    return this.constants.get(key)!;
  }

  private offsetOf(slot: Rtl): number {
    const offset = Number(operandOf(operandOf(slot, 0), 1).fields[0]);
    const size = Math.max(this.machine.wordSize, bytesOf(slot.mode));
    return offset % size === 0 && offset + size <= this.func.localBytes ? offset : this.fail('a slot is out of place');
  }

  private describe({ place, value }: Claim): string {
    const { registers } = this.machine;
    const where = place < 0 ? 'a constant' : place < FIRST_PSEUDO ? registers.nameOf(place) : 'a slot';
    return `${where} does not hold ${value < 0 ? 'the right constant' : `the value of ${registers.nameOf(value)}`}`;
  }

  private fail(problem: string, span: Span = this.insn.notes.span): never {
    throw new Fault(span, `the registers here were allocated wrongly, which is a bug in machgen: ${problem}`);
  }
}
