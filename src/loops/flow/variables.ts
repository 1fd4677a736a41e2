// Which locals a piece of code reads and assigns.
import type { Variable } from '../../c/tree';
import { isScalar } from '../../c/types';
import { partsOf, usesOldValue, type Node } from '../../c/walk';

export { usesOldValue };

/** Whether only its own name can read or change it. */
export const isRegister = ({ type, isAddressTaken }: Variable): boolean =>
  isScalar(type) && !isAddressTaken && !type.isVolatile;

export const registerOf = (node: Node): Variable | undefined =>
  node.kind === 'variable' && node.variable.kind === 'local' && isRegister(node.variable) ? node.variable : undefined;

export function* nodesOf(root: Node): Generator<Node> {
  for (const pending = [root]; pending.length > 0;) {
    const node = pending.pop()!;
    yield node;
    for (const part of partsOf(node).reverse()) pending.push(part);
  }
}

const NONE: ReadonlySet<Variable> = new Set();

function remembered(collect: (node: Node, into: Set<Variable>) => void): (node: Node) => ReadonlySet<Variable> {
  const known = new WeakMap<Node, ReadonlySet<Variable>>();
  return (root) => {
    let found = known.get(root);
    if (!found) {
      const variables = new Set<Variable>();
      collect(root, variables);
      known.set(root, (found = variables.size ? variables : NONE));
    }
    return found;
  };
}

/** A declaration counts. */
export const assignedIn = remembered((root, into) => {
  const add = (variable: Variable | undefined): unknown => variable && into.add(variable);
  for (const node of nodesOf(root)) {
    if (node.kind === 'assign') add(registerOf(node.place));
    if (node.kind === 'declare' && isRegister(node.variable)) add(node.variable);
    if (node.kind === 'asm') for (const { value } of node.outputs) add(registerOf(value));
  }
});

/** Those that get a value other than by `p += n`. */
export const setAfreshIn = remembered((root, into) => {
  for (const node of nodesOf(root)) {
    const isStep = node.kind === 'assign' && node.value.kind === 'offset' && node.value.pointer.kind === 'old value';
    const variable =
      node.kind === 'declare' ? node.variable : node.kind === 'assign' && !isStep && registerOf(node.place);
    if (variable) into.add(variable);
    if (node.kind === 'asm') assignedIn(node).forEach((output) => into.add(output));
  }
});

export const readIn = remembered(function collect(node, into): void {
  const variable = registerOf(node);
  if (variable) into.add(variable);
  const onlyWrites = node.kind === 'assign' && registerOf(node.place) && !node.yieldsOld && !usesOldValue(node.value);
  for (const part of onlyWrites ? [node.value] : partsOf(node)) collect(part, into);
});
