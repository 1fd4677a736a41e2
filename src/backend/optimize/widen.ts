// A narrow pseudo that is extended somewhere becomes the low part of a wide one, if its sets can extend it for nothing.
import { childrenOf, operandOf, registerOf } from '../../rtl/query';
import type { Rtl } from '../../runtime/rtl';
import { forEachWrite } from '../ir/effects';
import type { Extension, RtlFunction } from '../ir/function';
import type { Block, Insn } from '../ir/insn';
import { isPseudo, lowPart } from '../ir/values';
import { isBitwise, isExtension } from './fold';
import { withRegisters } from './rewrite';
import type { Selection } from './selection';
import { extended, simplify } from './simplify';
import { READS_HARD_REGISTER, plainSetOf, pseudoSetOf, traitsOf } from './traits';
import { Widths } from './widths';

interface Widening {
  readonly code: Extension['code'];
  readonly wide: Rtl;
  readonly sets: (readonly [block: Block, position: number])[];
}

/** By narrow pseudo, in the order of their first sets. Logic keeps an extension, so its operands count too. */
function findWidenings(func: RtlFunction): Map<Rtl, Widening> {
  const wanted = new Map<Rtl, Rtl>();
  for (const { insns } of func.blocks.toReversed()) {
    for (const insn of insns.toReversed()) {
      const [to, from] = (plainSetOf(insn)?.fields ?? []) as (Rtl | undefined)[];
      const extension =
        !to || !from ? undefined : isExtension(from) ? from : isBitwise(from.code) ? wanted.get(to) : undefined;
      for (const narrow of extension ? childrenOf(from!) : []) if (isPseudo(narrow)) wanted.set(narrow, extension!);
    }
  }
  const widenings = new Map<Rtl, Widening>();
  const widenedFrom = (narrow: Rtl): Widening | undefined => {
    const extension = wanted.get(narrow);
    if (extension && !widenings.has(narrow))
      widenings.set(narrow, {
        code: extension.code as Extension['code'],
        wide: func.newPseudo(extension.mode),
        sets: [],
      });
    return widenings.get(narrow);
  };
  for (const block of wanted.size > 0 ? func.blocks : [])
    block.insns.forEach((insn, position) =>
      forEachWrite(insn, (reg) => widenedFrom(reg)?.sets.push([block, position])),
    );
  return widenings;
}

/** The extensions are then idle, and propagation removes them. */
export function widenPseudos(selection: Selection): void {
  const { func } = selection;
  const widenings = findWidenings(func);
  if (widenings.size === 0) return;
  const widths = new Widths(func);
  const lowParts = new Map<Rtl, Rtl>();
  const replace = (reg: Rtl): Rtl | undefined => lowParts.get(reg);
  for (const [narrow, { code, wide, sets }] of widenings) {
    const widened = (insn: Insn): Insn | undefined => {
      const set = pseudoSetOf(insn);
      if (set?.fields[0] !== narrow || traitsOf(operandOf(set, 1)) & READS_HARD_REGISTER) return undefined;
      const source = extended(widths, code, simplify(widths, operandOf(set, 1), replace), narrow.mode, wide.mode);
      const fresh = selection.selectBest(insn, wide, source, widths);
      return fresh && selection.costOf(fresh) <= selection.costOf(insn) ? fresh : undefined;
    };
    const insns = sets.map(([block, position]) => widened(block.insns[position]));
    if (insns.includes(undefined)) continue;
    sets.forEach(([block, position], index) => (block.insns[position] = insns[index]!));
    const extension = { code, from: narrow.mode };
    func.extensions.set(registerOf(wide), extension);
    widths.assume(registerOf(wide), extension);
    lowParts.set(narrow, lowPart(wide, narrow.mode));
  }
  for (const { insns } of func.blocks)
    insns.forEach((insn, position) => (insns[position] = withRegisters(insn, replace)));
}
