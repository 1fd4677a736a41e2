import { namesOfPort } from '../c-names';
import type { Subject } from '../subject';
import { visibleTemplatesOf } from '../templates';
import { mentionsIn } from '../unused/mentions';

/**
 * A name gives C a function that builds the pattern, which is reason enough for it if the earlier insn has the same
 * effect. That is so if their templates are equal, and is taken to be so if the port calls that function and the earlier
 * insn can print the same mnemonics. Both are given by insn code.
 */
export function servesAsGenerator(
  later: number,
  earlier: number,
  { description, insns, surroundings }: Subject,
): boolean {
  const insn = description.insns[later - 1];
  if (insn.name === '' || insn.name.startsWith('*')) return false;
  const printed = description.insns[earlier - 1].body.text;
  if (printed.replace(/\s+/g, '') === insn.body.text.replace(/\s+/g, '')) return true;

  const mnemonics = visibleTemplatesOf(insn, insns[later].output).map(
    (template) => /\w[\w.]*/.exec(template)?.[0] ?? '',
  );
  if (mnemonics.length === 0 || !mnemonics.every((mnemonic) => printed.includes(mnemonic))) return false;
  const sources = [mentionsIn(description).cNames, ...(surroundings ? [namesOfPort(surroundings)] : [])];
  return sources.some((names) => names.has(`gen_${insn.name}`) || names.has(`CODE_FOR_${insn.name}`));
}
