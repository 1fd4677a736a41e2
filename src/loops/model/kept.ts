// A variable that stays in the code needs those that it is computed from, unless their values can take their places.
import type { Variable } from '../../c/tree';
import type { Node } from '../../c/walk';
import { assignedIn, nodesOf, registerOf } from '../flow/variables';
import type { Draft } from './draft';
import { isComputable } from './values';

/** Follows each chain of assignments back to its start, with the values that the draft has found. */
export function keepSources(root: Node, { evaluator, parameters, concessions }: Draft): void {
  const assignments = new Map<Variable | undefined, Node[]>(Array.from(assignedIn(root), (variable) => [variable, []]));
  for (const node of nodesOf(root))
    if (node.kind === 'assign') assignments.get(registerOf(node.place))?.push(node.value);

  function hasNoStandIn(node: Node): boolean {
    const value = evaluator.values.get(node);
    return value ? !isComputable(value) || parameters.wouldHoist(value) : evaluator.values.has(node);
  }
  // A set's iteration also visits what is added on the way.
  for (const kept of concessions.kept) {
    for (const node of (assignments.get(kept) ?? []).flatMap((value) => nodesOf(value))) {
      const source = registerOf(node);
      if (source && assignments.has(source) && hasNoStandIn(node)) concessions.kept.add(source);
    }
  }
}
