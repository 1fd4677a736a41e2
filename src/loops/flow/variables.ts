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

/** In the order of the text. A node for which `isEntered` fails is given, but not its parts. */
export function nodesOf(root: Node, isEntered?: (node: Node) => boolean): Node[] {
  const nodes: Node[] = [];
  for (const pending = [root]; pending.length > 0;) {
    const node = pending.pop()!;
    nodes.push(node);
    if (isEntered && !isEntered(node)) continue;
    const parts = partsOf(node);
    for (let index = parts.length - 1; index >= 0; index--) pending.push(parts[index]);
  }
  return nodes;
}

const NONE: ReadonlySet<never> = new Set();

/**
 * What `collect` finds in the nodes of some code, in the order of the text. It is remembered for the code and for each
 * loop and `if` within it, so that asking about every level of a nest walks the nest once.
 */
export function gathered<T>(collect: (node: Node, into: Set<T>) => void): (root: Node) => ReadonlySet<T> {
  const known = new WeakMap<Node, ReadonlySet<T>>();
  return function gather(root) {
    if (!known.has(root)) {
      const found = new Set<T>();
      const isOwn = (node: Node): boolean => node === root || (node.kind !== 'loop' && node.kind !== 'if');
      for (const node of nodesOf(root, isOwn)) {
        if (isOwn(node)) collect(node, found);
        else for (const one of gather(node)) found.add(one);
      }
      known.set(root, found.size ? found : NONE);
    }
    return known.get(root)!;
  };
}

/** A declaration counts. */
export const assignedIn = gathered<Variable>((node, into) => {
  const add = (variable: Variable | undefined): unknown => variable && into.add(variable);
  if (node.kind === 'assign') add(registerOf(node.place));
  if (node.kind === 'declare' && isRegister(node.variable)) add(node.variable);
  if (node.kind === 'asm') for (const { value } of node.outputs) add(registerOf(value));
});

/** Those that get a value other than by `p += n`. */
export const setAfreshIn = gathered<Variable>((node, into) => {
  const isStep = node.kind === 'assign' && node.value.kind === 'offset' && node.value.pointer.kind === 'old value';
  const variable =
    node.kind === 'declare' ? node.variable : node.kind === 'assign' && !isStep && registerOf(node.place);
  if (variable) into.add(variable);
  if (node.kind === 'asm') assignedIn(node).forEach((output) => into.add(output));
});

function collectReads(node: Node, into: Set<Variable>): void {
  const variable = registerOf(node);
  if (variable) into.add(variable);
  const onlyWrites = node.kind === 'assign' && registerOf(node.place) && !node.yieldsOld && !usesOldValue(node.value);
  for (const part of onlyWrites ? [node.value] : partsOf(node)) collectReads(part, into);
}

const reads = new WeakMap<Node, ReadonlySet<Variable>>();

export function readIn(root: Node): ReadonlySet<Variable> {
  if (!reads.has(root)) {
    const found = new Set<Variable>();
    collectReads(root, found);
    reads.set(root, found.size ? found : NONE);
  }
  return reads.get(root)!;
}
