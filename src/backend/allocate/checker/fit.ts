// Whether an allocated insn meets the constraints of its alternative.
import { contains, registerOf, withoutSubreg } from '../../../rtl/query';
import type { Rtl } from '../../../runtime/rtl';
import { forEachRegister } from '../../ir/effects';
import { NO_CODE, type Insn } from '../../ir/insn';
import { isFrameBase, isHardRegister, isPseudo } from '../../ir/values';
import type { Machine } from '../../machine/machine';

const names = (value: Rtl, reg: Rtl): boolean =>
  contains(value, (part) => part.code === 'reg' && registerOf(part) === registerOf(reg));

/** What is wrong, if anything. */
export function misfitOf(machine: Machine, insn: Insn): string | undefined {
  const { code, operands, alternative, notes } = insn;
  const constraints = machine.constraintsOf(insn);
  for (let index = 0; index < operands.length; index++) {
    const operand = operands[index];
    const { choices } = constraints[index];
    if (isPseudo(withoutSubreg(operand))) return `operand ${index} is still a pseudo`;
    if (operand.code === 'mem' && !hasAddressRegisters(machine, operand))
      return `operand ${index} has a register that cannot be in an address`;
    if (choices.length === 0) continue;
    const choice = choices[alternative];
    if (
      !choice ||
      !machine.constraints.allows(choice, operand, operands) ||
      (operand.code === 'scratch' && !choice.allowsAnything)
    )
      return `operand ${index} does not meet alternative ${alternative}`;
    if (choice.isEarlyClobber && overwritesAnother(machine, insn, index)) return `operand ${index} overwrites another`;
  }
  if (notes.asm && usesClobbered(notes.asm.clobbers, operands)) return 'an operand is in a clobbered register';
  return code === NO_CODE || machine.patterns.isEnabled(insn) ? undefined : `alternative ${alternative} is disabled`;
}

function overwritesAnother(machine: Machine, insn: Insn, index: number): boolean {
  const { operands, alternative } = insn;
  const constraints = machine.constraintsOf(insn);
  const isInTheWay = (other: Rtl, at: number): boolean =>
    at !== index && constraints[at].choices[alternative]?.matches !== index && names(other, operands[index]);
  return isHardRegister(operands[index]) && operands.some(isInTheWay);
}

const usesClobbered = (clobbers: readonly Rtl[], operands: readonly Rtl[]): boolean =>
  clobbers.some((reg) => reg.code === 'reg' && operands.some((operand) => names(operand, reg)));

function hasAddressRegisters({ constraints, registers }: Machine, mem: Rtl): boolean {
  const general = constraints.of('r').choices[0].registers;
  let isMet = true;
  forEachRegister(mem, (reg) => {
    isMet &&= isFrameBase(reg) || registerOf(reg) === registers.stackPointer || general.has(registerOf(reg));
  });
  return isMet;
}
