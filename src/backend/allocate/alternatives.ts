// The alternatives that are open to an insn, and the class of each pseudo that suits most of them.
import { registerOf } from '../../rtl/query';
import type { Rtl } from '../../runtime/rtl';
import type { RtlFunction } from '../ir/function';
import { NO_CODE, type Insn } from '../ir/insn';
import { FIRST_PSEUDO, isHardRegister, isRegister } from '../ir/values';
import type { Choice, OperandConstraint } from '../machine/constraints';
import type { RegisterClass } from './classes';
import { isTied, numberOf, type Operands } from './operands';

export interface Option {
  readonly alternative: number;
  /** The operand that changes places with the next, if any. */
  readonly swap: number | undefined;
}

const ONLY: readonly Option[] = [{ alternative: 0, swap: undefined }];

export const swapped = (operands: readonly Rtl[], swap: number | undefined): readonly Rtl[] =>
  swap === undefined ? operands : operands.with(swap, operands[swap + 1]).with(swap + 1, operands[swap]);

export const needsPlace = (operand: Rtl): boolean => isRegister(operand) || operand.code === 'scratch';

/** Those that fit once the registers have been copied to where they are wanted. */
export function optionsOf(operands: Operands, insn: Insn): readonly Option[] {
  const constraints = operands.machine.constraintsOf(insn);
  let [count, commutative] = [1, -1];
  for (let index = 0; index < constraints.length; index++) {
    count = Math.max(count, constraints[index].choices.length);
    if (constraints[index].isCommutative && commutative < 0) commutative = index;
  }
  if (count === 1 && commutative < 0 && insn.kind !== 'asm') return ONLY;
  const options: Option[] = [];
  for (const swap of commutative < 0 ? [undefined] : [undefined, commutative]) {
    const given = swapped(insn.operands, swap);
    for (let alternative = 0; alternative < count; alternative++) {
      const isNoBetter = (earlier: Option): boolean =>
        earlier.swap === swap &&
        constraints.every(({ choices }, index) =>
          asksNoLess(operands, given[index], choices[alternative], choices[earlier.alternative]),
        );
      if (!options.some(isNoBetter) && isOpen(operands, insn, constraints, given, alternative))
        options.push({ alternative, swap });
    }
  }
  return options;
}

/** It spares the test of a constant against an alternative that could not be chosen. */
function asksNoLess({ classes }: Operands, operand: Rtl, later: Choice | undefined, earlier: Choice): boolean {
  if (!later) return true;
  if (later.penalty < earlier.penalty) return false;
  if (!needsPlace(operand)) return true;
  const isAlike = later.matches === earlier.matches && later.isEarlyClobber === earlier.isEarlyClobber;
  if (!isAlike || later.allowsAnything) return false;
  return isHardRegister(operand)
    ? earlier.registers.has(registerOf(operand))
    : classes.of(later).isWithin(classes.of(earlier));
}

function isOpen(
  operands: Operands,
  { code, kind }: Insn,
  constraints: readonly OperandConstraint[],
  given: readonly Rtl[],
  alternative: number,
): boolean {
  const { machine, classes } = operands;
  const hasPlace = (operand: Rtl, index: number): boolean => {
    const choice = constraints[index].choices[alternative];
    if (!choice || !needsPlace(operand)) return true;
    if (isTied(constraints, index, alternative)) return needsPlace(given[choice.matches!]);
    const isPinned = isHardRegister(operand) && (kind === 'asm' || !classes.all.has(registerOf(operand)));
    return isPinned ? machine.constraints.allows(choice, operand, given) : !classes.of(choice).isEmpty;
  };
  const fits = (operand: Rtl, index: number): boolean => {
    const choice = constraints[index].choices[alternative];
    return !choice || needsPlace(operand) || machine.constraints.allows(choice, operand, given);
  };
  return (
    given.every(hasPlace) &&
    given.every(fits) &&
    (code === NO_CODE || machine.patterns.isEnabled({ code, operands: given, alternative }))
  );
}

export const penaltyOf = (constraints: readonly OperandConstraint[], alternative: number): number =>
  constraints.reduce((sum, { choices }) => sum + (choices[alternative]?.penalty ?? 0), 0);

/** Beyond this, an alternative has no say in the class of a pseudo. */
const MILD_PENALTY = 99;

/** By number less `FIRST_PSEUDO`. A class is narrowed by each use that it can meet, the most frequent first. */
export function chooseClasses(
  operands: Operands,
  func: RtlFunction,
  options: readonly (readonly Option[])[],
): RegisterClass[] {
  const { machine, classes } = operands;
  const votes = new Map<number, Map<RegisterClass, number>>();
  /** While all the uses of a pseudo agree, as they mostly do, no map is needed. */
  const agreed: (RegisterClass | undefined)[] = func.pseudos.map(() => undefined);
  const agreedWeights = new Float64Array(func.pseudos.length);
  const vote = (pseudo: number, wanted: RegisterClass, weight: number): void => {
    if ((agreed[pseudo] ??= wanted) === wanted) agreedWeights[pseudo] += weight;
    else {
      const others = votes.get(pseudo) ?? new Map<RegisterClass, number>();
      votes.set(pseudo, others.set(wanted, (others.get(wanted) ?? 0) + weight));
    }
  };

  let count = 0;
  for (const { insns, frequency } of func.blocks) {
    for (const insn of insns) {
      const constraints = machine.constraintsOf(insn);
      const all = options[count++];
      const open = all.length > 1 ? all.filter((one) => penaltyOf(constraints, one.alternative) <= MILD_PENALTY) : all;
      operands.forEachDemand(insn, (register, demand, index) => {
        if (numberOf(register) < FIRST_PSEUDO) return;
        const isInAddress = register !== insn.operands[index];
        let wanted = isInAddress ? demand : undefined;
        if (!isInAddress)
          for (const { alternative, swap } of open) {
            const place = index === swap ? index + 1 : index - 1 === swap ? swap : index;
            const allowed = operands.classIn(constraints, place, alternative);
            wanted = wanted?.or(allowed) ?? allowed;
          }
        if (wanted && wanted !== classes.all) vote(numberOf(register) - FIRST_PSEUDO, wanted, frequency);
      });
    }
  }

  const inBank = (chosen: RegisterClass, wanted: RegisterClass, mode: string): RegisterClass =>
    chosen.and(classes.bankFor(mode, chosen.and(wanted)) ?? chosen);
  return func.pseudos.map(({ mode }, pseudo) => {
    let chosen = classes.holding(mode);
    const first = agreed[pseudo] ?? chosen;
    const ranked = votes.has(pseudo)
      ? [...votes.get(pseudo)!.set(first, agreedWeights[pseudo])]
          .sort((one, other) => other[1] - one[1])
          .map(([wanted]) => wanted)
      : [first];
    for (const wanted of ranked) chosen = chosen.narrowedTo(wanted) ?? inBank(chosen, wanted, mode);
    return inBank(chosen, chosen, mode);
  });
}
