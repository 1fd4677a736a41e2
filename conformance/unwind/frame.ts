// What is known of the registers and the stack at one instruction.

/** What register `origin` held at entry, plus `offset`. A constant has no origin. Undefined is unknown. */
export type Value = { origin?: number; offset: number } | undefined;

export const WORD = 8;

export function constant(text: string | undefined): Value {
  const offset = Number(text?.replace('#', ''));
  return Number.isSafeInteger(offset) ? { offset } : undefined;
}

export function sum(a: Value, b: Value): Value {
  if (!a || !b || (a.origin !== undefined && b.origin !== undefined)) return undefined;
  return { origin: a.origin ?? b.origin, offset: a.offset + b.offset };
}

export function scaled(value: Value, factor: number): Value {
  return value && value.origin === undefined ? { offset: value.offset * factor } : undefined;
}

export function isSame(a: Value, b: Value): boolean {
  return a !== undefined && b !== undefined && a.origin === b.origin && a.offset === b.offset;
}

export class Frame {
  constructor(
    private readonly stackPointer: number,
    private readonly registers = new Map<number, Value>(),
    /** Words of the stack, by their offset from the frame address. */
    private readonly slots = new Map<number, Value>(),
  ) {}

  copy(): Frame {
    return new Frame(this.stackPointer, new Map(this.registers), new Map(this.slots));
  }

  get(register: number | undefined): Value {
    return register === undefined ? undefined : this.registers.get(register);
  }

  set(register: number | undefined, value: Value): void {
    if (register === undefined) return;
    if (value) this.registers.set(register, value);
    else this.registers.delete(register);
    // A signal handler may overwrite whatever is below the stack pointer.
    if (register === this.stackPointer && value?.origin === register) this.forgetSlots(-Infinity, value.offset);
  }

  load(address: Value, size: number): Value {
    return address?.origin === this.stackPointer && size === WORD ? this.slots.get(address.offset) : undefined;
  }

  /** A store through an unknown pointer is taken to miss the saved registers, as it does in a sound program. */
  store(address: Value, size: number, value: Value): void {
    if (address?.origin !== this.stackPointer) return;
    this.forgetSlots(address.offset - WORD + 1, address.offset + size);
    const top = this.get(this.stackPointer);
    const isExposed = top?.origin === this.stackPointer && address.offset < top.offset;
    if (value && size === WORD && !isExposed) this.slots.set(address.offset, value);
  }

  keepOnly(registers: readonly number[]): void {
    for (const register of this.registers.keys()) if (!registers.includes(register)) this.registers.delete(register);
  }

  /** Keeps what also holds in `other`, and says whether anything was lost. */
  meet(other: Frame): boolean {
    const known = this.registers.size + this.slots.size;
    for (const [key, value] of this.registers) if (!isSame(value, other.registers.get(key))) this.registers.delete(key);
    for (const [key, value] of this.slots) if (!isSame(value, other.slots.get(key))) this.slots.delete(key);
    return this.registers.size + this.slots.size < known;
  }

  private forgetSlots(from: number, to: number): void {
    for (const offset of this.slots.keys()) if (offset >= from && offset < to) this.slots.delete(offset);
  }
}

/** As much of an instruction set as moves registers to and from the stack. Registers have their DWARF numbers. */
export interface InstructionSet {
  stackPointer: number;
  returnAddress: number;
  calleeSaved: readonly number[];
  /** These match mnemonics. */
  call: RegExp;
  neverFallsThrough: RegExp;
  /** For an instruction that does not transfer control. */
  execute(mnemonic: string, operands: string, frame: Frame): void;
}

export function range(first: number, last: number): number[] {
  return Array.from({ length: last - first + 1 }, (_, index) => first + index);
}
