import type { Attribute } from '../description/attributes';
import { textAt, walk } from '../rtl/rtx';
import type { Span } from '../source/file';
import { note } from '../source/reporter';
import { quote } from '../source/wording';
import type { Subject } from './subject';

interface Step {
  readonly attribute: Attribute;
  /** What its default reads and the search has yet to follow, each with its place. */
  readonly pending: [string, Span][];
  /** Where it reads the next on the path. */
  at?: Span;
}

const MAX_NOTES = 8;

/** Defaults that depend on each other, found by depth-first search. An attribute is in at most one warning. */
export function checkAttributeCycles({ description: { attributes }, reporter }: Subject): void {
  const visited = new Set<string>();
  for (const root of attributes.values()) {
    const path: Step[] = [];
    const depths = new Map<string, number>();
    let reportedDepth = -1;
    const enter = (attribute: Attribute | undefined): void => {
      if (!attribute || visited.has(attribute.name)) return;
      visited.add(attribute.name);
      depths.set(attribute.name, path.length);
      path.push({ attribute, pending: readsOf(attribute) });
    };
    for (enter(root); path.length > 0;) {
      const step = path.at(-1)!;
      const read = step.pending.pop();
      if (!read) {
        depths.delete(path.pop()!.attribute.name);
        reportedDepth = Math.min(reportedDepth, path.length - 1);
        continue;
      }
      step.at = read[1];
      const depth = depths.get(read[0]);
      if (depth === undefined) enter(attributes.get(read[0]));
      else if (depth > reportedDepth) {
        reportedDepth = path.length - 1;
        const [first, ...others] = path.slice(depth);
        const through = others.length > 0 ? `, through ${quote(others.map(nameOf).join(', '))}` : '';
        reporter.warning(
          'attribute-cycle',
          first.at!,
          `the default of attribute ${quote(nameOf(first))} depends on itself${through}`,
          ...others
            .slice(0, MAX_NOTES)
            .map((other) => note(other.at!, `the default of ${quote(nameOf(other))} goes on here`)),
        );
      }
    }
  }
}

const nameOf = ({ attribute }: Step): string => attribute.name;

function readsOf(attribute: Attribute): [string, Span][] {
  const reads: [string, Span][] = [];
  walk(attribute.default, (node) => {
    if (node.code === 'attr' || node.code === 'eq_attr') reads.push([textAt(node, 0), node.place]);
  });
  return reads.reverse();
}
