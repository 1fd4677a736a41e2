// A spilled bundle lives in a slot, or is made anew where it is needed. Pieces of it still get registers: first one
// for each inner loop, failing that one for each run of uses within a block, and failing that one for each insn.
import { contains, operandOf, registerOf } from '../../rtl/query';
import type { Rtl } from '../../runtime/rtl';
import { NO_CODE, type Insn } from '../ir/insn';
import { readAt, writeAt } from '../ir/liveness';
import {
  FRAME_BASES,
  SPILL,
  isFrameAddress,
  isFrameBase,
  isHardRegister,
  isRegister,
  isSymbolic,
  memory,
} from '../ir/values';
import type { Allocation } from './allocation';
import type { Bundle } from './bundle';
import { penaltyOf } from './alternatives';
import { loopPiecesOf, type InnerLoop } from './loop-pieces';
import { isCopy, isTied, numberOf } from './operands';

/** In bytes. A constant that takes more code is loaded from a slot. */
const MAX_RECIPE_LENGTH = 8;
/** The most that an alternative with memory may be disparaged beyond the one in hand. */
const MAX_EXTRA_PENALTY = 1;

/** The other bases move with the stack pointer. */
const isFixed = (value: Rtl): boolean =>
  isFrameAddress(value)
    ? [FRAME_BASES.locals, FRAME_BASES.incomingArguments].includes(registerOf(operandOf(value, 0)))
    : value.code === 'const_int' || value.code === 'high' || isSymbolic(value);

export function recipeOf(allocation: Allocation, bundle: Bundle): Insn | undefined {
  const { pseudos, points } = bundle;
  const setsIt = (point: number): boolean => {
    const { pattern } = allocation.insns[point]!;
    return pattern.code === 'set' && operandOf(pattern, 0) === pseudos[0] && isFixed(operandOf(pattern, 1));
  };
  const found = pseudos.length === 1 ? points.find(setsIt) : undefined;
  if (found === undefined || points.some((point) => point !== found && allocation.accessAt(bundle, point).written))
    return undefined;
  const insn = allocation.insns[found]!;
  return allocation.operands.machine.lengthOf(insn) <= MAX_RECIPE_LENGTH ? insn : undefined;
}

/** Gives the pieces that now need registers. */
export function spill(allocation: Allocation, loops: ReadonlyMap<number, InnerLoop>, bundle: Bundle): Bundle[] {
  const whole = bundle.whole ?? bundle;
  const byPoint = (whole.pieces ??= new Map<number, Bundle>());
  const points = bundle.points.filter((point) => allocation.insns[point] !== whole.recipe);
  const pieces: Bundle[] = [];
  const add = (piece: Bundle): void => {
    for (const point of piece.points) byPoint.set(point, piece);
    pieces.push(piece);
  };
  for (const point of points) byPoint.delete(point);
  if (!bundle.whole) loopPiecesOf(allocation, loops, whole, points).forEach(add);
  const rest = points.filter((point) => !byPoint.has(point));
  const isRun = bundle.whole && !bundle.loop;
  for (const run of isRun ? rest.map((point) => [point]) : runsOf(allocation, whole, rest))
    if (run.length > 1 || whole.recipe || !tryInMemory(allocation, whole, run[0])) add(pieceOf(allocation, whole, run));
  return pieces;
}

/** A run stays within a block, between calls, and goes on only while each insn reads what the one before left. */
function runsOf(allocation: Allocation, whole: Bundle, points: readonly number[]): number[][] {
  const { blockAt } = allocation.liveness;
  const runs: number[][] = [];
  points.forEach((point, index) => {
    const previous = points[index - 1];
    const goesOn =
      index > 0 &&
      blockAt[previous] === blockAt[point] &&
      allocation.callFrequencyIn([readAt(previous), writeAt(point)]) === 0 &&
      allocation.accessAt(whole, point).read;
    if (goesOn) runs.at(-1)!.push(point);
    else runs.push([point]);
  });
  return runs;
}

function pieceOf(allocation: Allocation, whole: Bundle, points: number[]): Bundle {
  const { operands, insns } = allocation;
  const [first, last] = [points[0], points.at(-1)!];
  const { read, written, isEarly } = allocation.accessAt(whole, first);
  const start = read || isEarly ? readAt(first) : writeAt(first);
  const end = allocation.accessAt(whole, last).written ? readAt(last + 1) : writeAt(last);
  let { allowed } = whole;
  if (points.length === 1) {
    // It may take any register that this one insn can use.
    allowed = operands.classes.holding((read ?? written)!.mode).and(operands.classes.holding((written ?? read)!.mode));
    for (const insn of whole.recipe ? [insns[first]!, whole.recipe] : [insns[first]!])
      operands.forEachDemand(insn, (register, demand) => {
        if (allocation.bundleOf(register) === whole) allowed = allowed.and(demand);
      });
  }
  return whole.piece([start, end], points, allowed);
}

/** Lets an insn use the slot itself, if it can. The frame's one scratch register serves only one such operand. */
function tryInMemory(allocation: Allocation, whole: Bundle, point: number): boolean {
  const insn = allocation.insns[point]!;
  if (allocation.inMemory.has(point) || contains(insn.pattern, isFrameBase)) return false;
  const { scratch } = allocation.operands.machine.registers;
  if (insn.notes.asm?.clobbers.some((reg) => isHardRegister(reg) && registerOf(reg) === scratch)) return false;
  const places: number[] = [];
  allocation.operands.forEachDemand(
    insn,
    (register, _, index) => allocation.bundleOf(register) === whole && places.push(index),
  );
  if (places.length !== 1 || !isRegister(insn.operands[places[0]])) return false;
  const alternative = (isCopy(insn) ? alternativeOfCopy : alternativeWithSlot)(allocation, insn, places[0]);
  if (alternative !== undefined) allocation.inMemory.set(point, alternative);
  return alternative !== undefined;
}

/** A copy is selected anew when it is rewritten, so any number will do. */
function alternativeOfCopy({ operands }: Allocation, insn: Insn, index: number): number | undefined {
  const other = insn.operands[1 - index];
  const holding = operands.classes.holding(other.mode);
  const fits = isHardRegister(other)
    ? holding.has(numberOf(other))
    : operands.classIn(operands.machine.constraintsOf(insn), 1 - index, insn.alternative).isWithin(holding);
  return fits ? insn.alternative : undefined;
}

/** One that asks no more of the other operands than the insn's own does. */
function alternativeWithSlot({ operands, func }: Allocation, insn: Insn, place: number): number | undefined {
  const { machine } = operands;
  const { code, alternative: old } = insn;
  const constraints = machine.constraintsOf(insn);
  if (!constraints[place].choices.some(({ allowsMemory }) => allowsMemory)) return undefined;
  const slot = memory(insn.operands[place].mode, func.frameAddress('locals', 0), { object: SPILL });
  const given = insn.operands.with(place, slot);
  if (code !== NO_CODE) {
    const { predicate, mode } = machine.target.insns[code].operands[place];
    if (!machine.selector.meetsPredicate(predicate, slot, mode)) return undefined;
    if (!machine.patterns.holds(machine.patterns.definitionOf(code).condition, given)) return undefined;
  }
  const fitsIn = (alternative: number, operand: Rtl, index: number): boolean => {
    const [choice, before] = [alternative, old].map((one) => constraints[index].choices[one]);
    if (!choice) return true;
    if (operand.code === 'scratch') return choice.allowsAnything;
    if (!isRegister(operand) || isHardRegister(operand)) {
      if (!machine.constraints.allows(choice, operand, given)) return false;
    } else if (!operands.classIn(constraints, index, old).isWithin(operands.classIn(constraints, index, alternative)))
      return false;
    const isTieKept = isTied(constraints, index, old) && choice.matches === before.matches && choice.matches !== place;
    return (!isTied(constraints, index, alternative) || isTieKept) && (!choice.isEarlyClobber || before.isEarlyClobber);
  };
  const found = constraints[place].choices.findIndex(
    (_, alternative) =>
      penaltyOf(constraints, alternative) <= penaltyOf(constraints, old) + MAX_EXTRA_PENALTY &&
      given.every((operand, index) => fitsIn(alternative, operand, index)) &&
      (code === NO_CODE || machine.patterns.isEnabled({ code, operands: given, alternative })),
  );
  return found < 0 ? undefined : found;
}
