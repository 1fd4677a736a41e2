// The alternatives that are open to an insn.
import { registerOf } from '../../rtl/query';
import type { Rtl } from '../../runtime/rtl';
import { NO_CODE, type Insn } from '../ir/insn';
import { isHardRegister, isRegister } from '../ir/values';
import type { Choice, OperandConstraint } from '../machine/constraints';
import { isTied, type Operands } from './operands';

export interface Option {
  readonly alternative: number;
  /** The operand that changes places with the next, if any. */
  readonly swap: number | undefined;
}

export const swapped = (operands: readonly Rtl[], swap: number | undefined): readonly Rtl[] =>
  swap === undefined ? operands : operands.with(swap, operands[swap + 1]).with(swap + 1, operands[swap]);

export const needsPlace = (operand: Rtl): boolean => isRegister(operand) || operand.code === 'scratch';

/** What insns have in common that differ only in their pseudos, constants and memory. */
interface Shape {
  /** By the kind of the next operand. */
  readonly longer: Map<number, Shape>;
  /** The insn's own alternative, which is known to fit its constants and memory. */
  own?: readonly Option[];
  /** Those that might be better. */
  candidates?: readonly Option[];
}

const [PSEUDO, SCRATCH, OTHER] = [-1, -2, -3];
const kindOf = (operand: Rtl): number =>
  isHardRegister(operand)
    ? registerOf(operand)
    : isRegister(operand)
      ? PSEUDO
      : operand.code === 'scratch'
        ? SCRATCH
        : OTHER;

const shapes = new WeakMap<Operands, Shape>();

function longer(shape: Shape, kind: number): Shape {
  let found = shape.longer.get(kind);
  if (!found) shape.longer.set(kind, (found = { longer: new Map() }));
  return found;
}

/** Those that fit once the registers have been copied to where they are wanted. */
export function optionsOf(operands: Operands, insn: Insn): readonly Option[] {
  if (insn.kind === 'asm') return openAmong(operands, insn, [], candidatesOf(operands, insn, []));
  if (!shapes.has(operands)) shapes.set(operands, { longer: new Map() });
  let shape = longer(longer(shapes.get(operands)!, insn.code), insn.alternative);
  for (const operand of insn.operands) shape = longer(shape, kindOf(operand));
  if (!shape.own) {
    const own = { alternative: insn.alternative, swap: undefined };
    shape.own = hasPlaces(operands, insn, own) ? [own] : [];
    shape.candidates = candidatesOf(operands, insn, shape.own);
  }
  return openAmong(operands, insn, shape.own, shape.candidates!);
}

function openAmong(
  operands: Operands,
  insn: Insn,
  known: readonly Option[],
  candidates: readonly Option[],
): readonly Option[] {
  let open = known;
  for (const option of candidates) if (fitsAsItIs(operands, insn, option)) open = open.concat(option);
  return open;
}

/** Those that have registers to offer, and are not like one that is known to fit. */
function candidatesOf(operands: Operands, insn: Insn, known: readonly Option[]): Option[] {
  const constraints = operands.machine.constraintsOf(insn);
  const count = Math.max(1, ...constraints.map(({ choices }) => choices.length));
  const commutative = constraints.findIndex(({ isCommutative }) => isCommutative);
  const isNoBetter = ({ alternative, swap }: Option, earlier: Option): boolean =>
    swap === undefined &&
    constraints.every(({ choices }, index) =>
      asksNoLess(operands, insn.operands[index], choices[alternative], choices[earlier.alternative]),
    );
  return (commutative < 0 ? [undefined] : [undefined, commutative])
    .flatMap((swap) => Array.from({ length: count }, (_, alternative) => ({ alternative, swap })))
    .filter((option) => hasPlaces(operands, insn, option) && !known.some((earlier) => isNoBetter(option, earlier)));
}

function asksNoLess({ classes }: Operands, operand: Rtl, later: Choice | undefined, earlier: Choice): boolean {
  if (!later || later === earlier) return true;
  if (later.penalty < earlier.penalty) return false;
  if (!needsPlace(operand)) return true;
  const isAlike = later.matches === earlier.matches && later.isEarlyClobber === earlier.isEarlyClobber;
  if (!isAlike || later.allowsAnything) return false;
  return isHardRegister(operand)
    ? earlier.registers.has(registerOf(operand))
    : classes.of(later).isWithin(classes.of(earlier));
}

function hasPlaces({ machine, classes }: Operands, insn: Insn, { alternative, swap }: Option): boolean {
  const constraints = machine.constraintsOf(insn);
  const given = swapped(insn.operands, swap);
  return given.every((operand, index) => {
    const choice = constraints[index].choices[alternative];
    if (!choice || choice.allowsAnything) return true;
    if (!needsPlace(operand)) return choice.others.length > 0 || choice.matches !== undefined;
    if (isTied(constraints, index, alternative)) return needsPlace(given[choice.matches!]);
    const isPinned = isHardRegister(operand) && (insn.kind === 'asm' || !classes.all.has(registerOf(operand)));
    return isPinned ? machine.constraints.allows(choice, operand, given) : !classes.of(choice).isEmpty;
  });
}

/** Whether the alternative is enabled, and takes the constants and memory. */
function fitsAsItIs({ machine }: Operands, insn: Insn, { alternative, swap }: Option): boolean {
  const { code } = insn;
  const constraints = machine.constraintsOf(insn);
  const given = swapped(insn.operands, swap);
  for (let index = 0; index < given.length; index++) {
    const choice = constraints[index].choices[alternative];
    if (choice && !needsPlace(given[index]) && !machine.constraints.allows(choice, given[index], given)) return false;
  }
  return code === NO_CODE || machine.patterns.isEnabled({ code, operands: given, alternative });
}

export function penaltyOf(constraints: readonly OperandConstraint[], alternative: number): number {
  let sum = 0;
  for (const { choices } of constraints) sum += choices[alternative]?.penalty ?? 0;
  return sum;
}
