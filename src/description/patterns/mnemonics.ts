// An attribute named `mnemonic` fills itself from the output templates.
import { makeRtx } from '../../rtl/rtx';
import type { Attribute } from '../attributes';
import { templateLines, type Insn } from './model';
import { lastSetting } from './settings';

/** `*`, the default, for an alternative that is C or holds several instructions. */
const mnemonicOf = (line: string): string => (!/;|\\n/.test(line) && /^[a-z\d]+/.exec(line)?.[0]) || '*';

/** Also adds the mnemonics that it finds to the attribute's values. */
export function addMnemonics(insns: readonly Insn[], attributes: Map<string, Attribute>): readonly Insn[] {
  const attribute = attributes.get('mnemonic');
  if (!attribute) return insns;
  const values = new Set(attribute.values);
  const marked = insns.map((insn) => {
    const { text, span } = insn.body;
    if (text === '' || text.startsWith('*') || lastSetting(insn.attributes, 'mnemonic')) return insn;
    // Each line counts as an alternative, even without the '@'.
    const mnemonics = templateLines(text.startsWith('@') ? text : `@${text}`).map(mnemonicOf);
    for (const mnemonic of mnemonics) if (mnemonic !== '*') values.add(mnemonic);
    return { ...insn, attributes: [...insn.attributes, makeRtx('set_attr', ['mnemonic', mnemonics.join(',')], span)] };
  });
  attributes.set('mnemonic', { ...attribute, values: [...values] });
  return marked;
}
