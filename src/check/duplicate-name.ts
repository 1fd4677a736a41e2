import type { Insn } from '../description/patterns/model';
import { note } from '../source/reporter';
import { quote } from '../source/wording';
import type { Subject } from './subject';

/** A name without a star becomes a C function, so a second one breaks the build unless its condition drops it. */
export function checkDuplicateNames({ description }: Subject): void {
  const byName = new Map<string, Insn>();
  for (const insn of description.insns) {
    const { name, span, reporter } = insn;
    const first = byName.get(name);
    if (first)
      reporter.warning(
        'duplicate-name',
        span,
        `two patterns are named ${quote(name)}`,
        note(first.span, 'the other is here'),
      );
    else if (name !== '' && !name.startsWith('*')) byName.set(name, insn);
  }
}
