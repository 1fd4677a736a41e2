import { isOperand } from '../description/patterns/model';
import { locatedAt, walk } from '../rtl/rtx';
import { quote } from '../source/wording';
import type { Subject } from './subject';

export function checkPredicatesDefined({ description: { insns, splits, peephole2s, predicates } }: Subject): void {
  for (const { pattern, reporter } of [...insns, ...splits, ...peephole2s]) {
    for (const element of pattern) {
      walk(element, (node) => {
        if (!isOperand(node) || node.code === 'match_scratch') return;
        const { text, span } = locatedAt(node, 1);
        if (text === '' || predicates.has(text.trim())) return;
        reporter.warnUnknown('undefined-predicate', span, `predicate ${quote(text)} is not defined`, text, () =>
          predicates.names(),
        );
      });
    }
  }
}
