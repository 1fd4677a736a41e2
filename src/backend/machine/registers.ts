// The hard registers, from the description's names and the hooks' lists.
import { register } from '../../rtl/make';
import type { Rtl } from '../../runtime/rtl';
import { quote } from '../../source/wording';
import type { BackendHooks } from '../../target/backend-hooks';
import type { Target } from '../../target/target';
import { UsageError, wrongName } from '../../target/usage-error';

export function requiredConstant(target: Target, name: string): number {
  const value = target.constant(name);
  if (value !== undefined) return value;
  throw new UsageError(`to compile for ${target.name}, its description must define the constant ${quote(name)}`);
}

export class HardRegisters {
  /** Every number that has a name. */
  readonly all: readonly number[];
  readonly allocatable: readonly number[];
  readonly callSaved: ReadonlySet<number>;
  readonly stackPointer: number;
  readonly framePointer: number;
  readonly returnAddress: number;
  readonly scratch: number;
  readonly zero: number | undefined;
  private readonly numbers: ReadonlyMap<string, number>;
  private readonly names: ReadonlyMap<number, string>;
  private readonly shared = new Map<string, Rtl[]>();

  constructor(target: Target, { registers }: BackendHooks) {
    const declared = [...target.enumeration('register_name')];
    this.names = new Map(declared.map(([name, number]) => [number, name]));
    this.numbers = new Map([...target.enumeration('register_alias'), ...declared]);
    this.all = [...this.names.keys()];
    this.stackPointer = requiredConstant(target, 'STACK_POINTER_REGNUM');
    this.zero = target.constant('ZERO_REGNUM');
    this.scratch = this.named(registers.scratch);
    this.allocatable = registers.allocatable.map((name) => this.named(name));
    this.callSaved = new Set(registers.callSaved.map((name) => this.named(name)));
    this.framePointer = this.named(registers.framePointer);
    this.returnAddress = this.named(registers.returnAddress);
    const setAside = [this.scratch, this.stackPointer, this.zero].find((one) => this.allocatable.includes(one!));
    if (setAside !== undefined) throw new UsageError(`the hooks must not make ${this.nameOf(setAside)} allocatable`);
    if (!this.callSaved.has(this.framePointer)) throw new UsageError("the hooks' frame pointer must be call-saved");
  }

  numberOf(name: string): number | undefined {
    return this.numbers.get(name);
  }

  /** For a name in the hooks. */
  named(name: string): number {
    const number = this.numbers.get(name);
    if (number !== undefined) return number;
    throw wrongName(`the hooks name the register ${quote(String(name))}`, String(name), 'registers', this.allNames());
  }

  allNames(): string[] {
    return [...this.numbers.keys()];
  }

  nameOf(number: number): string {
    return this.names.get(number) ?? `r${number}`;
  }

  /** One object for each register and mode. */
  reg(number: number, mode: string): Rtl {
    let inMode = this.shared.get(mode);
    if (!inMode) this.shared.set(mode, (inMode = []));
    return (inMode[number] ??= register(number, mode, this.nameOf(number)));
  }
}
