// Where each local is declared. The tree needs no declarations and has no scopes; C has both.
import { isPure } from '../meaning/nodes';
import type { FunctionDefinition, Statement, Variable } from '../tree';
import { isScalar, lengthsIn } from '../types';
import { mapParts, partsOf, type Node } from '../walk';

/** Those that must be declared at the top of the function, since some use is not in the scope of a declaration. */
export function hoistedLocals({ parameters, body }: FunctionDefinition): Set<Variable> {
  const hoisted = new Set<Variable>();
  const inScope = new Set(parameters);
  const use = (variable: Variable): unknown => inScope.has(variable) || hoisted.add(variable);

  function visit(node: Node): void {
    if ('type' in node) lengthsIn(node.type).forEach(use);
    if (node.kind === 'variable' && node.variable.kind === 'local') use(node.variable);
    const declared: Variable[] = [];
    for (const part of partsOf(node)) {
      if (part.kind === 'declare') {
        const { variable, size } = part;
        // A compound literal outlives the sequence that sets it up.
        const mayEscape = node.kind === 'sequence' && !size && (variable.isAddressTaken || !isScalar(variable.type));
        if (inScope.has(variable) || mayEscape || (node.kind !== 'block' && node.kind !== 'sequence'))
          hoisted.add(variable);
        lengthsIn(variable.type).forEach(use);
        if (!inScope.has(variable)) declared.push(variable);
        inScope.add(variable);
      }
      visit(part);
    }
    for (const variable of declared) inScope.delete(variable);
  }
  visit(body);
  for (const parameter of parameters) hoisted.delete(parameter);
  return hoisted;
}

/** Each round may leave the locals unused that only the last round's needed. */
const MAX_ROUNDS = 4;

/** The reader and the optimizers both set up locals that nothing may come to name. */
export function withoutUnusedLocals(body: Statement, rounds = MAX_ROUNDS): Statement {
  const used = new Set<Variable>();
  for (const pending: Node[] = [body]; pending.length > 0;) {
    const node = pending.pop()!;
    if (node.kind === 'variable' && node.variable.kind === 'local') used.add(node.variable);
    const type = node.kind === 'declare' ? node.variable.type : 'type' in node && node.type;
    if (type) for (const length of lengthsIn(type)) used.add(length);
    for (const part of partsOf(node)) pending.push(part);
  }
  const isNeeded = (statement: Statement): boolean =>
    statement.kind !== 'declare' ||
    used.has(statement.variable) ||
    !isScalar(statement.variable.type) ||
    statement.variable.type.isVolatile ||
    !(statement.stores ?? []).every(({ value }) => isPure(value));
  function prune(node: Node): Node {
    const isWhole = node.kind !== 'block' || node.statements.every(isNeeded);
    return mapParts(isWhole ? node : { ...node, statements: node.statements.filter(isNeeded) }, prune);
  }
  const pruned = prune(body) as Statement;
  return pruned === body || rounds === 1 ? pruned : withoutUnusedLocals(pruned, rounds - 1);
}
