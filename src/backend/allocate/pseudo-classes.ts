// The class of each pseudo that suits most of its uses.
import type { Rtl } from '../../runtime/rtl';
import type { RtlFunction } from '../ir/function';
import type { Insn } from '../ir/insn';
import { FIRST_PSEUDO } from '../ir/values';
import { penaltyOf, type Option } from './alternatives';
import type { RegisterClass } from './classes';
import { numberOf, type Operands } from './operands';

/** Beyond this, an alternative has no say in the class of a pseudo. */
const MILD_PENALTY = 99;

/** The registers that an operand can have in any of the options. */
function wantedBy(
  operands: Operands,
  insn: Insn,
  index: number,
  options: readonly Option[],
): RegisterClass | undefined {
  const constraints = operands.machine.constraintsOf(insn);
  let wanted: RegisterClass | undefined;
  for (const { alternative, swap } of options) {
    if (options.length > 1 && penaltyOf(constraints, alternative) > MILD_PENALTY) continue;
    const allowed = operands.classIn(
      constraints,
      index === swap ? index + 1 : index - 1 === swap ? swap : index,
      alternative,
    );
    wanted = wanted?.or(allowed) ?? allowed;
  }
  return wanted;
}

/** By number less `FIRST_PSEUDO`. A class is narrowed by each use that it can meet, the most frequent first. */
export function chooseClasses(
  operands: Operands,
  func: RtlFunction,
  options: readonly (readonly Option[])[],
): RegisterClass[] {
  const { classes } = operands;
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

  let insn: Insn;
  let frequency: number;
  let open: readonly Option[];
  const visit = (register: Rtl, demand: RegisterClass, index: number): void => {
    if (numberOf(register) < FIRST_PSEUDO) return;
    const isInAddress = register !== insn.operands[index];
    const wanted = isInAddress ? demand : wantedBy(operands, insn, index, open);
    if (wanted && wanted !== classes.all) vote(numberOf(register) - FIRST_PSEUDO, wanted, frequency);
  };
  let count = 0;
  for (const block of func.blocks) {
    for (insn of block.insns) {
      frequency = block.frequency;
      open = options[count++];
      operands.forEachDemand(insn, visit);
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
