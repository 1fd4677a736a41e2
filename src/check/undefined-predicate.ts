import { isOperand } from '../description/patterns/model';
import { locatedAt, walk } from '../rtl/rtx';
import { quote } from '../source/wording';
import { namesOfPort } from './c-names';
import type { Subject } from './subject';

/** A predicate may also be a C function of the port. */
export function checkPredicatesDefined({ description, surroundings }: Subject): void {
  const { insns, splits, peephole2s, predicates } = description;
  for (const { pattern, reporter } of [...insns, ...splits, ...peephole2s]) {
    for (const element of pattern) {
      walk(element, (node) => {
        if (!isOperand(node) || node.code === 'match_scratch') return;
        const { text, span } = locatedAt(node, 1);
        if (text === '' || predicates.has(text.trim())) return;
        if (surroundings && namesOfPort(surroundings).has(text.trim())) return;
        reporter.warnUnknown('undefined-predicate', span, `predicate ${quote(text)} is not defined`, text, () =>
          predicates.names(),
        );
      });
    }
  }
}
