// A narrow pseudo that is extended somewhere becomes the low part of a wide one, if its sets can extend it for nothing.
import { operandOf, registerOf } from '../../rtl/query';
import type { Rtl } from '../../runtime/rtl';
import { forEachWrite } from '../ir/effects';
import type { Block, Insn } from '../ir/insn';
import { isPseudo, lowPart } from '../ir/values';
import { isExtension } from './fold';
import { withRegisters } from './rewrite';
import type { Selection } from './selection';
import { extended } from './simplify';
import { READS_HARD_REGISTER, plainSetOf, pseudoSetOf, traitsOf } from './traits';
import { Widths } from './widths';

type Place = readonly [block: Block, position: number];

/** The extensions are then idle, and propagation removes them. */
export function widenPseudos(selection: Selection): void {
  const { func } = selection;
  const wanted = new Map<Rtl, { extension: Rtl; sets: Place[] }>();
  for (const { insns } of func.blocks) {
    for (const insn of insns) {
      const extension = plainSetOf(insn)?.fields[1] as Rtl | undefined;
      const narrow = extension && isExtension(extension) ? operandOf(extension, 0) : undefined;
      if (narrow && isPseudo(narrow) && !wanted.has(narrow)) wanted.set(narrow, { extension: extension!, sets: [] });
    }
  }
  if (wanted.size === 0) return;
  for (const block of func.blocks)
    block.insns.forEach((insn, position) => forEachWrite(insn, (reg) => wanted.get(reg)?.sets.push([block, position])));

  const widths = new Widths(func);
  const lowParts = new Map<Rtl, Rtl>();
  for (const [narrow, { extension, sets }] of wanted) {
    const wide = func.newPseudo(extension.mode);
    const widened = (insn: Insn): Insn | undefined => {
      const set = pseudoSetOf(insn);
      if (set?.fields[0] !== narrow || traitsOf(operandOf(set, 1)) & READS_HARD_REGISTER) return undefined;
      const source = extended(widths, extension.code, operandOf(set, 1), narrow.mode, wide.mode);
      const fresh = selection.selectBest(insn, wide, source, widths);
      return fresh && selection.costOf(fresh) <= selection.costOf(insn) ? fresh : undefined;
    };
    const insns = sets.map(([block, position]) => widened(block.insns[position]));
    if (insns.length === 0 || insns.includes(undefined)) continue;
    sets.forEach(([block, position], index) => (block.insns[position] = insns[index]!));
    func.extensions.set(registerOf(wide), { code: extension.code as 'sign_extend' | 'zero_extend', from: narrow.mode });
    lowParts.set(narrow, lowPart(wide, narrow.mode));
  }
  const replace = (reg: Rtl): Rtl | undefined => lowParts.get(reg);
  for (const { insns } of lowParts.size > 0 ? func.blocks : [])
    insns.forEach((insn, position) => (insns[position] = withRegisters(insn, replace)));
}
