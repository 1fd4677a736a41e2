// The registers in an insn's operands: what is asked of them, and how to put others in their place.
import { mapChildren } from '../../rtl/map';
import { nodesOf, operandOf, registerOf, withoutSubreg } from '../../rtl/query';
import type { Rtl } from '../../runtime/rtl';
import { forEachRead, forEachWrite } from '../ir/effects';
import { NO_CODE, type Insn, type InsnNotes } from '../ir/insn';
import type { Accesses } from '../ir/liveness';
import { FIRST_PSEUDO, bytesOf, isRegister, set } from '../ir/values';
import type { OperandConstraint } from '../machine/constraints';
import { instantiate } from '../machine/instantiate';
import type { Machine } from '../machine/machine';
import { Classes, type RegisterClass } from './classes';

const NO_OPERATORS: readonly Rtl[] = [];
const isMatchOperator = ({ code }: Rtl): boolean => code === 'match_operator';

export const isCopy = ({ kind, pattern }: Insn): boolean =>
  kind === 'plain' && pattern.code === 'set' && isRegister(operandOf(pattern, 0)) && isRegister(operandOf(pattern, 1));

/** Of a `reg` or the one in a `subreg`. */
export const numberOf = (register: Rtl): number => registerOf(withoutSubreg(register));

export const wider = (one: Rtl, other: Rtl): Rtl => (bytesOf(other.mode) > bytesOf(one.mode) ? other : one);

/** Where a constraint also names a class, that is taken instead of the match. */
export function isTied(constraints: readonly OperandConstraint[], index: number, alternative: number): boolean {
  const choice = constraints[index].choices[alternative];
  return choice?.matches !== undefined && choice.registers.size === 0;
}

const registersIn = (value: Rtl): Rtl[] => nodesOf(value, ({ code }) => code === 'reg');

/** With each `reg` and `subreg` replaced. It is the same object if none changes. */
export function mapRegisters(value: Rtl, replace: (register: Rtl) => Rtl): Rtl {
  if (isRegister(value)) return replace(value);
  return value.code === 'const_int' || value.code === 'code_label' ? value : mapWithin(value, replace);
}

const mapWithin = (value: Rtl, replace: (register: Rtl) => Rtl): Rtl =>
  mapChildren(value, (part) => mapRegisters(part, replace));

type Visit = (reg: Rtl, isEarly?: boolean) => void;

// These closures are made apart, since a function that makes one allocates on each of its calls.
const skipping =
  (number: number, read: Visit): Visit =>
  (reg) =>
    registerOf(reg) === number || read(reg);
const marking =
  (early: readonly Rtl[], write: Visit): Visit =>
  (reg) =>
    write(reg, early.includes(reg));

/** What the allocator works out once for a machine. */
export class Operands {
  private static readonly byMachine = new WeakMap<Machine, Operands>();
  readonly classes: Classes;
  private readonly operators: (readonly Rtl[] | undefined)[] = [];
  private readonly moves = new Map<string, Map<number, Insn | undefined>>();

  private constructor(readonly machine: Machine) {
    this.classes = new Classes(machine);
  }

  static of(machine: Machine): Operands {
    if (!Operands.byMachine.has(machine)) Operands.byMachine.set(machine, new Operands(machine));
    return Operands.byMachine.get(machine)!;
  }

  /** For liveness, by the insn's own alternative. */
  readonly accesses: Accesses = (insn, read, write) => {
    const { kind, operands, alternative } = insn;
    const constraints = this.machine.constraintsOf(insn);
    forEachRead(insn, kind === 'return' ? skipping(this.machine.registers.returnAddress, read) : read);
    let early = insn.notes.asm?.clobbers;
    for (let index = 0; index < operands.length; index++) {
      const { isInput, isOutput, choices } = constraints[index];
      if (!isOutput || !isRegister(operands[index])) continue;
      if (isInput) read(withoutSubreg(operands[index]));
      if (choices[alternative]?.isEarlyClobber) early = [...(early ?? []), withoutSubreg(operands[index])];
    }
    forEachWrite(insn, early ? marking(early, write) : write);
  };

  /** The operands of a `match_operator` are operands of the insn too, and are dealt with as such. */
  isOperator({ code }: Insn, index: number): boolean {
    const operators = this.operatorsOf(code);
    for (let at = operators.length - 1; at >= 0; at--) if (operators[at].fields[0] === index) return true;
    return false;
  }

  /** Where an operand that is a register may be, if it is also to match what it must. */
  classIn(constraints: readonly OperandConstraint[], index: number, alternative: number): RegisterClass {
    const choice = constraints[index].choices[alternative];
    return this.classes.of(
      isTied(constraints, index, alternative) ? constraints[choice.matches!].choices[alternative] : choice,
    );
  }

  /** Visits the registers of the operands, each with the class that the insn's alternative asks of it. */
  forEachDemand(insn: Insn, visit: (register: Rtl, demand: RegisterClass, index: number) => void): void {
    const constraints = this.machine.constraintsOf(insn);
    for (let index = 0; index < constraints.length; index++) {
      const operand = insn.operands[index];
      if (isRegister(operand)) visit(operand, this.classIn(constraints, index, insn.alternative), index);
      else if (operand.code !== 'const_int' && !this.isOperator(insn, index))
        for (const reg of registersIn(operand)) visit(reg, this.classes.address, index);
    }
  }

  /** It takes the array over. */
  rebuilt(insn: Insn, operands: Rtl[], alternative: number): Insn {
    for (const operator of this.operatorsOf(insn.code))
      operands[operator.fields[0] as number] = instantiate(operator, operands);
    return this.machine.withOperands(insn, operands, alternative);
  }

  /** Between registers, or a register and a spill slot. Absent if the target has no such move. */
  move(to: Rtl, from: Rtl, notes: InsnNotes): Insn | undefined {
    let inMode = this.moves.get(to.mode);
    if (!inMode) this.moves.set(to.mode, (inMode = new Map<number, Insn | undefined>()));
    const key = kindOf(to) * KINDS + kindOf(from);
    const pattern = set(to, from);
    if (!inMode.has(key)) inMode.set(key, this.machine.select(set(to, { ...from }), notes));
    const model = inMode.get(key);
    if (!model) return undefined;
    const operands = model.operands[0] === operandOf(model.pattern, 0) ? [to, from] : [from, to];
    return { code: model.code, operands, alternative: model.alternative, kind: 'plain', pattern, notes };
  }

  private operatorsOf(code: number): readonly Rtl[] {
    if (code === NO_CODE) return NO_OPERATORS;
    return (this.operators[code] ??= nodesOf(this.machine.target.patternOf(code)!, isMatchOperator));
  }
}

const KINDS = FIRST_PSEUDO + 2;

/** What tells one move from another in a mode: each hard register, any pseudo, and memory. */
const kindOf = (place: Rtl): number => (isRegister(place) ? Math.min(numberOf(place), FIRST_PSEUDO) : FIRST_PSEUDO + 1);
