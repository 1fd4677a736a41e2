// What locals are known to equal as each loop starts: a forward walk that forgets everything at a label.
import type { Expression, Statement, Variable } from '../../c/tree';
import { partsOf, type Node } from '../../c/walk';
import { assignedIn, gathered, isRegister, readIn, registerOf } from './variables';

type Definitions = Map<Variable, Expression>;

/** The oldest are forgotten past this many, which keeps the walk linear. */
const MAX_DEFINITIONS = 100;

/** Whether it depends on nothing but locals without an address, and cannot trap. */
function isStable(value: Expression): boolean {
  if (value.type.kind !== 'integer' && value.type.kind !== 'pointer') return false;
  const parts = partsOf(value) as Expression[];
  switch (value.kind) {
    case 'variable':
      return registerOf(value) !== undefined;
    case 'address':
      return isStablePlace(value.place);
    case 'arithmetic':
      return !'/%'.includes(value.operator) && parts.every(isStable);
    case 'integer':
    case 'convert':
    case 'unary':
    case 'offset':
      return parts.every(isStable);
    default:
      return false;
  }
}

const isStablePlace = (place: Expression): boolean =>
  place.kind === 'member'
    ? isStablePlace(place.object)
    : place.kind === 'variable' || (place.kind === 'dereference' && isStable(place.pointer));

const signsOfLabel = gathered<true>((node, into) => node.kind === 'label' && into.add(true));

function forget(known: Definitions, changed: ReadonlySet<Variable>): void {
  if (changed.size === 0) return;
  for (const [variable, value] of known) {
    if (changed.has(variable)) known.delete(variable);
    for (const operand of readIn(value)) if (changed.has(operand)) known.delete(variable);
  }
}

function define(known: Definitions, variable: Variable | undefined, value: Expression): void {
  if (!variable || !isRegister(variable) || !isStable(value) || readIn(value).has(variable)) return;
  known.set(variable, value);
  if (known.size > MAX_DEFINITIONS) known.delete(known.keys().next().value!);
}

export function definitionsAtLoops(code: Statement): Map<Statement, Definitions> {
  const atLoops = new Map<Statement, Definitions>();

  function walk(node: Node, known: Definitions): void {
    if (node.kind === 'label') return known.clear();
    if (node.kind === 'block' || node.kind === 'expression' || node.kind === 'sequence')
      return partsOf(node).forEach((part) => walk(part, known));
    const isEntered = signsOfLabel(node).size > 0;
    if (node.kind === 'loop') atLoops.set(node, new Map(isEntered ? [] : known));
    if (node.kind === 'if') {
      walk(node.test, known);
      for (const arm of [node.yes, node.no]) if (arm) walk(arm, new Map(known));
    }
    forget(known, assignedIn(node));
    if (isEntered) known.clear();
    if (node.kind === 'loop' || node.kind === 'switch') walk(node.body, new Map(known));
    if (node.kind === 'assign') define(known, registerOf(node.place), node.value);
    if (node.kind === 'declare' && node.stores?.length === 1) define(known, node.variable, node.stores[0].value);
  }

  walk(code, new Map());
  return atLoops;
}
