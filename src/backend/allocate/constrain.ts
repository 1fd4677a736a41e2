// Gives each insn its alternative and each pseudo its class, with copies where the two disagree. Afterwards, any
// assignment that keeps pseudos within their classes and live ranges apart meets all constraints.
import { contains, registerOf } from '../../rtl/query';
import type { Rtl } from '../../runtime/rtl';
import { Fault } from '../../source/reporter';
import { endsBlock } from '../ir/flow';
import type { RtlFunction } from '../ir/function';
import type { Block, Insn } from '../ir/insn';
import { FIRST_PSEUDO, isHardRegister, isPseudo, isRegister, lowPart } from '../ir/values';
import type { OperandConstraint } from '../machine/constraints';
import { needsPlace, optionsOf, penaltyOf, swapped, type Option } from './alternatives';
import type { RegisterClass } from './classes';
import { insertOnEdges } from './edges';
import { isTied, mapRegisters, numberOf, wider, type Operands } from './operands';
import { chooseClasses } from './pseudo-classes';

/** In the units of a `?`. */
const COPY_COST = 3;
/** Such a copy is often coalesced. */
const TIE_COST = 2;
/** A copy may itself need one, as between two classes that have no move. */
const MAX_DEPTH = 2;
const NO_INSNS: readonly Insn[] = [];

interface Constrained {
  /** By number less `FIRST_PSEUDO`. */
  readonly classes: readonly RegisterClass[];
  /** The insns, as they were, in which commutative operands have changed places. */
  readonly swaps: ReadonlyMap<Insn, number>;
}

export function constrain(operands: Operands, func: RtlFunction): Constrained {
  const options: (readonly Option[])[] = [];
  for (const { insns } of func.blocks) for (const insn of insns) options.push(optionsOf(operands, insn));
  const constrainer = new Constrainer(operands, func, chooseClasses(operands, func, options));
  const onEdges: [Block, readonly Insn[]][] = [];
  let count = 0;
  const insns: Insn[] = [];
  for (const block of func.blocks) {
    for (const insn of block.insns) {
      const after = constrainer.fit(insn, options[count++], insns, 0);
      if (after.length > 0 && endsBlock(insn)) onEdges.push([block, after]);
      else for (const copy of after) insns.push(copy);
    }
    block.insns = insns.splice(0);
  }
  for (const [block, copies] of onEdges) insertOnEdges(block, () => copies);
  return constrainer;
}

export const impossible = ({ machine }: Operands, { kind, notes }: Insn): Fault =>
  new Fault(
    notes.span,
    kind === 'asm'
      ? 'no choice of registers meets the constraints of this asm'
      : `this cannot be compiled for ${machine.target.name}, where no choice of registers meets an insn's constraints`,
  );

class Constrainer implements Constrained {
  readonly swaps = new Map<Insn, number>();
  /** The insn for which copies are being made. */
  private cause!: Insn;
  private readonly isBadInAddress = (part: Rtl): boolean =>
    isPseudo(part) && !this.isIn(part, this.operands.classes.address);

  constructor(
    private readonly operands: Operands,
    private readonly func: RtlFunction,
    readonly classes: RegisterClass[],
  ) {}

  /** Adds the insn to a list, after the copies that it needs. Gives those that must follow it. */
  fit(insn: Insn, options: readonly Option[], list: Insn[], depth: number): readonly Insn[] {
    if (depth === 0) this.cause = insn;
    if (options.length === 0 || depth > MAX_DEPTH) throw impossible(this.operands, this.cause);
    const constraints = this.operands.machine.constraintsOf(insn);
    if (this.isIdeal(insn, constraints, options[0])) {
      list.push(insn);
      return NO_INSNS;
    }
    return this.withCopies(insn, this.cheapest(insn, constraints, options), list, depth);
  }

  /** A quick test for the usual insn, which has what its own alternative asks. */
  private isIdeal(insn: Insn, constraints: readonly OperandConstraint[], { alternative, swap }: Option): boolean {
    if (alternative !== insn.alternative || swap !== undefined || insn.kind === 'asm') return false;
    for (let index = 0; index < constraints.length; index++) {
      const operand = insn.operands[index];
      const choice = constraints[index].choices[alternative];
      if (choice && (choice.matches !== undefined || choice.isEarlyClobber || choice.penalty > 0)) return false;
      if (operand.code === 'scratch' || (index > 0 && constraints[index].isOutput)) return false;
      if (isRegister(operand)) {
        if (!this.isIn(operand, this.operands.classes.of(choice))) return false;
      } else if (contains(operand, this.isBadInAddress)) return false;
    }
    return true;
  }

  private withCopies(insn: Insn, { alternative, swap }: Option, list: Insn[], depth: number): Insn[] {
    const constraints = this.operands.machine.constraintsOf(insn);
    if (swap !== undefined) this.swaps.set(insn, swap);
    const given = swapped(insn.operands, swap);
    const fitted = [...given];
    const after: Insn[] = [];
    const copy = (to: Rtl, from: Rtl, into: Insn[]): void => {
      const move = this.operands.move(to, from, { span: insn.notes.span });
      if (!move) throw impossible(this.operands, this.cause);
      into.push(...this.fit(move, optionsOf(this.operands, move), into, depth + 1));
    };
    const copied = (register: Rtl, demand: RegisterClass): Rtl => {
      if (this.isIn(register, demand)) return register;
      const temporary = this.newPseudo(register.mode, demand);
      copy(temporary, register, list);
      return temporary;
    };

    given.forEach((operand, index) => {
      const { isInput, isOutput, choices } = constraints[index];
      const choice = choices[alternative];
      if (!needsPlace(operand)) {
        if (operand.code !== 'const_int' && !this.operands.isOperator(insn, index))
          fitted[index] = mapRegisters(operand, (inner) =>
            numberOf(inner) < FIRST_PSEUDO ? inner : copied(inner, this.operands.classes.address),
          );
        return;
      }
      if (!choice || isTied(constraints, index, alternative)) return;
      const partners = partnersOf(constraints, index, alternative);
      if (this.staysPut(insn, given, index, alternative, partners)) return;
      const demand = this.operands.classes.of(choice);
      if (demand.isEmpty) throw impossible(this.operands, this.cause);
      const { mode } = [index, ...partners].map((one) => given[one]).reduce(wider);
      const temporary = this.newPseudo(mode, demand);
      for (const one of [index, ...partners]) fitted[one] = lowPart(temporary, given[one].mode);
      for (const one of isInput ? [index, ...partners] : partners)
        if (isRegister(given[one])) copy(fitted[one], given[one], list);
      if (isOutput && isRegister(operand)) copy(operand, fitted[index], after);
    });

    const isSame = fitted.every((operand, index) => operand === insn.operands[index]);
    if (!isSame) list.push(this.operands.rebuilt(insn, fitted, alternative));
    else list.push(alternative === insn.alternative ? insn : { ...insn, alternative });
    return after;
  }

  /** Whether an operand, and those that must match it, can be left as they are. */
  private staysPut(
    insn: Insn,
    given: readonly Rtl[],
    index: number,
    alternative: number,
    partners: readonly number[],
  ): boolean {
    const operand = given[index];
    const { isOutput, choices } = this.operands.machine.constraintsOf(insn)[index];
    const choice = choices[alternative];
    if (operand.code === 'scratch') return choice.allowsAnything;
    const isSame = (other: Rtl): boolean => isRegister(other) && numberOf(other) === numberOf(operand);
    if (!partners.every((partner) => isSame(given[partner]))) return false;
    if (isOutput && (choice.isEarlyClobber || given.slice(0, index).some(isSame))) {
      const isShared = (other: Rtl, at: number): boolean =>
        at !== index && !partners.includes(at) && contains(other, isSame);
      if (given.some(isShared)) return false;
    }
    if (isHardRegister(operand)) return choice.allowsAnything || choice.registers.has(registerOf(operand));
    return this.isIn(operand, this.operands.classes.of(choice));
  }

  private cheapest(insn: Insn, constraints: readonly OperandConstraint[], options: readonly Option[]): Option {
    let [best, least] = [options[0], Infinity];
    for (const option of options) {
      const { alternative } = option;
      const given = swapped(insn.operands, option.swap);
      let cost = penaltyOf(constraints, alternative);
      given.forEach((operand, index) => {
        const choice = constraints[index].choices[alternative];
        if (!choice || choice.allowsAnything) return;
        if (operand.code === 'scratch') cost += 1;
        if (!isRegister(operand)) return;
        const isPlaced = isHardRegister(operand) && choice.registers.has(registerOf(operand));
        if (!isPlaced && !this.isIn(operand, this.operands.classIn(constraints, index, alternative))) cost += COPY_COST;
        const partner = isTied(constraints, index, alternative) ? given[choice.matches!] : operand;
        if (!isRegister(partner) || numberOf(partner) !== numberOf(operand)) cost += TIE_COST;
      });
      if (cost < least) [best, least] = [option, cost];
    }
    return best;
  }

  private isIn(register: Rtl, demand: RegisterClass): boolean {
    const number = numberOf(register);
    return number < FIRST_PSEUDO ? demand.has(number) : this.classes[number - FIRST_PSEUDO].isWithin(demand);
  }

  private newPseudo(mode: string, demand: RegisterClass): Rtl {
    this.classes.push(demand.and(this.operands.classes.bankFor(mode, demand) ?? demand));
    return this.func.newPseudo(mode);
  }
}

const NO_PARTNERS: readonly number[] = [];

/** The operands that must match this one. */
function partnersOf(constraints: readonly OperandConstraint[], index: number, alternative: number): readonly number[] {
  let partners = NO_PARTNERS;
  for (let other = index + 1; other < constraints.length; other++)
    if (constraints[other].choices[alternative]?.matches === index && isTied(constraints, other, alternative))
      partners = [...partners, other];
  return partners;
}
