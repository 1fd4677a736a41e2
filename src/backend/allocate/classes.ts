// Sets of allocatable registers. There is one object for each set.
import { rtl } from '../../rtl/make';
import { registerOf } from '../../rtl/query';
import type { Rtl } from '../../runtime/rtl';
import { FRAME_BASES, SPILL, ZERO, memory, set } from '../ir/values';
import type { Choice } from '../machine/constraints';
import type { Machine } from '../machine/machine';

/** A value is not confined to fewer registers than this for the sake of one use. It is copied there. */
const ROOMY = 4;

export class RegisterClass {
  private readonly numbers: ReadonlySet<number>;
  private readonly meets = new Map<RegisterClass, RegisterClass>();
  private readonly joins = new Map<RegisterClass, RegisterClass>();

  /** The members are in the order of the hooks' preference. */
  constructor(
    readonly members: readonly number[],
    private readonly classes: Classes,
  ) {
    this.numbers = new Set(members);
  }

  get isEmpty(): boolean {
    return this.members.length === 0;
  }

  has(register: number): boolean {
    return this.numbers.has(register);
  }

  and(other: RegisterClass): RegisterClass {
    if (other === this) return this;
    let both = this.meets.get(other);
    if (!both) this.meets.set(other, (both = this.classes.where((one) => this.has(one) && other.has(one))));
    return both;
  }

  or(other: RegisterClass): RegisterClass {
    if (other === this) return this;
    let either = this.joins.get(other);
    if (!either) this.joins.set(other, (either = this.classes.where((one) => this.has(one) || other.has(one))));
    return either;
  }

  isWithin(other: RegisterClass): boolean {
    return this.and(other) === this;
  }

  /** What is in both, unless that would leave too little room. */
  narrowedTo(other: RegisterClass): RegisterClass | undefined {
    const both = this.and(other);
    return both === this || both.members.length >= ROOMY ? both : undefined;
  }
}

interface Homes {
  readonly holding: RegisterClass;
  readonly banks: readonly RegisterClass[];
}

export class Classes {
  readonly all: RegisterClass;
  /** For the registers inside an address. */
  readonly address: RegisterClass;
  private readonly byMembers = new Map<string, RegisterClass>();
  private readonly byChoice = new Map<Choice, RegisterClass>();
  private readonly byMode = new Map<string, Homes>();

  constructor(private readonly machine: Machine) {
    this.all = this.where(() => true);
    this.address = this.of(machine.constraints.of('r').choices[0]);
  }

  where(test: (register: number) => boolean): RegisterClass {
    const members = this.machine.registers.allocatable.filter(test);
    const key = members.join();
    if (!this.byMembers.has(key)) this.byMembers.set(key, new RegisterClass(members, this));
    return this.byMembers.get(key)!;
  }

  of(choice: Choice | undefined): RegisterClass {
    if (!choice || choice.allowsAnything) return this.all;
    let registers = this.byChoice.get(choice);
    if (!registers) this.byChoice.set(choice, (registers = this.where((one) => choice.registers.has(one))));
    return registers;
  }

  /** Those in which the moves of a mode can load, store and copy it. */
  holding(mode: string): RegisterClass {
    return this.ofMode(mode).holding;
  }

  /**
   * The first part of `holding` that has some of the wanted registers, and within which one alternative of the mode's
   * move does all copies.
   */
  bankFor(mode: string, wanted: RegisterClass): RegisterClass | undefined {
    return this.ofMode(mode).banks.find((bank) => !bank.and(wanted).isEmpty);
  }

  private ofMode(mode: string): Homes {
    let found = this.byMode.get(mode);
    if (found) return found;
    const { machine } = this;
    const { wordMode, registers, selector } = machine;
    const slot = memory(mode, rtl('plus', wordMode, rtl('reg', wordMode, FRAME_BASES.locals), ZERO), { object: SPILL });
    const alternativeOf = (to: Rtl, from: Rtl): number | undefined => selector.select(set(to, from))?.alternative;
    const copies = new Map(
      registers.allocatable
        .map((number) => registers.reg(number, mode))
        .filter((reg) => alternativeOf(reg, slot) !== undefined && alternativeOf(slot, reg) !== undefined)
        .map((reg) => [registerOf(reg), alternativeOf(reg, reg)]),
    );
    const alternatives = [...new Set(copies.values())].flatMap((one) => one ?? []).sort((one, other) => one - other);
    found = {
      holding: this.where((one) => copies.get(one) !== undefined),
      banks: alternatives.map((alternative) => this.where((one) => copies.get(one) === alternative)),
    };
    this.byMode.set(mode, found);
    return found;
  }
}
