// Where each local is declared. The tree needs no declarations and has no scopes; C has both.
import type { FunctionDefinition, Variable } from '../tree';
import { isScalar, lengthsIn } from '../types';
import { partsOf, type Node } from '../walk';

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
