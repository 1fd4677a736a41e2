import { quote } from '../source/wording';
import type { Subject } from './subject';

/** The insns that use such an attribute are still doubled, but the second copy is not rewritten. */
export function checkSubstsDefined({ description: { definitions, substs }, reporter }: Subject): void {
  const defined = new Set(substs);
  for (const { name, span } of definitions.iterators.subst.values()) {
    if (!defined.has(name))
      reporter.warnUnknown('unknown-subst', span, `no define_subst is named ${quote(name)}`, name, () => substs);
  }
}
