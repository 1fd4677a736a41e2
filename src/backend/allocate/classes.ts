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
    return this.meets.get(other) ?? this.combine(other, this.meets, 2);
  }

  or(other: RegisterClass): RegisterClass {
    if (other === this) return this;
    return this.joins.get(other) ?? this.combine(other, this.joins, 1);
  }

  isWithin(other: RegisterClass): boolean {
    return this.and(other) === this;
  }

  /** What is in both, unless that would leave too little room. */
  narrowedTo(other: RegisterClass): RegisterClass | undefined {
    const both = this.and(other);
    return both === this || both.members.length >= ROOMY ? both : undefined;
  }

  /** Finds and keeps the registers that are in at least so many of the two. */
  private combine(other: RegisterClass, known: Map<RegisterClass, RegisterClass>, least: number): RegisterClass {
    known.set(
      other,
      this.classes.where((one) => Number(this.has(one)) + Number(other.has(one)) >= least),
    );
    return known.get(other)!;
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
    return this.byChoice.get(choice) ?? this.resolve(choice);
  }

  /** Those in which the moves of a mode can load, store and copy it. */
  holding(mode: string): RegisterClass {
    return (this.byMode.get(mode) ?? this.findHomes(mode)).holding;
  }

  /**
   * The first part of `holding` that has some of the wanted registers, and within which one alternative of the mode's
   * move does all copies.
   */
  bankFor(mode: string, wanted: RegisterClass): RegisterClass | undefined {
    for (const bank of (this.byMode.get(mode) ?? this.findHomes(mode)).banks)
      if (!bank.and(wanted).isEmpty) return bank;
    return undefined;
  }

  private resolve(choice: Choice): RegisterClass {
    this.byChoice.set(
      choice,
      this.where((one) => choice.registers.has(one)),
    );
    return this.byChoice.get(choice)!;
  }

  private findHomes(mode: string): Homes {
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
    const found = {
      holding: this.where((one) => copies.get(one) !== undefined),
      banks: alternatives.map((alternative) => this.where((one) => copies.get(one) === alternative)),
    };
    this.byMode.set(mode, found);
    return found;
  }
}
