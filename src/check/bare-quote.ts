import { spanOfWord } from '../source/file';
import type { Subject } from './subject';

/** GCC pastes a template between C's quotes, so a quote of the template's own needs C's backslash too. */
export function checkTemplateQuotes({ description, insns }: Subject): void {
  description.insns.forEach(({ body, reporter }, index) => {
    if (!['single', 'multi'].includes(insns[index + 1].output.kind) || !body.text.replace(/\\[^]/g, '').includes('"'))
      return;
    const message = String.raw`machgen takes this quote as text, but in GCC it ends the template; write \\\" for a quote`;
    reporter.warning('bare-quote', spanOfWord(body.span, '\\"'), message);
  });
}
