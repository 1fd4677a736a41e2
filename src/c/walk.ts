// Walking and rebuilding the typed tree, which is never changed in place.
import type { Expression, Statement } from './tree';

export type Node = Expression | Statement;

/** The fields that hold a node's parts, in the order in which they first run. */
const PARTS: Readonly<Record<Node['kind'], readonly string[]>> = {
  variable: [],
  dereference: ['pointer'],
  member: ['object'],
  integer: [],
  float: [],
  address: ['place'],
  'label address': [],
  convert: ['operand'],
  unary: ['operand'],
  arithmetic: ['left', 'right'],
  compare: ['left', 'right'],
  logical: ['left', 'right'],
  offset: ['pointer', 'index', 'scale'],
  choice: ['test', 'yes', 'no'],
  sequence: ['first', 'value'],
  assign: ['place', 'value'],
  'old value': [],
  call: ['callee', 'arguments'],
  expect: ['operand'],
  alloca: ['size'],
  unreachable: [],
  vector: [],
  pattern: ['operands'],
  block: ['statements'],
  expression: ['expression'],
  declare: ['size', 'stores'],
  if: ['test', 'yes', 'no'],
  loop: ['test', 'body', 'step'],
  switch: ['index', 'body'],
  label: [],
  goto: [],
  'computed goto': ['address'],
  break: [],
  continue: [],
  return: ['value'],
  asm: ['outputs', 'inputs'],
};

/** A store of an initializer and an operand of an asm hold their node as `value`. */
type Item = Node | { readonly value: Expression };
type Fields = Record<string, Item | readonly Item[] | undefined>;

const nodeOf = (item: Item): Node => ('kind' in item ? item : item.value);

export function partsOf(node: Node): Node[] {
  const parts: Node[] = [];
  for (const field of PARTS[node.kind]) {
    const held = (node as unknown as Fields)[field];
    if (Array.isArray(held)) for (const item of held as Item[]) parts.push(nodeOf(item));
    else if (held) parts.push(held as Node);
  }
  return parts;
}

/** The node itself if no part changes. `change` must give an expression for an expression, and a place for a place. */
export function mapParts<T extends Node>(node: T, change: (part: Node) => Node): T {
  let hasChanged = false;
  function changeItem(item: Item): Item {
    const part = change(nodeOf(item));
    if (part === nodeOf(item)) return item;
    hasChanged = true;
    return 'kind' in item ? part : { ...item, value: part as Expression };
  }
  const fields: Fields = {};
  for (const field of PARTS[node.kind]) {
    const held = (node as unknown as Fields)[field];
    if (held) fields[field] = Array.isArray(held) ? held.map(changeItem) : changeItem(held as Item);
  }
  return hasChanged ? { ...node, ...fields } : node;
}

/** From the top down. What `replacement` gives is not entered; where it gives nothing, the node's parts are. */
export const replace = <T extends Node>(node: T, replacement: (node: Node) => Node | undefined): T =>
  (replacement(node) as T | undefined) ?? mapParts(node, (part) => replace(part, replacement));

/** Whether the value of an assignment uses what the place held. */
export const usesOldValue = (node: Node): boolean =>
  node.kind === 'old value' || (node.kind === 'assign' ? usesOldValue(node.place) : partsOf(node).some(usesOldValue));
