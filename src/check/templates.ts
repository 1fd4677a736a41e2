import { templateLines, type Insn } from '../description/patterns/model';
import { templatesOf, type Output } from '../rtl/templates';
import { withoutComments } from './c-text';

const RETURNED_STRING = /\breturn[\s(]*"((?:[^"\\\n]|\\.)*)"/g;

/** What an insn may print, as far as its text shows. Of C, that is the strings that it returns outright. */
export function visibleTemplatesOf({ body: { text } }: Insn, output: Output): readonly string[] {
  if (output.kind !== 'code') return templatesOf(output);
  return (text.startsWith('@') ? templateLines(text) : [text]).flatMap((part) =>
    part.startsWith('*') ? Array.from(withoutComments(part).matchAll(RETURNED_STRING), ([, literal]) => literal) : part,
  );
}
