// New insns from old ones. What does not change stays the same object.
import { mapChildren, mapElements } from '../../rtl/map';
import { operandOf } from '../../rtl/query';
import type { Rtl } from '../../runtime/rtl';
import { destinationOf, targetsOf } from '../ir/flow';
import type { Block, BlockLabel, Insn } from '../ir/insn';
import { lowPart } from '../ir/values';

/** The same insn of the description, after a change that cannot affect its recognition. */
export function withParts(
  { code, operands, alternative, kind, pattern, notes }: Insn,
  change: (part: Rtl) => Rtl,
): Insn {
  return { code, operands: mapElements(operands, change), alternative, kind, pattern: change(pattern), notes };
}

/** For another place in the function. A `scratch` stands for one register, so the copy has its own. */
export function copyOf(insn: Insn): Insn {
  const scratches = new Map<Rtl, Rtl>();
  const within = (part: Rtl): Rtl =>
    part.code === 'scratch'
      ? (scratches.get(part) ?? scratches.set(part, { ...part }).get(part)!)
      : mapChildren(part, within);
  return withParts(insn, within);
}

/** With other registers, or low parts of them, in place of some. */
export function withRegisters(insn: Insn, replace: (reg: Rtl) => Rtl | undefined): Insn {
  const within = (part: Rtl): Rtl => {
    if (part.code === 'reg') return replace(part) ?? part;
    if (part.code !== 'subreg') return mapChildren(part, within);
    const whole = replace(operandOf(part, 0));
    return whole ? lowPart(whole, part.mode) : part;
  };
  return within(insn.pattern) === insn.pattern ? insn : withParts(insn, within);
}

/** An insn that ends a block, with other targets. A table is changed in place. */
export function retargeted(insn: Insn, targetFor: (old: Block) => Block): Insn {
  const { table, asm } = insn.notes;
  if (insn.kind === 'dispatch') table!.entries.forEach((entry, index) => (table!.entries[index] = targetFor(entry)));
  if (asm) return { ...insn, notes: { ...insn.notes, asm: { ...asm, labels: asm.labels.map(targetFor) } } };
  if (insn.kind !== 'branch' && insn.kind !== 'jump') return insn;
  const within = (part: Rtl): Rtl =>
    part.code === 'code_label' ? targetFor((part as BlockLabel).block).label : mapChildren(part, within);
  return withParts(insn, within);
}

/** Changes every edge that leaves a block. */
export function redirect(block: Block, targetFor: (old: Block) => Block): void {
  const last = lastOf(block);
  if (last && targetsOf(last).some((target) => targetFor(target) !== target))
    block.insns[block.insns.length - 1] = retargeted(last, targetFor);
  block.next &&= targetFor(block.next);
}

/** Asks about each insn once, in order. */
export function keepInsns({ insns }: Block, isKept: (insn: Insn) => boolean): void {
  let count = 0;
  for (const insn of insns) if (isKept(insn)) insns[count++] = insn;
  if (count < insns.length) insns.length = count;
}

export const testOf = (branch: Insn): Rtl => operandOf(destinationOf(branch.pattern)!, 0);

export const lastOf = ({ insns }: Block): Insn | undefined => (insns.length > 0 ? insns[insns.length - 1] : undefined);

export const branchOf = (block: Block): Insn | undefined => {
  const last = lastOf(block);
  return last?.kind === 'branch' ? last : undefined;
};
